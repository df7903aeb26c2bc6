import { tick } from '../../errors/watchdog.js';
import { splitOnWhitespace } from '../../xdm/atomic/lexical.js';
import { checkLength } from '../../xdm/size-limits.js';
import { builtin, contextual, type Builtin } from '../../xquery/plan/builtin.js';
import { analyzeString } from '../regex/analyze.js';
import { compileDivider, compileRegex } from '../regex/regex.js';
import { replaceMatches } from '../regex/replacement.js';

function matches(text = '', pattern: string, flags?: string): boolean {
  const { literal, first, guard } = compileRegex(text, pattern, flags);
  tick(text.length >> 4);
  if (literal !== undefined) return text.includes(literal);
  return guard ? guard.matches(text) : first.test(text);
}

function replace(text = '', pattern: string, replacement: string, flags?: string): string {
  tick(text.length >> 4);
  return replaceMatches(text, compileDivider(text, pattern, flags), replacement);
}

function tokenize(text = '', pattern: string, flags?: string): string[] {
  const { literal, first, groups, guard } = compileDivider(text, pattern, flags);
  if (text === '') return [];
  const pieces = literal === undefined ? text.split(first) : text.split(literal);
  guard?.confirmNoneFrom(text, text.length - pieces[pieces.length - 1].length);
  checkLength(pieces.length);
  tick(pieces.length);
  // `split` puts what each group captured after each token.
  return groups === 0 ? pieces : pieces.filter((_, index) => index % (groups + 1) === 0);
}

export const regexFunctions: Builtin[] = [
  builtin(
    'fn:matches($input as xs:string?, $pattern as xs:string, $flags? as xs:string) as xs:boolean',
    matches,
  ),
  builtin(
    'fn:replace($input as xs:string?, $pattern as xs:string, $replacement as xs:string, $flags? as xs:string) as xs:string',
    replace,
  ),
  builtin('fn:tokenize($input as xs:string?) as xs:string*', splitOnWhitespace),
  builtin(
    'fn:tokenize($input as xs:string?, $pattern as xs:string, $flags? as xs:string) as xs:string*',
    tokenize,
  ),
  contextual(
    'fn:analyze-string($input as xs:string?, $pattern as xs:string, $flags? as xs:string) as element(fn:analyze-string-result)',
    (call, text = '', pattern, flags) =>
      analyzeString(text, compileDivider(text, pattern, flags), call.runtime.writers),
    { constructs: true },
  ),
];
