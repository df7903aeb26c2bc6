import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { client as clientModule } from '../../src/extensions/client.js';
import { FieldReader } from '../../src/extensions/common/basex-fields.js';
import { open } from '../../src/index.js';
import { PASSWORD } from '../support/server/process.js';
import { ProtocolClient } from '../support/server/protocol-client.js';
import { useServer } from '../support/server/use-server.js';

const server = useServer(['--tcp-port', '0', '--max-body', '1']);
const logIn = (name = 'admin', password = PASSWORD) =>
  ProtocolClient.logIn(server.tcpPort, name, password);
let client: ProtocolClient;

beforeEach(async () => void (client = await logIn()));
afterEach(() => client.close());

test('fields are read alike wherever the bytes are cut', () => {
  const bytes = Uint8Array.of(1, 255, 0, 255, 255, 0, 0, 2, 3, 0, 255, 255, 255, 0, 0);
  for (let size = 1; size <= bytes.length; size++) {
    const reader = new FieldReader();
    const fields = [];
    for (let start = 0; start < bytes.length; start += size) {
      reader.write(bytes.subarray(start, start + size));
      for (let field; (field = reader.takeField());) fields.push([...field]);
    }
    expect([fields, reader.size]).toEqual([[[1, 0, 255], [], [2, 3], [255, 0]], 0]);
  }
});

test('a wrong password and an unknown user are refused', async () => {
  await expect(logIn('admin', 'admin')).rejects.toThrow('refused');
  await expect(logIn('ghost', '')).rejects.toThrow('refused');
});

test('a message is one command, and each connection has a session of its own', async () => {
  const other = await logIn();
  await client.command('CREATE DB own <a/>');
  await client.command('SET SERIALIZER indent=yes');
  expect(await client.command('XQUERY <b>{\n/a }</b>')).toBe('<b>\n  <a/>\n</b>');
  await expect(other.command('XQUERY /a')).rejects.toThrow('[XPDY0002]');
  expect(await other.command('EXECUTE OPEN own; XQUERY name(*)')).toBe('a');
  await expect(other.command('CLOSE; LIST')).rejects.toThrow('one command');
  expect(await other.send('EXIT\0', /^[^]{3}/)).toBe('\0\0\0');
  await expect(other.read(/^[^]/)).rejects.toThrow('Closed');
});

test('binaries travel as escaped bytes, and as text only in the full form', async () => {
  const escaped = 'a\xff\0\xff\xff\x80';
  expect(await client.input(13, 'a.bin', escaped)).toMatch(/No database is open.*\0\x01$/);
  expect(await client.input(8, 'bytes', '')).toMatch(/created.*\0\0$/s);
  await client.input(13, 'a.bin', escaped);
  expect(await client.command('RETRIEVE a.bin')).toBe(escaped);
  const id = await client.query(`db:retrieve('bytes', 'a.bin')`);
  expect(await client.request(5, id)).toBe(`${escaped}\0\0`);
  expect(await client.request(4, id)).toBe(`\x4f${escaped}\0\0\0`);
  expect(await client.request(31, id)).toBe('\x4fYQD/gA==\0\0\0');
});

test('items have the ids of their types, and in the full form their URIs', async () => {
  await client.command('CREATE DB ids <a/>');
  const id = await client.query(`1, 'a', /, <a b="1"/>/@b, QName('urn:q', 'q'), map {}, []`);
  expect(await client.request(4, id)).toMatch(
    /^\x341\0\x26a\0\x0d<a\/>\0\x0eb="1"\0\x52q\0\x1emap *\{\s*\}\0\x1f\[\]\0\0\0$/,
  );
  expect(await client.request(31, id)).toContain(
    '\x0d/ids/ids.xml\xff\0<a/>\0\x0e\xff\0b="1"\0\x52urn:q\xff\0q\0',
  );
});

