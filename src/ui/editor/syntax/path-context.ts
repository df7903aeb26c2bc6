/** Follows the steps before a place in a query through the paths that a database has. */
import type { NamePath } from '../../../index.js';
import type { Level } from './surroundings.js';
import { endsOperand, type Part } from './tokens.js';

/** Indexes of paths; `undefined` where the text does not tell what the nodes are. */
type Nodes = ReadonlySet<number> | undefined;

const DOCUMENT = -1;
const DOCUMENTS: Nodes = new Set([DOCUMENT]);
const GIVES_DOCUMENTS = /^(fn:)?(doc|collection|root)$|^db:(open|get)$/;
const KEEPS_NODES = /^(fn:)?(head|tail|foot|reverse|subsequence|sort|exactly-one|outermost)$/;
/** The words that end the expression which a variable is bound to. */
const AFTER_BINDING = /^([,;]|for|let|where|order|stable|group|count|return|satisfies|while)$/;

const isSlash = (part: Part | undefined): boolean => part?.text === '/' || part?.text === '//';
const upTo = (level: Level, end: number): Level => ({
  ...level,
  before: level.before.slice(0, end),
});

export class PathContext {
  constructor(
    readonly paths: readonly NamePath[],
    readonly namespaces: ReadonlyMap<string, string>,
  ) {}

  /** The names that a step at the end of the level can find, if the text tells. */
  candidates(level: Level): NamePath[] | undefined {
    const nodes = this.#reachedFrom(level);
    return nodes && [...nodes].flatMap((index) => this.paths[index] ?? []);
  }

  /** What is on the axis of a step whose node test comes next. */
  #reachedFrom(level: Level): Nodes {
    const { before } = level;
    const last = before.at(-1)?.text;
    if (last === '@') return this.#along('attribute', this.#focus(upTo(level, -1)));
    if (last === '::') return this.#along(before.at(-2)?.text ?? '', this.#focus(upTo(level, -2)));
    return this.#along('child', this.#focus(level));
  }

  /** The context nodes of a step that comes next. */
  #focus(level: Level): Nodes {
    const { before, outer, group } = level;
    const last = before.at(-1);
    if (isSlash(last) || last?.text === '!') {
      const isRelative = endsOperand(before, before.length - 2);
      const nodes = isRelative ? this.#value(upTo(level, -1)) : DOCUMENTS;
      return last?.text === '//' ? this.#along('descendant-or-self', nodes) : nodes;
    }
    if (!outer) return DOCUMENTS;
    const isPredicate = group?.text === '[' && endsOperand(outer.before, outer.before.length - 1);
    if (isPredicate) return this.#value(outer);
    const isCall = group?.text === '(' && outer.before.at(-1)?.kind === 'name';
    return this.#focus(isCall ? upTo(outer, -1) : outer);
  }

  /** The nodes of the expression that the level ends with. */
  #value(level: Level): Nodes {
    const last = level.before.at(-1);
    const rest = upTo(level, -1);
    if (last?.kind === 'variable') return this.#bound(last.text, rest);
    if (last?.text === '.') return this.#focus(rest);
    if (last?.text === '..') return this.#along('parent', this.#focus(rest));
    if (last?.kind === 'name' || last?.text === '*') {
      return this.#named(last.text, this.#reachedFrom(rest));
    }
    if (last?.kind !== 'group' || last.text === '{') return undefined;
    if (last.text === '[') return this.#value(rest);
    const isCall =
      rest.before.at(-1)?.kind === 'name' && endsOperand(rest.before, rest.before.length - 1);
    const name = isCall ? rest.before.at(-1)!.text : '';
    if (GIVES_DOCUMENTS.test(name)) return DOCUMENTS;
    if (name === 'node') return this.#reachedFrom(upTo(rest, -1));
    if (isCall && !KEEPS_NODES.test(name)) return undefined;
    const inner = { before: last.parts, outer: rest, group: last };
    const ends = last.parts.flatMap(({ text }, index) =>
      /^([,|]|union)$/.test(text) ? index : [],
    );
    const operands = [...ends, last.parts.length].map((end) => this.#value(upTo(inner, end)));
    if (isCall) return operands[0];
    return operands.every(Boolean) ? new Set(operands.flatMap((nodes) => [...nodes!])) : undefined;
  }

  #bound(variable: string, from: Level): Nodes {
    for (let level: Level | undefined = from; level; level = level.outer) {
      const { before } = level;
      for (let index = before.length - 1; index >= 0; index--) {
        if (before[index].text !== variable) continue;
        const end = before.findIndex(
          ({ text }, at) => at > index && AFTER_BINDING.test(text) && endsOperand(before, at - 1),
        );
        const binding = before.slice(index + 1, end).map(({ text }) => text);
        if (end >= 0 && /^(in|:=|at|as)$/.test(binding[0])) return this.#value(upTo(level, end));
      }
    }
    return undefined;
  }

  #named(test: string, nodes: Nodes): Nodes {
    const [, braced, prefix = '', local] = /^(?:Q\{(.*)\}|(.*):)?(.*)$/.exec(test) ?? [];
    const matches = (path: NamePath | undefined): boolean => {
      if (!path || (local !== '*' && local !== path.local)) return false;
      if (braced !== undefined) return braced === path.uri;
      // A name in the wrong namespace still shows which element is meant.
      return prefix === '' || (this.namespaces.get(prefix) ?? path.uri) === path.uri;
    };
    // After an unknown start, a name alone says much.
    const among = nodes ?? this.paths.keys();
    return new Set([...among].filter((index) => matches(this.paths[index])));
  }

  #along(axis: string, nodes: Nodes): Nodes {
    if (!nodes || axis === 'self') return nodes;
    const { paths } = this;
    const parents = (of: Iterable<number>): number[] =>
      [...of].flatMap((index) => paths[index]?.parent ?? []);
    const found = new Set(axis.endsWith('-or-self') ? nodes : []);
    if (axis === 'parent') return new Set(parents(nodes));
    if (axis.startsWith('ancestor')) {
      for (const index of parents(nodes)) found.add(index);
      for (const index of found) if (index !== DOCUMENT) found.add(paths[index].parent);
      return found;
    }
    if (axis.includes('-sibling')) return this.#along('child', new Set(parents(nodes)));
    if (!/^(child|attribute|descendant)/.test(axis)) return undefined;
    paths.forEach(({ parent, isAttribute }, index) => {
      const isBelow = nodes.has(parent) || (axis.startsWith('descendant') && found.has(parent));
      if (isBelow && isAttribute === (axis === 'attribute')) found.add(index);
    });
    return found;
  }
}
