import { expect, it } from 'vitest';
import { useBrowser } from '../../support/browser.js';
import { Seeded } from '../../support/seeded.js';
import { StoreTab } from './tabs.js';

const browser = useBrowser();

/** One update changes three databases. Some replace a large document, which folds its log. */
const UPDATE = `
  let $counter := db:open('counter')/n
  let $next := xs:integer($counter) + 1
  return (
    replace value of node $counter with $next,
    db:add('entries', <entry>{ $next }</entry>, $next || '.xml'),
    if ($next mod 5 = 0)
    then db:put('large', <large n="{ $next }">{ (1 to 20000) ! <row/> }</large>, 'large.xml')
    else replace value of node db:open('large')/large/@n with $next,
    update:output($next)
  )`;

const STATE = `
  let $n := xs:integer(db:open('counter'))
  return ($n, deep-equal(db:open('entries') ! xs:integer(.), 1 to $n), db:open('large')/large/@n = $n)`;

const CREATE = `
  db:create('counter', <n>0</n>, 'n.xml'),
  db:create('entries'),
  db:create('large', <large n="0"/>, 'large.xml')`;

const ROUNDS = 10;
const MOST_WIPES = 3;

/**
 * Opens an IndexedDB database that Xylite knows nothing of, and tells whether it had to be made.
 * A kill that tears Chromium's own log makes it discard all of a site's databases, two starts later.
 */
function lacksWitness({ page }: StoreTab): Promise<boolean> {
  return page.evaluate(
    () =>
      new Promise<boolean>((resolve, reject) => {
        const request = indexedDB.open('witness');
        let isNew = false;
        request.onupgradeneeded = () => (isNew = true);
        request.onsuccess = () => resolve(isNew);
        request.onerror = () => reject(request.error);
      }),
  );
}

it('keeps every acknowledged update, and no half of one, when the browser is killed', async () => {
  const random = new Seeded(1);
  let tab = await StoreTab.open(browser, 'killed');
  expect(await lacksWitness(tab)).toBe(true);
  await tab.query(CREATE);
  let acknowledged = 0;
  let wipes = 0;

  for (let round = 0; round < ROUNDS + wipes; round++) {
    const killAt = acknowledged + 5 + random.below(30);
    const isTime = new Promise<void>((resolve) =>
      tab.page.on('console', (message) => {
        acknowledged = Math.max(acknowledged, Number(message.text()) || 0);
        if (acknowledged >= killAt) resolve();
      }),
    );
    // Several writers, so that commits of one update and of many are both under way.
    await tab.page.evaluate((text) => {
      const write = async () => {
        for (;;) console.log((await openedStore.query(text))[0]);
      };
      for (let writer = 0; writer < 3; writer++) void write();
    }, UPDATE);
    await isTime;
    await browser.chromium.killAndRestart();

    tab = await StoreTab.open(browser, 'killed');
    if (await lacksWitness(tab)) {
      expect(++wipes).toBeLessThanOrEqual(MOST_WIPES);
      await tab.query(CREATE);
      acknowledged = 0;
      continue;
    }
    const [count, ...checks] = (await tab.query(STATE)).split('\n');
    expect(checks, count).toEqual(['true', 'true']);
    expect(Number(count)).toBeGreaterThanOrEqual(acknowledged);
  }
}, 400_000);