test('bindings take sequences and types, and a run uses them up', async () => {
  const id = await client.query(`declare variable $a external; declare variable $j external;
    sum($a), $j?k, name(*)`);
  await client.request(3, id, '$a', '1\x012.5\x02xs:decimal', 'xs:integer');
  await client.request(3, id, 'j', '{"k":"v"}', 'json');
  await client.request(14, id, '<c/>', 'document-node()');
  expect(await client.request(6, id)).toBe('\0\0');
  expect(await client.request(30, id)).toBe('false\0\0');
  expect(await client.request(5, id)).toBe('3.5\nv\nc\0\0');
  expect(await client.request(6, id)).toContain('Query executed');
  expect(await client.request(5, id)).toMatch(/^\0\x01.*XPDY0002/s);
  expect(await client.request(5, id)).toMatch(/^\0\x01.*no query/s);
  expect(await client.request(2, id)).toBe('\0\0');
  const json = await client.query(`declare option output:method 'json'; 1`);
  expect(await client.request(7, json)).toBe('method=json\0\0');
});

test('rights count from the next request on, and KILL ends the sessions of others', async () => {
  await client.command('CREATE DB jam <a/>');
  await client.command('CREATE USER cook secret');
  const cook = await logIn('cook', 'secret');
  await expect(cook.command('OPEN jam')).rejects.toThrow('basex:permission');
  await client.command('GRANT read ON jam TO cook');
  await cook.command('OPEN jam');
  expect(await cook.input(9, 'b.xml', '<b/>')).toMatch(/basex:permission.*\0\x01$/);
  expect(await client.command('SHOW SESSIONS')).toMatch(/^- cook \[127.0.0.1:\d+\]: jam$/m);
  expect(await client.command(`XQUERY admin:sessions()[@user = 'cook']/string(@database)`)).toBe(
    'jam',
  );
  await client.command('KILL *');
  await expect(cook.read(/^[^]/)).rejects.toThrow('Closed');
  expect(await client.command('SHOW SESSIONS')).toMatch(/^1 session/);
});

test('requests that are sent at once are answered in order, and a huge one is refused', async () => {
  const numbers = Array.from({ length: 200 }, (_, index) => String(index));
  client.socket.write(numbers.map((number) => `XQUERY ${number}\0`).join(''));
  for (const number of numbers)
    expect(await client.read(/^[^\0]*\0[^\0]*\0\0/)).toMatch(`${number}\0`);
  client.socket.write(`\x08huge\0<a>${'x'.repeat(2 ** 21)}</a>\0`);
  await expect.poll(() => client.socket.closed).toBe(true);
  expect((await server.query(`db:exists('huge')`)).text).toBe('false');
});

test('client: reaches the server if the option network allows it, and hangs up after the query', async () => {
  const connect = `client:connect('127.0.0.1', ${server.tcpPort}, 'admin', '${PASSWORD}')`;
  const network = [`http://127.0.0.1:${server.tcpPort}`];
  const store = await open({ extensions: [clientModule], network });
  onTestFinished(() => store.close());
  const result = await store.serialize(`let $id := ${connect} return (
    client:execute($id, 'XQUERY 1 + 1'),
    client:query($id, 'declare variable $v external; $v, ., xs:hexBinary("00FF"), text { "<" }',
      map { 'v': (xs:date('2030-01-31'), <a b="&amp;"/>), '': 'é' }) ! (if (. instance of xs:hexBinary) then string() else .),
    client:query($id, '1.5') instance of xs:decimal,
    try { client:query($id, '1 div 0') } catch err:FOAR0001 { 'caught' }
  )`);
  expect(result).toBe('2\n2030-01-31\n<a b="&amp;"/>\né\n00FF\n&lt;\ntrue\ncaught');
  await expect.poll(() => client.command('SHOW SESSIONS')).toMatch(/^1 session/);
  await expect(store.query(connect, { permission: 'write' })).rejects.toThrow('permission');
  expect((await server.query(connect)).text).toContain('network does not allow');
});
