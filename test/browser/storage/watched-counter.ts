import { expect } from 'vitest';
import { type Browser, COUNTER, CREATE_COUNTER, StoreTab } from './tabs.js';

export const CREATE_LARGE = `db:create('large', <a>{ (1 to 150000) ! <b>{ . }</b> }</a>, 'a.xml')`;

export async function openCounter(browser: Browser, name: string, options = {}): Promise<StoreTab> {
  const tab = await StoreTab.open(browser, name, options);
  await tab.query(CREATE_COUNTER);
  await watchProblems(tab);
  return tab;
}

/** Notes uncaught errors and unhandled rejections, for `counters`. */
export async function watchProblems({ page, worker }: StoreTab): Promise<void> {
  for (const realm of [page, worker]) {
    await realm.evaluate(() => {
      const problems: string[] = [];
      Object.assign(self, { problems });
      addEventListener('error', ({ message }) => problems.push(message));
      addEventListener('unhandledrejection', ({ reason }) => problems.push(String(reason)));
    });
  }
}

/** What this tab has in memory, and what a new one reads. */
export async function counters(tab: StoreTab): Promise<string[]> {
  const seen = [
    await tab.query(COUNTER),
    await (await StoreTab.open(tab.browser, tab.name)).query(COUNTER),
  ];
  for (const realm of [tab.page, tab.worker]) {
    expect(await realm.evaluate(() => Reflect.get(self, 'problems'))).toEqual([]);
  }
  return seen;
}
