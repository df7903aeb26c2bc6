import { describe, expect, test } from 'vitest';
import { parseXmlDocument } from '../../../src/formats/xml/parse.js';
import { applyEdits } from '../../../src/table/apply-edits.js';
import { MAX_CHUNK_BYTES } from '../../../src/table/byte-chunks.js';
import { EditWriter } from '../../../src/table/edit-writer.js';
import { TEXT } from '../../../src/table/kinds.js';
import { TEXT_NAME } from '../../../src/table/names.js';
import { nodeId, numberNodes, rowOfId } from '../../../src/table/node-ids.js';
import type { NodeTable, TreeInfo } from '../../../src/table/node-table.js';
import { decodeTable, encodeTable } from '../../../src/table/snapshot.js';
import { TableBuilder } from '../../../src/table/table-builder.js';
import type { PackedText } from '../../../src/table/text-store.js';
import {
  appendTrees,
  cloneTable,
  emptyTable,
  removeTrees,
  rootsOf,
} from '../../../src/table/tree-edits.js';
import { randomElement } from '../../support/random-xml.js';
import { Seeded, seeds } from '../../support/seeded.js';
import { dump, expectLinked } from './inspect.js';

const parse = (xml: string) => parseXmlDocument(xml).table;

function replaceTree(table: NodeTable, root: number, source: NodeTable) {
  const writer = new EditWriter(table);
  writer.addTrees(source);
  writer.splice(-1, root, table.size[root]);
  return writer.finish();
}

function setTreeInfo(table: NodeTable, root: number, tree: TreeInfo) {
  const writer = new EditWriter(table);
  writer.change({ at: root, tree });
  return writer.finish();
}

const valuesOf = (table: NodeTable) => rootsOf(table).map((root) => table.stringValue(root));

function textTable(values: string[]): NodeTable {
  const builder = new TableBuilder();
  for (const value of values) builder.leaf(TEXT, TEXT_NAME, value);
  return builder.finish();
}

function setValue(table: NodeTable, at: number, value: string): void {
  const writer = new EditWriter(table);
  writer.change({ at, value });
  applyEdits(table, [writer.finish()]);
}

describe('a table that documents share', () => {
  test('keeps the ids, namespaces and DOCTYPEs of the others when one comes or goes', () => {
    const table = emptyTable();
    const sources = ['<a>1</a>', '<b xmlns="urn:b">2</b>', '<!DOCTYPE c><c xmlns="urn:c">3</c>'];
    applyEdits(table, [{ ...appendTrees(table, sources.map(parse)), firstId: 100 }]);
    applyEdits(table, [removeTrees(table, [0])]);
    applyEdits(table, [replaceTree(table, 0, parse('<d><e/>4</d>'))]);
    applyEdits(table, [setTreeInfo(table, 0, { baseUri: 'urn:base' })]);

    expectLinked(table);
    expect(valuesOf(table)).toEqual(['4', '3']);
    expect(rootsOf(table).map((root) => nodeId(table, root))).toEqual([109, 106]);
    expect([100, 103, 107].map((id) => rowOfId(table, id))).toEqual([-1, -1, 5]);
    expect(table.namespaces.rows).toEqual([5]);
    expect([table.trees.get(0)?.baseUri, table.trees.get(4)?.doctype]).toEqual([
      'urn:base',
      '<!DOCTYPE c>',
    ]);
  });

  test('can be emptied and filled again, without using an id twice', () => {
    const table = parse('<a>1</a>');
    applyEdits(table, [removeTrees(table, [0])]);
    const reopened = decodeTable(encodeTable(table));
    applyEdits(reopened, [appendTrees(reopened, [parse('<b>2</b>')])]);
    expect([valuesOf(reopened), nodeId(reopened, 0), rowOfId(reopened, 0)]).toEqual([['2'], 3, -1]);
  });

  test('is the same whether its log is applied entry by entry or all at once', () => {
    for (const seed of seeds(100)) {
      const random = new Seeded(seed);
      const table = parse('<first/>');
      const replayed = cloneTable(table);
      const log = random.some(5, 30, () => {
        const source = parse(`<!DOCTYPE a>${randomElement(random, 1, true)}`);
        const root = random.pick(rootsOf(table));
        const edits = [appendTrees(table, [source, source])];
        if (root !== undefined) {
          edits.push(removeTrees(table, [root]), replaceTree(table, root, source));
          edits.push(setTreeInfo(table, root, { baseUri: `urn:${root}` }));
        }
        const edit = { ...random.pick(edits), firstId: (table.ids?.next ?? 2) + random.below(3) };
        applyEdits(table, [edit]);
        return edit;
      });
      applyEdits(replayed, log);
      expect([dump(replayed), replayed.ids?.next], `seed ${seed}`).toEqual([
        dump(table),
        table.ids?.next,
      ]);
    }
  });

  test('does not collect a chunk of text or a run of ids for each document', () => {
    const table = emptyTable();
    const source = parse('<a>some text</a>');
    for (let count = 0; count < 2000; count++) applyEdits(table, [appendTrees(table, [source])]);
    expect((table.text as PackedText).chunks.length).toBeLessThan(10);
    expect(table.ids?.starts).toEqual([0]);
  });
});

