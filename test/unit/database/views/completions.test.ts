import { expect, it } from 'vitest';
import { closeStoresAfterEach, explore } from './fixture.js';

closeStoresAfterEach();

it('completes the functions of the core and of extensions, commands and names', async () => {
  const { ask } = await explore('<shop><book id="a"/><book/></shop>');
  const { functions, commands, elements, attributes } = await ask('completions', {});
  const names = functions.map((signature) => signature.split('(')[0]);
  expect(names).toEqual(expect.arrayContaining(['fn:upper-case', 'csv:parse']));
  expect(commands).toContain('CREATE DB');
  expect([elements, attributes]).toEqual([['shop', 'book'], ['@id']]);
});
