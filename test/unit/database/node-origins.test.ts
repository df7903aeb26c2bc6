import { expect, it } from 'vitest';
import type { WireValue } from '../../../src/database/protocol/calls.js';
import { MemoryStorage } from '../../../src/storage/memory-storage.js';
import { Follower } from './feed.js';
import { outcomeOf } from './stores.js';
import { Tab } from './tab.js';

async function openTabs() {
  const storage = new MemoryStorage();
  const tabs = [await Tab.open(storage), await Tab.open(storage)];
  await tabs[0].put('db', 'r.xml', '<r/>');
  return { storage, tabs };
}

async function insert(tab: Tab, name: string, transaction?: number): Promise<WireValue> {
  await tab.query(`insert node <${name}/> into db:open('db')/r`, transaction);
  const text = `db:open('db')//${name}`;
  return (await tab.service.call('query', { text, transaction })).values[0];
}

function nameOf(tab: Tab, node: WireValue, transaction?: number): Promise<unknown> {
  const request = { text: 'name($node)', variables: { node }, transaction };
  return outcomeOf(tab.service.call('serialize', request));
}

it('tells apart the nodes to which a transaction and another tab gave one id', async () => {
  const { tabs } = await openTabs();
  const transaction = await tabs[0].service.call('begin', {});
  const undone = await insert(tabs[0], 'undone', transaction);
  const stored = await insert(tabs[1], 'stored');
  expect(await nameOf(tabs[0], undone, transaction)).toBe('undone');
  expect(await nameOf(tabs[0], stored, transaction)).toBe('db:node');
  await tabs[0].service.call('rollback', { transaction });
  for (const tab of tabs) {
    expect([await nameOf(tab, undone), await nameOf(tab, stored)]).toEqual(['db:node', 'stored']);
  }
});

it('folds away the origins of deleted nodes, and keeps the others', async () => {
  const { storage, tabs } = await openTabs();
  const nodes = [];
  for (let index = 0; index < 40; index++) nodes.push(await insert(tabs[index % 2], `n${index}`));
  await tabs[0].query(`delete node db:open('db')/r/*[position() mod 5 != 1], db:optimize('db')`);
  for (const tab of [...tabs, await Tab.open(storage)]) {
    for (const [index, node] of nodes.entries()) {
      expect(await nameOf(tab, node)).toBe(index % 5 === 0 ? `n${index}` : 'db:node');
    }
  }
  const database = await new Follower(storage).read('db');
  const origins = nodes.map((_, index) => database.origins.of(index + 2));
  const changes = origins.filter((origin, index) => origin !== origins[index - 1]);
  expect(changes.length).toBeLessThan(10);
});
