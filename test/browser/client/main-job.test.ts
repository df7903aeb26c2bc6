import { describe, expect, test } from 'vitest';
import { useEveryBrowser } from '../../support/every-browser.js';
import { hasShared } from '../../support/shared.js';
import { canonicalXml, XMARK_DOCUMENT, xmarkQueries } from '../../support/xmark.js';

const browser = useEveryBrowser();

describe.skipIf(!hasShared)('with real documents', () => {
  test('the factbook is loaded, queried and updated, and is there after the browser restarts', async () => {
    const first = await browser.openTab();
    const before = await first.evaluate(async () => {
      const factbook = (await xylite.open()).db('factbook');
      await factbook.put('factbook.xml', await fetch('/shared/data/factbook.xml'));
      const cities = await factbook.query(`count(//country[name = 'Switzerland']//city)`);
      await factbook.query(xylite.xq`
        insert node <city>{${'Größe 😀'}}</city> into //country[name = 'Switzerland']`);
      return cities;
    });
    expect(before).toEqual([28]);
    await browser.restart();

    const second = await browser.openTab();
    const counts = await second.evaluate(async () => {
      const factbook = (await xylite.open()).db('factbook');
      return [
        await factbook.query('count(//country)'),
        await factbook.query(`count(//country[name = 'Switzerland']//city)`),
        await factbook.query(`string(//country[name = 'Switzerland']/*[last()])`),
      ];
    });
    expect(counts).toEqual([[231], [29], ['Größe 😀']]);
  });

  test('the twenty XMark queries give the expected results through the worker', async () => {
    const queries = xmarkQueries();
    const page = await browser.openTab();
    const answers = await page.evaluate(
      async ({ url, texts }) => {
        const db = (await xylite.open({ name: 'xmark' })).db('xmark');
        await db.put('auction.xml', await (await fetch(url)).blob());
        return Promise.all(texts.map((text) => db.serialize(text)));
      },
      { url: `/shared/${XMARK_DOCUMENT}`, texts: queries.map(({ text }) => text) },
    );
    expect(answers).toHaveLength(20);
    const wrong = queries.filter(
      ({ expected }, index) => canonicalXml(answers[index]) !== canonicalXml(expected),
    );
    expect(wrong.map(({ name }) => name)).toEqual([]);
  });
});

const WAYS_FROM_B_TO_E = {
  'a tumbling window': `
    for tumbling window $legs in /trip/leg
      start $first when $first/@origin = 'b'
      only end $last when $last/@dest = 'e'
    return $legs`,
  'following-sibling and <<': `
    let $first := /trip/leg[@origin = 'b'], $last := /trip/leg[@dest = 'e']
    return ($first, $first/following-sibling::leg[. << $last], $last)`,
  'node comparisons in a predicate': `
    /trip/leg[not(. << ../leg[@origin = 'b']) and not(. >> ../leg[@dest = 'e'])]`,
  'a recursive function': `
    declare function local:route($legs as element(leg)*, $from, $to) as element(leg)* {
      if ($from = $to) then ()
      else for $leg in $legs[@origin = $from] return ($leg, local:route($legs, $leg/@dest, $to))
    };
    local:route(/trip/leg, 'b', 'e')`,
};

test.for(Object.entries(WAYS_FROM_B_TO_E))('%s finds the legs from b to e', async ([, query]) => {
  const legs = ['ab', 'bc', 'cd', 'de', 'ef'].map(
    ([origin, destination]) => `<leg origin="${origin}" dest="${destination}"/>`,
  );
  const page = await browser.openTab();
  const route = await page.evaluate(
    async ({ xml, query }) => {
      const db = (await xylite.open({ storage: 'memory' })).db('trips');
      await db.put('trip.xml', xml);
      return db.serialize(query);
    },
    { xml: `<trip>${legs.join('')}</trip>`, query },
  );
  expect(route).toBe(legs.slice(1, 4).join('\n'));
});
