import { describe, expect, it } from 'vitest';
import { open } from '../../../../src/index.js';
import { startServer } from './start-server.js';

const here = await startServer();
const elsewhere = await startServer();

async function run(query: string, network: boolean | string[] = [here], options = {}) {
  const store = await open({ storage: 'memory', network });
  try {
    return await store.serialize(query, { variables: { here, elsewhere }, ...options });
  } catch (error) {
    return `!${error.code}`;
  } finally {
    await store.close();
  }
}

const reply = (parameters: Record<string, string>) =>
  `$here || '/reply?${String(new URLSearchParams(parameters)).replaceAll('&', '&amp;')}'`;
const get = (address: string, attributes = '') =>
  `http:send-request(<http:request method="get" ${attributes}/>, ${address})`;
const post = (content: string, bodies = '()') =>
  `http:send-request(<http:request method="post">${content}</http:request>, $here || '/echo', ${bodies})[2]`;

function checkAll(cases: string[][]) {
  it.each(cases)('%s', async (query, expected) => expect(await run(query)).toBe(expected));
}

describe('the option network', () => {
  it('is off by default', async () => {
    expect(await run(`doc(${reply({ body: '<a/>' })})`, false)).toBe('!FODC0002');
    expect(await run(`doc-available(${reply({ body: '<a/>' })})`, false)).toBe('false');
    expect(await run(`fetch:text($here || '/echo')`, false)).toBe('!fetch:open');
    expect(await run(get(`$here || '/echo'`), false)).toBe('!experr:HC0001');
  });

  it('sends nothing to another origin, even through a redirect', async () => {
    const redirect = `$here || '/redirect?to=' || $elsewhere || '/count'`;
    expect(await run(`fetch:text($elsewhere || '/count')`)).toBe('!fetch:open');
    expect(await run(`fetch:text(${redirect})`)).toBe('!fetch:open');
    expect(await run(get(redirect))).toBe('!experr:HC0001');
    expect(await run(`fetch:text(${redirect})`, true)).toBe('1');
  });

  it('keeps credentials from the origin that a redirect leads to', async () => {
    const attributes = 'username="ann" password="key" send-authorization="true"';
    const query = get(`$here || '/redirect?to=' || $elsewhere || '/echo'`, attributes);
    expect(await run(`${query}[2]`, true)).toBe('GET');
  });

  it.each([`${here}/path`, '127.0.0.1', 'https://*.example'])('refuses %s', async (origin) => {
    await expect(run('1', [origin])).rejects.toThrow(/takes origins/);
  });

  it('lets the timeout of a query end a request', async () => {
    const query = `fetch:text($here || '/silent')`;
    expect(await run(query, [here], { timeout: 100 })).toBe('!xylite:timeout');
  });

  it('needs the permission create to send a request', async () => {
    expect(await run(get(`$here || '/echo'`), true, { permission: 'write' })).toBe(
      '!basex:permission',
    );
  });
});

describe('fetching', () => {
  checkAll([
    [`doc(${reply({ body: '<a>ü</a>' })})`, '<a>ü</a>'],
    [`unparsed-text(${reply({ hex: 'fc', type: 'text/plain;charset=latin1' })})`, 'ü'],
    [`unparsed-text(${reply({ status: '404' })})`, '!FOUT1170'],
    [`count(distinct-values((1, 2) ! unparsed-text($here || '/count')))`, '1'],
    [`count(distinct-values((1, 2) ! fetch:text($here || '/count')))`, '2'],
    [`fetch:text(${reply({ hex: 'fc' })}, 'latin1')`, 'ü'],
    [`fetch:text(${reply({ hex: 'fc' })})`, '!fetch:open'],
    [`fetch:text(${reply({ hex: '61fc01' })}, 'utf-8', true())`, 'a\ufffd\ufffd'],
    [`fetch:text(${reply({ hex: '01' })})`, '!FOCH0001'],
    [`fetch:text(${reply({ body: 'a' })}, 'klingon')`, '!fetch:encoding'],
    [`fetch:text(${reply({ status: '500' })})`, '!fetch:open'],
    [`fetch:text($here || '/loop')`, '!fetch:open'],
    [`string(xs:hexBinary(fetch:binary(${reply({ hex: '00ff' })})))`, '00FF'],
    [`fetch:content-type(${reply({ type: 'text/xml;charset=utf-8' })})`, 'text/xml; charset=utf-8'],
    [`fetch:doc(${reply({ body: '<a> <b/></a>' })}, map { 'chop': true() })`, '<a><b/></a>'],
    [`fetch:xml(${reply({ body: 'a,b' })}, map { 'parser': 'csv' })//entry/string()`, 'a\nb'],
    [`fetch:xml(${reply({ body: '<a>' })})`, '!fetch:open'],
    [`fetch:xml(${reply({ body: '<a/>' })}, map { 'chip': 1 })`, '!basex:options'],
    [`fetch:xml-binary(xs:base64Binary('PGEvPg=='))`, '<a/>'],
  ]);
});

