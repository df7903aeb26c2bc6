import type { Seeded } from '../../../support/seeded.js';
import { GRAMMAR } from './grammar.js';

export interface Part {
  kind: string;
  template: string;
  parts: Part[];
}

const HOLE = /«(\w+)»/g;
/** The kinds that can contain themselves. */
const NESTING = /«(value|nodes|boolean|predicate|step|join|clauses|strings?|integer)»/;

function holesOf(template: string): string[] {
  return Array.from(template.matchAll(HOLE), ([, kind]) => kind);
}

export function randomPart(random: Seeded, kind: string, depth: number): Part {
  const flat = GRAMMAR[kind].filter((template) => !NESTING.test(template));
  const template = random.pick(depth > 0 || flat.length === 0 ? GRAMMAR[kind] : flat);
  return {
    kind,
    template,
    parts: holesOf(template).map((hole) => randomPart(random, hole, depth - 1)),
  };
}

export function textOf({ template, parts }: Part): string {
  let next = 0;
  return template.replace(HOLE, () => textOf(parts[next++]));
}

function simplest(kind: string): Part {
  const [template] = GRAMMAR[kind];
  return { kind, template, parts: holesOf(template).map(simplest) };
}

function descendants(part: Part): Part[] {
  return part.parts.flatMap((child) => [child, ...descendants(child)]);
}

function* variants(part: Part): Generator<Part> {
  const isExpression = ({ kind }: Part) => /^(nodes|boolean|strings?|integer)$/.test(kind);
  yield simplest(part.kind);
  yield* descendants(part).filter(
    (inner) => inner.kind === part.kind || (part.kind === 'value' && isExpression(inner)),
  );
  for (const [index, child] of part.parts.entries()) {
    for (const variant of variants(child))
      yield { ...part, parts: part.parts.with(index, variant) };
  }
}

/** The shortest query that simplifying `part` leads to, and that still `fails`. */
export function shrink(part: Part, fails: (query: string) => boolean): string {
  const text = textOf(part);
  for (const variant of variants(part)) {
    const shorter = textOf(variant);
    if (shorter.length < text.length && fails(shorter)) return shrink(variant, fails);
  }
  return text;
}
