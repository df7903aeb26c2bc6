import { expect, it } from 'vitest';
import { useEveryBrowser } from '../../support/every-browser.js';
import { StoreTab } from './tabs.js';

const browser = useEveryBrowser();

it('knows a node in every worker of its store, and in no other store', async () => {
  const { page } = await StoreTab.open(browser, 'handles');
  const outcomes = await page.evaluate(async () => {
    await openedStore.db('db').put('r.xml', '<r/>');
    const [node] = await openedStore.transaction(async (tx) => {
      await tx.db('db').query('insert node <mine/> into /r');
      return tx.db('db').query('//mine');
    });
    await openedStore.close();

    const outcomes = [];
    for (const options of [
      { name: 'handles' },
      { name: 'other' },
      { storage: 'memory' as const },
    ]) {
      const store = await xylite.open(options);
      const db = store.db('db');
      if (!(await db.get('r.xml').catch(() => undefined))) await db.put('r.xml', '<r><mine/></r>');
      const update = db.query('delete node $node', { variables: { node } });
      outcomes.push(
        await update.then(
          () => db.get('r.xml'),
          ({ code }) => code,
        ),
      );
      await store.close();
    }
    return outcomes;
  });
  expect(outcomes).toEqual(['<r/>', 'db:node', 'db:node']);
});
