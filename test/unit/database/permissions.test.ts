import { describe, expect, it } from 'vitest';
import { usageOf } from '../../../src/extensions/commands/grammar.js';
import { engineExtensions } from '../../../src/engine-extensions.js';
import { PERMISSIONS, type Permission } from '../../../src/xquery/context/dynamic-context.js';
import { outcomeOf, useStores } from './stores.js';
import { BUILTINS, COMMANDS } from '../../support/standard.js';

const { library } = engineExtensions;

const openStore = useStores();
const SETUP = 'CREATE DB db <secret/>\nCREATE BACKUP db';

const below = (needed: Permission): Permission => PERMISSIONS[PERMISSIONS.indexOf(needed) - 1];

/** A value for a parameter, so that a call is refused for its permission and not for its types. */
function sampleOf(type: string): string {
  if (/[?*]$/.test(type) && !type.startsWith('function(')) return '()';
  if (type.startsWith('function(')) return 'function() { () }';
  if (/^(node|element|document-node)\(/.test(type)) return '<a/>';
  if (type.startsWith('map(')) return 'map {}';
  return /^xs:(integer|double|boolean|base64Binary)$/.test(type) ? `${type}('0001')` : `'db'`;
}

const functions = library.names().flatMap((name) => library.named(name));

describe('a built-in', () => {
  it('is refused below its declared permission, also as a function item and in xquery:eval', async () => {
    const store = await openStore(SETUP);
    const guarded = functions.filter(
      ({ builtin }) => (builtin.traits.permission ?? 'none') !== 'none',
    );
    expect(guarded.length).toBeGreaterThan(100);
    for (const { name, builtin, minArity } of guarded) {
      const types = builtin.signature
        .slice(0, builtin.signature.lastIndexOf(') as '))
        .split(/(?:\(|, )\$[\w.?-]+ as /);
      const args = types
        .slice(1, minArity + 1)
        .map(sampleOf)
        .join(', ');
      const call = `${name.expanded}(${args})`;
      const lookup = `function-lookup(QName('${name.uri}', '${name.local}'), ${minArity})`;
      const { updating, permission } = builtin.traits;
      for (const text of [
        call,
        `${updating ? 'invoke updating ' : ''}${lookup}(${args})`,
        `xquery:eval${updating ? '-update' : ''}("${call}")`,
      ]) {
        const outcome = await outcomeOf(store.query(text, { permission: below(permission!) }));
        expect(outcome, text).toMatch(/^(basex|xquery):permission$/);
      }
    }
  });

  it('declares a permission if its module reaches the store', () => {
    const undeclared = BUILTINS.filter(
      ({ name, traits }) => /^(db|index|repo|jobs|admin|cache):/.test(name) && !traits.permission,
    );
    expect(undeclared.map(({ name }) => name)).toEqual(['db:option-map', 'db:option']);
  });
});

it('refuses each command below its declared permission', async () => {
  const store = await openStore(SETUP);
  for (const command of COMMANDS.filter(({ permission }) => permission !== 'none')) {
    const script = usageOf(command)
      .replace(/ \(.*?\)/g, '')
      .replace(/\[([A-Z]+)\|.*\]/, '$1')
      .replace(/\[\w+\]/g, 'db');
    const outcome = await outcomeOf(
      store.execute(script, { permission: below(command.permission) }),
    );
    expect(outcome, script).toBe('basex:permission');
  }
});

it.each([
  ['read', 'delete node /*'],
  ['read', `update:apply(%updating function($n) { delete node $n }, [/*])`],
  ['read', `xquery:eval-update("delete node db:open('db')/*")`],
  ['read', `xquery:eval-update("delete node db:open('db')/*", (), map { 'permission': 'admin' })`],
  ['admin', `xquery:eval-update("delete node db:open('db')/*", (), map { 'permission': 'read' })`],
  ['write', `jobs:eval("db:drop('db')")`],
  ['none', '.'],
  ['none', 'declare variable $all := .; $all'],
  ['none', `function-lookup(xs:QName('fn:root'), 0)()`],
  ['none', `import module namespace m = 'urn:m' at 'db/db.xml'; 1`],
  ['none', `json:doc('db/db.xml')`],
] as const)('with %s, refuses %s in a query and in a script', async (permission, text) => {
  const store = await openStore(SETUP);
  const calls = [
    store.query(text, { permission }),
    store.execute(`EXECUTE XQUERY ${text}`, { permission }),
  ];
  for (const call of calls) expect(await outcomeOf(call)).toMatch(/^(basex|xquery):permission$/);
  expect(await store.serialize('.')).toBe('<secret/>');
});

it('lets a query without any permission compute, and one that may read change a copy', async () => {
  const store = await openStore(SETUP);
  expect(await store.query('1 + 1', { permission: 'none' })).toEqual([2]);
  const text = `/secret update { rename node . as 'copy' }`;
  expect(await store.serialize(text, { permission: 'read' })).toBe('<copy/>');
});
