import { expect, test } from 'vitest';
import { parseXmlDocument } from '../../../../src/formats/xml/parse.js';
import { applyEdits } from '../../../../src/table/apply-edits.js';
import type { TableEdit } from '../../../../src/table/edit.js';
import { ATTRIBUTE, ELEMENT } from '../../../../src/table/kinds.js';
import { names } from '../../../../src/table/names.js';
import { inScopeNamespaces } from '../../../../src/table/namespaces.js';
import { nodeId, rowOfId } from '../../../../src/table/node-ids.js';
import type { NodeTable } from '../../../../src/table/node-table.js';
import { decodeTable, encodeTable } from '../../../../src/table/snapshot.js';
import { TableBuilder } from '../../../../src/table/table-builder.js';
import { LooseText } from '../../../../src/table/text-store.js';
import { XNode } from '../../../../src/xdm/node.js';
import { randomDocument } from '../../../support/random-xml.js';
import { Seeded, seeds } from '../../../support/seeded.js';
import { dump, expectLinked } from '../../table/inspect.js';
import { allNodes, applyNaively, naiveTree, print } from './naive-tree.js';
import { randomUpdates } from './random-updates.js';

function withLooseText(table: NodeTable): NodeTable {
  const builder = new TableBuilder(new LooseText());
  builder.copyRows(table, 0);
  return builder.finish();
}

function unboundNames(table: NodeTable): string[] {
  const unbound = [];
  for (let pre = 0; pre < table.length; pre++) {
    const { kind, prefix, uri, lexical } = names.get(table.name[pre]);
    if (kind !== ELEMENT && (kind !== ATTRIBUTE || prefix === '')) continue;
    if ((inScopeNamespaces(table, pre).get(prefix) ?? '') !== uri)
      unbound.push(`${lexical} at ${pre}`);
  }
  return unbound;
}

function idsOf(table: NodeTable): number[] {
  return Array.from({ length: table.length }, (_, pre) => nodeId(table, pre));
}

test('random updates give what a naive tree gives, and their log replays to the same table', () => {
  let applied = 0;
  for (const seed of seeds(300)) {
    const random = new Seeded(seed);
    const parsed = parseXmlDocument(randomDocument(random, 3, 2, true)).table;
    const table = seed % 3 === 0 ? withLooseText(parsed) : parsed;
    const snapshot = encodeTable(table);
    const log: TableEdit[] = [];
    const everUsed = new Set(idsOf(table));

    for (let round = 0; round < 6; round++) {
      const where = `seed ${seed}, round ${round}`;
      const oldIds = new Set(idsOf(table));
      const model = naiveTree(new XNode(table, 0), () => true);
      const { pending, naive } = randomUpdates(
        random,
        table,
        1 + random.below(14),
        allNodes(model),
      );
      if (!applyNaively(model, naive)) {
        expect(() => pending.finish(), where).toThrow(
          expect.objectContaining({ code: 'XUDY0021' }),
        );
        continue;
      }
      const edits = Array.from(pending.finish().edits.values());
      applyEdits(table, edits);
      log.push(...JSON.parse(JSON.stringify(edits)));
      applied += naive.length;

      expect(print(naiveTree(new XNode(table, 0), (id) => oldIds.has(id))), where).toBe(
        print(model),
      );
      expectLinked(table, where);
      expect(unboundNames(table), where).toEqual([]);
      const ids = idsOf(table);
      expect(
        ids.filter((id) => everUsed.has(id) && !oldIds.has(id)),
        where,
      ).toEqual([]);
      ids.forEach((id) => everUsed.add(id));
      expect(
        [...everUsed].filter((id) => rowOfId(table, id) !== ids.indexOf(id)),
        where,
      ).toEqual([]);
    }

    const replayed = decodeTable(snapshot);
    applyEdits(replayed, log);
    expect(dump(replayed), `seed ${seed}`).toBe(dump(table));
    expect(dump(decodeTable(encodeTable(table))), `seed ${seed}`).toBe(dump(table));
  }
  expect(applied).toBeGreaterThan(1000);
});
