/** What a query really reaches, with the permissions that the built-ins declare taken away. */
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { BackgroundJobs } from '../../../src/extensions/jobs/background-jobs.js';
import { Workspace } from '../../../src/database/workspace/workspace.js';
import { evaluate } from '../../../src/engine.js';
import { ServerLog } from '../../../src/extensions/jobs/log.js';
import { engineExtensions } from '../../../src/engine-extensions.js';
import { open, type Store } from '../../../src/index.js';
import { outcomeOf } from './stores.js';
import { BUILTINS } from '../../support/standard.js';

const { library } = engineExtensions;

const requests = new Int32Array(new SharedArrayBuffer(8));
const server = new Worker(new URL('./network/counting-server.js', import.meta.url), {
  workerData: requests.buffer,
});
const origin = `http://127.0.0.1:${(await once(server, 'message'))[0]}`;
afterAll(() => server.terminate());

const ADDRESSES = ['db', 'db/a.xml', `${origin}/a.xml`];
const REFUSED = /^(basex|xquery):permission$/;
const INSTALLED = `module namespace i = 'urn:installed'; declare function i:one() { 1 };`;
const STORED = `module namespace m = 'urn:m'; declare variable $m:all := json-doc('db/a.json');
  declare function m:all() { $m:all };`;

const declared = new Map(BUILTINS.map(({ traits }) => [traits, traits.permission]));
beforeAll(() => declared.forEach((_, traits) => Object.assign(traits, { permission: undefined })));
afterAll(() => declared.forEach((permission, traits) => Object.assign(traits, { permission })));

let store: Store;
const reached = new Set<string>();

function watch(prototype, methods: string[], kindOf: (name: string) => string) {
  for (const method of methods) {
    const original = prototype[method];
    vi.spyOn(prototype, method).mockImplementation(function (this: unknown, ...args) {
      reached.add(kindOf(args[0] as string));
      return original.apply(this, args);
    });
  }
}

beforeEach(async () => {
  store = await open({ storage: 'memory', network: [origin] });
  await store.query(`db:create('db', <secret/>, 'a.xml')`);
  await store.query(
    `db:store('db', 'a.json', '"secret"'), db:store('db', 'm.xqm', $STORED), db:create-backup('db')`,
    { variables: { STORED } },
  );
  await store.query(`repo:install($INSTALLED), cache:put('db', 'secret')`, {
    variables: { INSTALLED },
  });
  const isSystem = (name: string) => name === '.system';
  watch(Workspace.prototype, ['find', 'entry', 'entries'], (name) =>
    isSystem(name) ? 'packages' : 'read',
  );
  watch(Workspace.prototype, ['edit'], (name) => (isSystem(name) ? 'create' : 'write'));
  watch(Workspace.prototype, ['create', 'drop', 'rename'], () => 'create');
  watch(BackgroundJobs.prototype, ['start', 'list', 'stop', 'takeResult', 'newId'], () => 'jobs');
  watch(ServerLog.prototype, ['write', 'entriesOn'], () => 'log');
});

afterEach(() => {
  vi.restoreAllMocks();
  return store.close();
});

async function observe(text: string, options = {}) {
  reached.clear();
  requests.fill(0);
  const outcome = await outcomeOf(store.serialize(text, options));
  if (requests[0] > 0) reached.add('get');
  if (requests[1] > 0) reached.add('post');
  return { outcome, kinds: [...reached] };
}

const quoted = (text: string) => `"${text.replaceAll('&', '&amp;').replaceAll('"', '""')}"`;
const confined = (text: string, permission = 'none', bindings = '()', name = 'xquery:eval') =>
  `${name}(${quoted(text)}, ${bindings}, map { 'permission': '${permission}' })`;

