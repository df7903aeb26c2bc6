import { isNCName } from '../../interface/index.js';

/**
 * The XQuery for a search of `FIND`. It finds the elements that match all terms, and those named
 * like one: `word` and `"a phrase"` in their text, `=exact`, `~fuzzy`, and `@word` and `@=exact` in
 * their attributes. A search that starts with a slash is a path already.
 */
export function keywordQuery(search: string): string {
  if (search.startsWith('/')) return search;
  const alternatives: string[] = [];
  let predicates = '';
  for (const [, sign = '', phrase, word] of search.matchAll(
    /(@=|[@=~])?(?:"([^"]*)"?|([^\s"]+))/g,
  )) {
    const term = (phrase as string | undefined) ?? word;
    if (term === '') continue;
    const literal = `"${term.replaceAll('&', '&amp;')}"`;
    const subject = sign.startsWith('@') ? '@*' : 'text()';
    const test = sign.endsWith('=') ? '=' : 'contains text';
    predicates += `[${subject} ${test} ${literal}${sign === '~' ? ' using fuzzy' : ''}]`;
    if (sign === '' && isNCName(term)) alternatives.push(`//*:${term}`);
    if (sign === '@' && isNCName(term)) alternatives.push(`//@${term}`);
  }
  return predicates === '' ? '.' : [...alternatives, `//*${predicates}`].join(' | ');
}
