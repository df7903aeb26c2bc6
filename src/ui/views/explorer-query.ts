import type { Facet } from '../../index.js';

/** What the user asks of one field. A bound that is absent is open. */
export type Condition =
  | { readonly kind: 'equals' | 'contains'; readonly text: string }
  | { readonly kind: 'range'; readonly least?: number; readonly most?: number };

const ESCAPES: Record<string, string> = { '&': '&amp;', "'": "''", '\r': '&#13;' };

function literal(text: string): string {
  return `'${text.replace(/[&'\r]/g, (character) => ESCAPES[character])}'`;
}

function predicateOf({ path, repeats, hasBlanks }: Facet, condition: Condition): string {
  // With several values, one and the same must pass every test.
  const subject = repeats ? '.' : path;
  const onField = (test: string): string => (repeats ? `${path}[${test}]` : test);
  if (condition.kind === 'range') {
    const value = hasBlanks ? `number(${subject})` : subject;
    const tests = [
      condition.least === undefined ? [] : `${value} >= ${condition.least}`,
      condition.most === undefined ? [] : `${value} <= ${condition.most}`,
    ];
    return onField(tests.flat().join(' and '));
  }
  if (condition.kind === 'equals') return `${path} = ${literal(condition.text)}`;
  return onField(`contains(lower-case(${subject}), ${literal(condition.text.toLowerCase())})`);
}

export function writeQuery(
  record: string,
  facets: readonly Facet[],
  conditions: ReadonlyMap<string, Condition>,
): string {
  const predicates = facets.flatMap((facet) => {
    const condition = conditions.get(facet.path);
    return condition ? `[${predicateOf(facet, condition)}]` : [];
  });
  return `//${record}${predicates.join(predicates.length > 1 ? '\n  ' : '')}`;
}
