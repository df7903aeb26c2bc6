import { describe, expect, it } from 'vitest';
import { nameOf } from '../../../src/extensions/commands/grammar.js';
import { outcomeOf, useStores } from './stores.js';
import { COMMANDS } from '../../support/standard.js';

const openStore = useStores();

describe('a script', () => {
  it.each([
    ['CREATE DB a; ADD TO b <b>; close </b>; SET CHOP true; XQUERY /b', '<b>; close </b>'],
    ['CREATE DB a <a>\n<b/>\n</a>\nXQUERY count(//*)', '2'],
    ['SET PARSER csv; SET CSVPARSER separator=;; CREATE DB a x;y\r\nXQUERY count(//entry)', '2'],
    ['CREATE DB a\nPUT x <x/>\nBINARY PUT y two words\nBINARY GET y', 'two words'],
    ['CREATE DB a <a>R&amp;D</a>\nFIND =R&D', '<a>R&amp;D</a>'],
    ['CREATE DB a <a/>\nCREATE DB out\nOPEN a\nEXPORT out/x\nXQUERY db:list("out")', 'x/a.xml'],
    ['CREATE DB a <a/>\nCREATE DB b a/a.xml\nXQUERY db:list("b"), .', 'a.xml\n<a/>'],
    ['CREATE DB a <a/>\nXQUERY db:drop("a")\nXQUERY count(db:list())', '0'],
    ['CREATE DB a\nSTORE TO q.xq 1 + 1\nSTORE TO s.bxs RUN a/q.xq\nRUN a/s.bxs', '2'],
    ['SET LSERROR 3\nXQUERY "gxrxxn" contains text "garden" using fuzzy', 'true'],
    ['SET BINDINGS n=3\nXQUERY $n + 1', '4'],
  ])('%j prints %j', async (script, output) => {
    expect(await (await openStore()).execute(script)).toBe(output);
  });

  it.each([
    ['CLOSE\n  OPNE a', 2, 3, /Did you mean OPEN\?/],
    ['CREATE TABLE a', 1, 1, /CREATE DB \[name\] \(\[input\]\)/],
    ['CLOSE; COPY a', 1, 14, /newname is missing. Syntax: COPY \[name\] \[newname\]/],
    ['CLOSE now', 1, 7, /'now' is not expected/],
    ['DROP INDEX x', 1, 13, /TEXT\|ATTRIBUTE\|TOKEN\|FULLTEXT/],
    ['CLOSE\nCREATE USER a', 2, 1, /needs the extension users/],
    ['\nSET CHOPP true', 2, 1, /Did you mean chop\?/],
    ['SET CSVPARSER heder=true', 1, 1, /Did you mean header\?/],
    ['CREATE DB a\nDROP DB b', 2, 1, /no database 'b'/],
    ['CREATE DB a; CREATE DB b; COPY a b', 1, 27, /Drop it first/],
    ['CREATE DB a; STORE TO x photo.png', 1, 14, /nothing at 'photo.png'/],
    ['CREATE DB a; STORE TO s.bxs RUN a/s.bxs\nRUN a/s.bxs', 1, 1, /over 64 deep/],
  ])('%j fails at %i:%i', async (script, line, column, message) => {
    const error = { line, column, message: expect.stringMatching(message) };
    await expect((await openStore()).execute(script)).rejects.toMatchObject(error);
  });

  it('does nothing if any of it is mistyped', async () => {
    const store = await openStore();
    expect(await outcomeOf(store.execute('CREATE DB a\nOPNE a'))).toBe('basex:command');
    expect(await store.databases()).toEqual([]);
  });
});

it('ADD follows xi:include into a database, but never a DTD or an external entity', async () => {
  const store = await openStore('CREATE DB a <part/>\nCREATE DB b');
  const include = '<r><include xmlns="http://www.w3.org/2001/XInclude" href="a/a.xml"/></r>';
  expect(await store.execute(`ADD TO 1 ${include}\nXQUERY count(//part)`)).toBe('1');
  await store.execute('ADD TO 2 <!DOCTYPE r SYSTEM "a/missing.dtd"><r/>');
  const entity = '<!DOCTYPE r [<!ENTITY e SYSTEM "a/a.xml">]><r>&e;</r>';
  expect(await outcomeOf(store.execute(`ADD TO 3 ${entity}`))).toBe('FODC0006');
});

it.each(COMMANDS.map(nameOf))('HELP knows %s', async (name) => {
  expect(await (await openStore()).execute(`HELP ${name}`)).toContain(name);
});

it('TEST runs the modules of a directory, each test with a commit of its own', async () => {
  const store = await openStore('CREATE DB data');
  const install = (body: string) =>
    store
      .db('code')
      .put('tests/a.xqm', `module namespace t = 'urn:t'; ${body}`, { format: 'binary' });
  await install(`
    declare %updating %unit:before function t:fill() { db:put('data', <a/>, 'a.xml') };
    declare %unit:test function t:sees() { unit:assert(db:exists('data', 'a.xml')) };`);
  expect(await store.execute('TEST code/tests')).toMatch(/tests="1" failures="0" errors="0"/);
  await install('declare %unit:test function t:fails() { unit:fail() };');
  await expect(store.execute('TEST code')).rejects.toThrow(/Result: 1 test, 1 failure/);
});