describe('a response of http:send-request', () => {
  checkAll([
    [`${get(reply({ status: '404' }))}/(@status, @message) ! string()`, '404\nNot Found'],
    [`${get(reply({ type: 'image/svg+xml', body: '<a/>' }))}[2]/a`, '<a/>'],
    [`${get(reply({ type: 'application/json', body: '{"a":1}' }))}[2]/json/a/string()`, '1'],
    [`${get(reply({ type: 'text/html', body: '<p>a' }))}[2]//*:p/string()`, 'a'],
    [`${get(reply({ type: 'image/png', hex: '00' }))}[2] instance of xs:base64Binary`, 'true'],
    [get(reply({ type: 'text/xml', body: 'x' })), '!experr:HC0002'],
    [`${get(reply({ type: 'text/xml', body: 'x' }), 'override-media-type="text/plain"')}[2]`, 'x'],
    [`count(${get(reply({ body: 'x' }), 'status-only="true"')})`, '1'],
    [`tail(${get(`$here || '/parts'`)})`, 'grüß\n<a/>'],
    [`${get(`$here || '/parts'`)}[1]/http:multipart/*/local-name()`, 'header\nbody\nheader\nbody'],
    [`string(${get(`$here || '/loop'`, 'follow-redirect="false"')}/@status)`, '302'],
    [get(`$here || '/silent'`, 'timeout="0.1"'), '!experr:HC0001'],
    [`${get(`$here || '/basic'`, 'username="u" password="p"')}[2]`, 'Basic dTpw'],
    [`${get(`$here || '/echo'`, 'username="u" password="p"')}[2]`, 'GET'],
    [`${get(`$here || '/digest?a=1'`, 'username="ann" password="key"')}[2]`, 'welcome'],
  ]);
});

describe('a request of http:send-request', () => {
  const parts =
    '<http:multipart media-type="multipart/form-data" boundary="B">' +
    '<http:header name="A" value="1"/><http:body media-type="text/plain"/>' +
    '<http:body media-type="text/xml"><a/></http:body></http:multipart>';
  const sentParts =
    'POST|multipart/form-data; boundary=B|--B~A: 1~Content-Type: text/plain~~x~' +
    '--B~Content-Type: text/xml~~<a/>~--B--~';
  checkAll([
    [`http:send-request((), $here || '/echo')[2]`, 'GET'],
    [post('<http:header name="X-Note" value="n"/>'), 'POST|n'],
    [post('<http:body media-type="text/xml"><a>ü</a></http:body>'), 'POST|text/xml|<a>ü</a>'],
    [post('<http:body media-type="text/plain"/>', '("a", "<")'), 'POST|text/plain|a <'],
    [post('<http:body media-type="application/json"/>', '[1]'), 'POST|application/json|[1]'],
    [post('<http:body media-type="a/b"/>', 'xs:hexBinary("4142")'), 'POST|a/b|AB'],
    [post('<http:body media-type="a/b" method="hex">4142</http:body>'), 'POST|a/b|AB'],
    [`replace(${post(parts, '"x"')}, '\\r\\n', '~')`, sentParts],
    [post('<http:header name="X-Note" value="a&#10;B: 1"/>'), '!experr:HC0004'],
    [post('<http:body/>'), '!experr:HC0004'],
    [post('<http:body media-type="a/b" src="x" method="text"/>'), '!experr:HC0003'],
    [get(`$here`, 'username="u"'), '!experr:HC0004'],
    [get(`$here`, 'timeuot="1"'), '!experr:HC0004'],
    [`http:send-request(<http:request/>, $here)`, '!experr:HC0004'],
    [`http:send-request(<http:request method="get"/>)`, '!experr:HC0005'],
    [get(`'no address'`), '!experr:HC0001'],
  ]);

  it.each([
    [303, 'GET'],
    [307, 'POST|text/plain|x'],
  ])('follows a redirect with the status %i', async (status, expected) => {
    const request =
      '<http:request method="post"><http:body media-type="text/plain"/></http:request>';
    const address = `$here || '/redirect?to=/echo&amp;status=${status}'`;
    expect(await run(`http:send-request(${request}, ${address}, 'x')[2]`)).toBe(expected);
  });
});
