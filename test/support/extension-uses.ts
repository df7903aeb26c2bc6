/** For each of Xylite's extensions, something that needs it. Plain data, so that a page can take it. */
export interface ExtensionUse {
  readonly extension: string;
  /** A method of the database `db`, or else of the store, and its arguments. */
  readonly call: [method: string, ...args: unknown[]];
  /** A query to run afterwards, whose result is the answer in the place of the call's. */
  readonly then?: string;
  /** A request to the views that the call gives, and the field of its response that is the answer. */
  readonly ask?: [name: string, request: object, field: string];
  readonly answer: unknown;
}

const query = (extension: string, text: string, answer: string): ExtensionUse => ({
  extension,
  call: ['serialize', text],
  answer,
});

const put = (extension: string, path: string, content: string, answer: string): ExtensionUse => ({
  extension,
  call: ['put', path, content],
  then: `string(db:open('db', '${path}'))`,
  answer,
});

/** Each runs on a store whose database `db` has `<p>red foxes</p>`. */
export const EXTENSION_USES: ExtensionUse[] = [
  query('archives', `archive:entries(archive:create('a.txt', 'x')) ! string()`, 'a.txt'),
  { extension: 'archives', call: ['export'], then: `'exported'`, answer: 'exported' },
  {
    extension: 'charts',
    call: ['views'],
    ask: ['chart', { width: 9, height: 9 }, 'groups'],
    answer: 0,
  },
  { extension: 'commands', call: ['execute', 'XQUERY 1 + 1'], answer: '2' },
  put('csv', 'a.csv', 'name,n\nAda,1\nBob,2', 'Ada1Bob2'),
  query(
    'crypto',
    `string-length(string(crypto:encrypt('a', 'symmetric', 'sixteen byte key', 'AES')))`,
    '44',
  ),
  query('csv', `declare option output:method 'csv'; <csv><record><a>1</a></record></csv>`, '1\n'),
  {
    extension: 'editing',
    call: ['views'],
    ask: ['undo', { id: 0 }, ''],
    answer: { failure: 'That update can no longer be undone.' },
  },
  query('file', `file:write-text('a.txt', 'x'), unparsed-text('a.txt')`, 'x'),
  query('file', `archive:write('a.zip', 'a', 'x'), zip:text-entry('a.zip', 'a')`, 'x'),
  query('fulltext', `/p contains text 'red'`, 'true'),
  query('fulltext', `for $p score $s in 1 return $p`, '1'),
  query('fulltext', `let score $s := () return $s`, '0'),
  query('fulltext', `declare ft-option using wildcards; 1`, '1'),
  query('fulltext', `ft:tokenize('a b')`, 'a\nb'),
  { extension: 'fulltext', call: ['search', 'wolves'], answer: [] },
  query(
    'geo',
    `geo:area(geo:buffer(<Point xmlns="http://www.opengis.net/gml"><pos>1 2</pos></Point>, 1)) idiv 1`,
    '3',
  ),
  query('hashes', `string(xs:hexBinary(hash:md5('')))`, 'D41D8CD98F00B204E9800998ECF8427E'),
  query(
    'helpers',
    `import module namespace u = 'http://basex.org/modules/util'; u:last((1, 2))`,
    '2',
  ),
  put('html', 'a.html', '<p>one<p>two', 'onetwo'),
  put('html', 'entity.xml', '<a>&eacute;</a>', 'é'),
  query('http', `fetch:text('db/a.xml')`, '<p>red foxes</p>'),
  query('jobs', `jobs:result(jobs:eval('3', (), map { 'cache': true() }))`, '3'),
  put('json', 'a.json', '{"a": "b"}', 'b'),
  query('json', `serialize(<json type="number">1</json>, map { 'method': 'json' })`, '1'),
  query('jobs', `declare option query:write-lock 'a'; 1`, '1'),
  query('languages', `'hradech' contains text 'hrad' using stemming using language 'cs'`, 'true'),
  query('repo', 'count(repo:list())', '0'),
  { extension: 'results', call: ['views'], ask: ['status', {}, 'documents'], answer: 1 },
  query('sql', `string(sql:execute(sql:connect('jdbc:sqlite::memory:'), 'select 1 + 1'))`, '2'),
  query('stemmers', `/p contains text 'fox' using stemming`, 'true'),
  query('client', `try { client:close(xs:anyURI('a')) } catch client:id { 'none' }`, 'none'),
  query('server', `try { request:method() } catch basex:http { 'none' }`, 'none'),
  query('users', 'user:list()', 'admin'),
  query('validate', `string(validate:dtd-report(/p, '<!ELEMENT p EMPTY>')/status)`, 'invalid'),
  { extension: 'views', call: ['views'], ask: ['properties', {}, 'nodes'], answer: 3 },
  query('xquery4', '() otherwise 4', '4'),
  query('xquery4', 'foot(1 to 4)', '4'),
  query(
    'xslt',
    `string(xslt:transform(., '<b xmlns:x="http://www.w3.org/1999/XSL/Transform" x:version="1.0"><x:value-of select="p"/></b>'))`,
    'red foxes',
  ),
];

/** Also runs on a page, and so takes nothing from this module. */
export async function tryUse(store: any, { call: [method, ...args], then, ask }: ExtensionUse) {
  const db = store.db('db');
  try {
    const result = await (db[method] ?? store[method])(...args);
    if (ask) return (await result.request(ask[0], ask[1], { database: 'db' }))[ask[2]];
    return then ? await db.serialize(then) : result;
  } catch (error) {
    return { failure: error.message };
  }
}