describe('an edit', () => {
  test.each([
    ['for a table of another length', { tableLength: 9 }],
    ['beyond its parent', { steps: [{ at: 2, parent: 1, removed: 5, inserted: 0 }] }],
    ['with steps out of order', { steps: [{ at: 2, value: 'x' }, { at: 1 }] }],
    [
      'without the rows that it inserts',
      { steps: [{ at: 2, parent: 1, removed: 0, inserted: 1 }] },
    ],
  ])('%s is refused and changes nothing', (_, fault) => {
    const table = parse('<a>1</a>');
    const before = dump(table);
    const edit = { ...setTreeInfo(table, 0, {}), ...fault };
    expect(() => applyEdits(table, [edit])).toThrow(
      expect.objectContaining({ code: 'xylite:damaged' }),
    );
    expect([dump(table), table.version]).toEqual([before, 0]);
  });

  test('leaves a clone as it was', () => {
    const table = parse('<a>1</a>');
    numberNodes(table, 7);
    const before = dump(table);
    const clone = cloneTable(table);
    applyEdits(table, [replaceTree(table, 0, parse('<b><c/></b>'))]);
    expect(dump(clone)).toBe(before);
  });

  test('of a large table leaves the longer side where it is', () => {
    const table = textTable(Array.from({ length: 70_000 }, () => 'old'));
    const insertAt = (at: number): void => {
      const writer = new EditWriter(table);
      writer.addRow(TEXT_NAME, 'new');
      writer.splice(-1, at, 0);
      applyEdits(table, [writer.finish()]);
    };
    const placeOf = (pre: number) => [table.kind.byteOffset + pre, table.textStart[pre]];
    // The first makes room before the start.
    insertAt(10);
    const place = placeOf(35_000);
    insertAt(10);
    insertAt(69_000);
    expect(placeOf(35_001)).toEqual(place);
  });

  test('of a large table keeps every row, whichever side moves', () => {
    for (const seed of seeds(4)) {
      const random = new Seeded(seed);
      let values = Array.from({ length: 67_000 }, (_, index) => String(index));
      const table = textTable(values);
      for (let count = 0; count < 40; count++) {
        const writer = new EditWriter(table);
        const parts: string[][] = [];
        const reach = random.pick([50, 5000, values.length >> 1]);
        let kept = 0;
        for (let steps = 1 + random.below(3); steps > 0; steps--) {
          const at = Math.min(kept + random.below(reach), values.length);
          const removed = Math.min(random.pick([0, 0, 1, 700]), values.length - at);
          const added = Array.from({ length: random.pick([0, 1, 3, 400]) }, () => `new${count}`);
          for (const value of added) writer.addRow(TEXT_NAME, value);
          writer.splice(-1, at, removed);
          parts.push(values.slice(kept, at), added);
          kept = at + removed;
        }
        values = ([] as string[]).concat(...parts, values.slice(kept));
        applyEdits(table, [writer.finish()]);
      }
      expectLinked(table);
      for (const each of [table, cloneTable(table), decodeTable(encodeTable(table))]) {
        expect(valuesOf(each).join() === values.join(), `seed ${seed}`).toBe(true);
      }
    }
  });

  test('keeps every value whole across chunks of text', () => {
    const random = new Seeded(1);
    const randomValue = () =>
      String(random.below(1000)).repeat(random.pick([0, 1, 500, 9000, 40_000]));
    const values = random.some(60, 60, randomValue);
    const table = textTable(values);
    for (let count = 0; count < 300; count++) {
      const at = random.below(values.length);
      values[at] = randomValue();
      setValue(table, at, values[at]);
    }
    expect(valuesOf(table)).toEqual(values);
  });
});

describe('a snapshot', () => {
  test('keeps a leading U+FEFF and a lone surrogate', () => {
    for (const value of ['\uFEFFa', 'a\uD800', '😀€']) {
      expect(valuesOf(decodeTable(encodeTable(textTable([value]))))).toEqual([value]);
    }
  });

  test('cuts a huge value into bounded buffers', () => {
    const values = ['a', '€'.repeat(3_000_001), 'b'];
    const chunks = encodeTable(textTable(values));
    expect(Math.max(...chunks.map((chunk) => chunk.byteLength))).toBe(MAX_CHUNK_BYTES);
    expect(valuesOf(decodeTable(chunks)).join('|') === values.join('|')).toBe(true);
    expect(() => decodeTable(chunks.slice(0, 2))).toThrow(
      expect.objectContaining({ code: 'xylite:damaged' }),
    );
  });
});