function sampleOf(type: string, address: string): string {
  // Whatever a constant predicate gave, one of `while-do` and `do-until` would never end.
  if (/^function\(.*\) as xs:boolean/.test(type)) return 'function() { error() }';
  if (type.startsWith('function(')) return 'function() { () }';
  if (/^(node|element|document-node)\(/.test(type)) {
    return `<http:request method="post" href="${address}"/>`;
  }
  if (type.startsWith('map(')) return 'map {}';
  if (type.startsWith('array(')) return '[]';
  if (type.startsWith('xs:anyAtomicType')) return `xs:anyURI('${address}')`;
  const [, name] = /^(xs:(?:integer|double|boolean|base64Binary))/.exec(type) ?? [];
  if (!name) return `'${address}'`;
  return `${name}('${name === 'xs:base64Binary' ? '0001' : '1'}')`;
}

/** Each built-in at each of its arities, with an address wherever one fits. */
const CALLS = library.names().flatMap((name) =>
  library.named(name).flatMap(({ builtin, minArity, parameters }) => {
    const types = builtin.signature.split(/(?:\(|, )\$[\w.?-]+ as /).slice(1);
    const texts = new Set<string>();
    for (let arity = minArity; arity <= Math.max(minArity, parameters.length); arity++) {
      for (const address of ADDRESSES) {
        const args = types.slice(0, arity).map((type) => sampleOf(type, address));
        texts.add(`${name.expanded}(${args.join(', ')})`);
      }
    }
    return [...texts].map((text) => ({ text, builtin }));
  }),
);

describe('every built-in, called with stored and remote addresses,', { timeout: 120_000 }, () => {
  /** The names of the built-ins, by the kind of thing that they reached. */
  async function sweep(run: (call: (typeof CALLS)[number]) => ReturnType<typeof observe>) {
    const found: Record<string, string[]> = {};
    for (const call of CALLS) {
      const { outcome, kinds } = await run(call);
      if (String(outcome).includes('secret')) kinds.push('secret');
      for (const kind of kinds) {
        found[kind] = [...new Set([...(found[kind] ?? []), call.builtin.name])];
      }
    }
    vi.clearAllMocks();
    return found;
  }
  const ONLY_IMPORTS = { packages: ['fn:load-xquery-module'] };

  it('reaches nothing in a call without a permission', async () => {
    expect(await sweep(({ text }) => observe(text, { permission: 'none' }))).toEqual(ONLY_IMPORTS);
  });

  it('reaches nothing in a nested query without a permission', async () => {
    const found = await sweep(({ text, builtin }) => {
      const name = builtin.traits.updating ? 'xquery:eval-update' : 'xquery:eval';
      return observe(confined(text, 'none', '()', name));
    });
    expect(found).toEqual(ONLY_IMPORTS);
  });

  const READING = ['get', 'packages', 'read', 'secret'];
  it.each([
    ['read', READING],
    ['write', [...READING, 'write']],
    ['create', [...READING, 'write', 'create', 'post']],
  ])('reaches with %s what that allows, and no more', async (permission, allowed) => {
    const found = await sweep(({ text }) => observe(text, { permission }));
    expect(Object.keys(found).sort()).toEqual([...allowed].sort());
    expect(found.get).toEqual(expect.arrayContaining(['fn:json-doc', 'csv:doc', 'html:doc']));
    const cached = await store.query(`cache:get('db')`);
    expect(cached[0] === 'secret').toBe(permission !== 'create');
  });
});

const FORMS = [
  `import module namespace m = 'urn:m' at 'ADDRESS'; 1`,
  `import module 'urn:m' at 'ADDRESS'; 1`,
  `import module namespace i = 'urn:installed' at 'ADDRESS'; 1`,
  `load-xquery-module('urn:m', map { 'location-hints': 'ADDRESS' })`,
  `xquery:parse("import module 'urn:m' at 'ADDRESS'; 1")`,
  `xquery:eval("import module 'urn:m' at 'ADDRESS'; 1", (), map { 'permission': 'admin' })`,
  `declare option output:parameter-document 'ADDRESS'; 1`,
  `'a' contains text 'a' using stop words at 'ADDRESS'`,
  `'a' contains text 'a' using thesaurus at 'ADDRESS'`,
  `declare ft-option using stop words at 'ADDRESS'; 'a' contains text 'a'`,
  `try { json-doc('ADDRESS') } catch err:* { 1 }`,
  `doc-available('ADDRESS')`,
  `unparsed-text-available('ADDRESS')`,
  `function-lookup(xs:QName('fn:json-doc'), 1)('ADDRESS')`,
];
const withAddresses = (forms: string[]) =>
  forms.flatMap((form) => ADDRESSES.slice(1).map((address) => form.replace('ADDRESS', address)));

describe.each(withAddresses(FORMS))('%s', (text) => {
  it('reads with the permission, and is refused without', async () => {
    const { kinds } = await observe(confined(text, 'read'));
    expect(kinds).toContain(text.includes(origin) ? 'get' : 'read');
    for (const refused of [
      await observe(text, { permission: 'none' }),
      await observe(confined(text)),
    ]) {
      expect(refused).toEqual({ outcome: expect.stringMatching(REFUSED), kinds: [] });
    }
  });

  it('is refused although the outer query has just done the same', async () => {
    const warm = `try { prof:void(${confined(text, 'admin')}) } catch * { }`;
    expect((await observe(`${warm}, ${confined(text)}`)).outcome).toBe('xquery:permission');
  });

  it("does not reach the engine's resolver", () => {
    const ask = vi.fn(() => undefined);
    const resolver = { resource: ask, collection: ask, module: ask };
    expect(() => evaluate(confined(text), { resolver })).toThrow(/needs the permission 'read'/);
    expect(ask).not.toHaveBeenCalled();
  });
});

const INCLUDING = `'<a xmlns:xi="http://www.w3.org/2001/XInclude"><xi:include href="ADDRESS"/></a>'`;
const WITH_DTD = `'<!DOCTYPE a SYSTEM "ADDRESS" [<!ENTITY e SYSTEM "ADDRESS">]><a>&amp;e;</a>'`;
const PARSING = `map { 'xinclude': true(), 'dtd': true(), 'catfile': 'ADDRESS' }`;

it.each(
  [
    `import schema 'urn:s' at 'ADDRESS'; 1`,
    `serialize(1, map { 'parameter-document': 'ADDRESS' })`,
    ...[INCLUDING, WITH_DTD].flatMap((markup) => [
      `declare option db:xinclude 'true'; declare option db:dtd 'true'; parse-xml(${markup})`,
      `fetch:xml-binary(convert:string-to-base64(${markup}), ${PARSING})`,
      `db:create('new', ${markup}, 'a.xml', ${PARSING})`,
    ]),
  ].flatMap((form) => ADDRESSES.slice(1).map((address) => form.replaceAll('ADDRESS', address))),
)('a parser or serializer reaches nothing without a permission: %s', async (text) => {
  const name = text.startsWith('db:create') ? 'xquery:eval-update' : 'xquery:eval';
  expect((await observe(text, { permission: 'none' })).kinds).toEqual([]);
  expect((await observe(confined(text, 'none', '()', name))).kinds).toEqual([]);
});

describe('a function from a nested query stays confined', () => {
  const READS = `function() { json-doc('db/a.json') }`;
  const thrown = (value: string, bindings?: string) =>
    `(try { ${confined(`error(xs:QName('local:e'), '', ${value})`, 'none', bindings)} }
      catch local:e { $err:value })`;
  const GIVEN = `map { 'f': json-doc#1, 'make': function($path) { function() { json-doc($path) } } }`;

  it.each([
    `${confined(READS)}()`,
    `${thrown(READS)}()`,
    `${thrown(`map { 1: [${READS}] }`)}?1?1()`,
    `${thrown('$f', GIVEN)}('db/a.json')`,
    `${thrown(`$make('db/a.json')`, GIVEN)}()`,
    `${thrown(`function() { ${READS} }`)}()()`,
    `(try { ${confined(`function() { error(xs:QName('local:e'), '', ${READS}) }`)}() }
      catch local:e { $err:value })()`,
    `declare function local:last($f) { $f() }; local:last(${thrown(READS)})`,
    `${confined(`declare variable $lazy := json-doc('db/a.json'); function() { $lazy }`)}()`,
    `let $f := ${READS} return ($f(), ${confined('$f()', 'none', `map { 'f': $f }`)})`,
    `let $f := function($n) { $n || collection('db') }
     return ($f(1), ${confined('$f(1)', 'none', `map { 'f': $f }`)})`,
  ])('%s', async (text) => expect((await observe(text)).outcome).toBe('xquery:permission'));

  it.each([
    `cache:put('f', ${confined(READS)})`,
    `jobs:eval('$f()', map { 'f': ${confined(`[${READS}]`)} })`,
    confined(`update:output(map { 1: ${READS} })`, 'write', '()', 'xquery:eval-update'),
  ])('and cannot be kept: %s', async (text) => {
    expect((await observe(text)).outcome).toMatch(/^basex:(cache|store)$/);
  });

  it('and cannot be handed to JavaScript', () => {
    const functions = { 'urn:app': { keep: () => undefined } };
    expect(() => evaluate(confined(`Q{urn:app}keep([${READS}])`), { functions })).toThrow(
      /has no JavaScript value/,
    );
  });

  it('and cannot update once it is out', async () => {
    const update = thrown('%updating function($node) { delete node $node }');
    const { outcome } = await observe(`invoke updating ${update}(doc('db/a.xml')/*)`);
    expect(outcome).toBe('xquery:permission');
  });
});

it.each([
  [confined(`import module namespace i = 'urn:installed'; i:one()`), '1'],
  [confined(`load-xquery-module('urn:installed')?functions?*?0()`), '1'],
  [confined(`import module namespace m = 'urn:m' at 'db/m.xqm'; m:all()`, 'read'), 'secret'],
  [confined(`'a b' contains text 'a' using stop words default using thesaurus default`), 'true'],
  [confined(`name($node)`, 'none', `map { 'node': doc('db/a.xml')/* }`), 'secret'],
  [confined(`<a/> update { rename node . as 'b' }`), '<b/>'],
  [confined(`db:option('chop')`), 'false'],
  [`${confined('1')}, json-doc('db/a.json')`, '1\nsecret'],
  [`try { ${confined(`json-doc('db/a.json')`)} } catch * { json-doc('db/a.json') }`, 'secret'],
  [
    confined(`let $f := function($f, $n) { if ($n) then $f($f, $n - 1) else 'done' }
      return $f($f, 100000)`),
    'done',
  ],
  [
    `declare variable $own := json-doc('db/a.json');
     ${confined('$f()', 'none', `map { 'f': function() { $own } }`)}`,
    'secret',
  ],
])('still allows %s', async (text, expected) => {
  expect((await observe(text)).outcome).toBe(expected);
});
