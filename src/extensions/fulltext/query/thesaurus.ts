import { ELEMENT, tick, XNode, type ThesaurusReference } from '../../../interface/index.js';
import type { Normalizer } from '../indexing/normalizer.js';
import { tokenize } from '../indexing/tokenizer.js';

interface Link {
  readonly term: string;
  /** In upper case. */
  readonly relationship: string;
}

/** The relationships of ISO 2788 that imply one in the other direction. */
const INVERSES: ReadonlyMap<string, string> = new Map(
  [
    ['NT', 'BT'],
    ['NTG', 'BTG'],
    ['NTP', 'BTP'],
    ['USE', 'UF'],
    ['RT', 'RT'],
  ].flatMap(([first, second]) => [[first, second] as const, [second, first] as const]),
);

/** In the W3C's format: `<entry><term/><synonym><term/><relationship/></synonym></entry>`. */
export class Thesaurus {
  readonly #links = new Map<string, Link[]>();

  constructor(
    { table, pre }: XNode,
    private readonly normalize: Normalizer,
  ) {
    const termsByRow = new Map<number, string>();
    for (let row = pre; row < table.end(pre); row++) {
      tick();
      const node = new XNode(table, row);
      if (node.kind !== ELEMENT || !['entry', 'synonym'].includes(node.name.local)) continue;
      const term = childText(node, 'term');
      termsByRow.set(row, term);
      const owner = termsByRow.get(table.parent(row));
      if (owner === undefined) continue;
      const relationship = childText(node, 'relationship').toUpperCase();
      this.#link(owner, { term, relationship });
      const inverse = INVERSES.get(relationship);
      if (inverse) this.#link(term, { term: owner, relationship: inverse });
    }
  }

  /** The terms that are between `minLevel` and `maxLevel` links away, nearest first. */
  related(tokens: readonly string[], reference: ThesaurusReference): string[] {
    const { minLevel = 1, maxLevel = Infinity } = reference;
    const wanted = reference.relationship?.toUpperCase();
    const found = [];
    // A map visits the entries that are added while it is iterated.
    const levels = new Map([[this.#key(tokens), 0]]);
    for (const [key, level] of levels) {
      if (level >= maxLevel) break;
      for (const { term, relationship } of this.#links.get(key) ?? []) {
        tick();
        const next = this.#key(tokenize(term));
        if (levels.has(next) || (wanted && wanted !== relationship)) continue;
        levels.set(next, level + 1);
        if (level + 1 >= minLevel) found.push(term);
      }
    }
    return found;
  }

  #link(from: string, link: Link): void {
    const key = this.#key(tokenize(from));
    const links = this.#links.get(key) ?? [];
    links.push(link);
    this.#links.set(key, links);
  }

  #key(tokens: readonly string[]): string {
    return tokens.map(this.normalize).join(' ');
  }
}

function childText(parent: XNode, name: string): string {
  const child = parent.children().find((each) => each.name.local === name);
  return child?.stringValue().trim() ?? '';
}
