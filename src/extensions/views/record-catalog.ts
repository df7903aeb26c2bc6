import {
  ATTRIBUTE,
  ELEMENT,
  names,
  tick,
  type NameId,
  type NodeKey,
  type RecordType,
  type RecordTypes,
} from '../../interface/index.js';
import { stepOf, type Forest, type Scene } from '../results/extension.js';
import { onceForEach } from './once-for-each.js';
import { Records } from './records.js';

const MAX_TYPES = 200;

interface Tally {
  count: number;
  /** The names of its attributes and child elements. */
  readonly fields: Set<NameId>;
}

/** The element names in some subtrees, ranked by how good a table their elements would make. */
export class RecordCatalog {
  readonly #forest: Forest;
  readonly #tallies = new Map<NameId, Tally>();
  readonly #types: RecordType[];
  readonly #records = new Map<string, Records>();

  constructor(
    forest: Forest,
    readonly roots: readonly NodeKey[],
  ) {
    this.#forest = forest;
    for (const root of roots) this.#count(root);
    this.#types = this.#rank();
  }

  /** The records that were asked for; else those that `near` is or lies in; else the best. */
  choose(wanted: string | undefined, near?: NodeKey): RecordTypes & { rows?: Records } {
    const candidates = [wanted, near === undefined ? undefined : this.#stepAround(near)];
    const known = (step?: string): boolean => this.#types.some((type) => type.step === step);
    const record = candidates.find(known) ?? this.#types.at(0)?.step;
    const records = this.#types.toSorted((left, right) => left.label.localeCompare(right.label));
    return { records, record, rows: record === undefined ? undefined : this.#recordsOf(record) };
  }

  #count(root: NodeKey): void {
    const { table, pre } = this.#forest.node(root);
    const { kind, name, parentDistance } = table;
    const tallies = this.#tallies;
    for (let row = pre, end = table.end(pre); row < end; row++) {
      if (kind[row] !== ELEMENT && kind[row] !== ATTRIBUTE) continue;
      tick();
      if (row > pre) tallies.get(name[row - parentDistance[row]])?.fields.add(name[row]);
      if (kind[row] === ATTRIBUTE) continue;
      const tally = tallies.get(name[row]);
      if (tally) tally.count++;
      else tallies.set(name[row], { count: 1, fields: new Set() });
    }
  }

  #rank(): RecordType[] {
    const byStep = new Map<string, RecordType & { score: number }>();
    for (const [id, { count, fields }] of this.#tallies) {
      const step = stepOf(names.get(id));
      const total = count + (byStep.get(step)?.count ?? 0);
      const score = (fields.size + 0.1) * Math.log2(total + 0.1);
      byStep.set(step, { step, label: names.get(id).lexical, count: total, score });
    }
    return [...byStep.values()]
      .sort((left, right) => right.score - left.score)
      .slice(0, MAX_TYPES)
      .map(({ step, label, count }) => ({ step, label, count }));
  }

  #stepAround(key: NodeKey): string | undefined {
    for (let current = key; current >= 0; current = this.#forest.parent(current)) {
      const { table, pre, name } = this.#forest.node(current);
      const tally = this.#tallies.get(table.name[pre]);
      if (tally && tally.count > 1 && tally.fields.size > 2) return stepOf(name);
    }
    return undefined;
  }

  #recordsOf(step: string): Records {
    let records = this.#records.get(step);
    if (!records) {
      records = new Records(this.#forest, this.#find(step));
      this.#records.set(step, records);
    }
    return records;
  }

  #find(step: string): NodeKey[] {
    const wanted = new Uint8Array(names.size);
    for (const id of this.#tallies.keys()) wanted[id] = Number(stepOf(names.get(id)) === step);
    const keys = [];
    for (const root of this.roots) {
      const { table, pre } = this.#forest.node(root);
      tick(table.size[pre]);
      for (let row = pre, end = table.end(pre); row < end; row++) {
        if (wanted[table.name[row]] === 1) keys.push(root + row - pre);
      }
    }
    return keys;
  }
}

/** The record types of the whole database. */
export const allRecords = onceForEach(
  ({ forest }: Scene) => new RecordCatalog(forest, forest.roots),
);

const lastScoped = new WeakMap<Scene, RecordCatalog>();

/** The record types of what the views are limited to. */
export function recordsInScope(scene: Scene): RecordCatalog {
  const { roots, isWhole } = scene.scope;
  if (isWhole) return allRecords(scene);
  const last = lastScoped.get(scene);
  const catalog = last?.roots === roots ? last : new RecordCatalog(scene.forest, roots);
  lastScoped.set(scene, catalog);
  return catalog;
}
