import {
  ATTRIBUTE,
  ELEMENT,
  names,
  tick,
  type NameId,
  type NodeKey,
} from '../../interface/index.js';
import { hasChildElements, isProse, labelOf, stepOf, type Forest } from '../results/extension.js';
import { Field } from './field.js';

const MAX_FIELDS = 48;
/** How far below a record its fields may lie: `address/city` is two steps. */
const MAX_STEPS = 2;

/** The rows of a table, which may be the items of a result as well as stored elements. */
export interface Rows {
  readonly length: number;
  readonly fields: readonly Field[];
  /** The record's node, if it is in the database. */
  keyOf(record: number): NodeKey | undefined;
}

/** All the nodes that one relative path reaches from the records. */
class Branch {
  readonly records: number[] = [];
  readonly keys: NodeKey[] = [];
  readonly branches = new Map<NameId, Branch>();
  /** Whether some node here is a container of elements, whose text would mean little. */
  isContainer = false;

  constructor(
    readonly path: string,
    readonly label: string,
  ) {}

  get repeats(): boolean {
    return this.records.some((record, index) => record === this.records[index - 1]);
  }

  branch(id: NameId): Branch {
    let branch = this.branches.get(id);
    if (!branch) {
      const name = names.get(id);
      branch =
        this.path === '.'
          ? new Branch(stepOf(name), labelOf(name))
          : new Branch(`${this.path}/${stepOf(name)}`, `${this.label}/${labelOf(name)}`);
      this.branches.set(id, branch);
    }
    return branch;
  }
}

/** Elements as records, with the attributes and simple descendants that they have as fields. */
export class Records implements Rows {
  readonly fields: readonly Field[];
  readonly #forest: Forest;

  constructor(
    forest: Forest,
    readonly keys: readonly NodeKey[],
  ) {
    this.#forest = forest;
    const top = new Branch('.', 'text');
    keys.forEach((key, record) => this.#collect(top, record, key, 0));
    const fields = this.#fieldsOf(top);
    const fullest = new Set(
      fields
        .toSorted((a, b) => b.occurrences.records.length - a.occurrences.records.length)
        .slice(0, MAX_FIELDS),
    );
    this.fields = fields.filter((field) => fullest.has(field));
  }

  get length(): number {
    return this.keys.length;
  }

  keyOf(record: number): NodeKey {
    return this.keys[record];
  }

  #collect(branch: Branch, record: number, key: NodeKey, steps: number): void {
    tick();
    branch.records.push(record);
    branch.keys.push(key);
    const { table, pre } = this.#forest.node(key);
    const isContainer = hasChildElements(table, pre) && !isProse(table, pre);
    branch.isContainer ||= isContainer;
    if (steps === MAX_STEPS) return;
    for (let row = pre + 1; row < table.end(pre); row = table.end(row)) {
      const kind = table.kind[row];
      if (kind === ATTRIBUTE || (kind === ELEMENT && (isContainer || steps === 0))) {
        this.#collect(branch.branch(table.name[row]), record, key + row - pre, steps + 1);
      }
    }
  }

  #fieldsOf(branch: Branch): Field[] {
    const { path, label, records, keys } = branch;
    const values = branch.isContainer ? [] : keys.map((key) => this.#textOf(key));
    const hasText = values.some((value) => value.trim() !== '');
    const own = hasText ? [new Field(path, label, { records, keys, values })] : [];
    if (branch.repeats) return hasText ? own : [this.#countOf(branch)];
    return own.concat([...branch.branches.values()].flatMap((inner) => this.#fieldsOf(inner)));
  }

  #textOf(key: NodeKey): string {
    tick();
    return this.#forest.node(key).stringValue();
  }

  #countOf({ path, label, records }: Branch): Field {
    const counts = new Array<number>(this.length).fill(0);
    for (const record of records) counts[record]++;
    return new Field(`count(${path})`, `count(${label})`, {
      records: [...counts.keys()],
      keys: counts.map(() => -1),
      values: counts.map(String),
    });
  }
}
