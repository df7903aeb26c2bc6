/** 4.0's regular expressions: lookaround, word boundaries, named groups, comments and empty matches. */
import {
  analyzeString,
  builtin,
  checkLength,
  compileRegex,
  contextual,
  FunctionItem,
  isNCName,
  LOOKAROUND_FLAG,
  MapBuilder,
  readType,
  replaceMatches,
  stringValueOf,
  tick,
  Untyped,
  XyliteError,
  type Builtin,
  type Call,
  type Item,
  type Sequence,
  type XMap,
} from '../../../interface/index.js';
import { coerce, coercingThroughout } from '../types/coercion.js';
import { NativeFunction } from '../types/native-function.js';
import { GROUP_RECORD, REGEX_RECORD, SEGMENT_RECORD } from '../types/standard-records.js';
import { standard } from './standard.js';

const BOUNDARY = '(?:(?<=\\w)(?!\\w)|(?<!\\w)(?=\\w))';
const REWRITES: Readonly<Partial<Record<string, string>>> = {
  '\\b': BOUNDARY,
  '\\B': `(?!${BOUNDARY})`,
  '\\#': '#',
  '(*positive_lookahead:': '(?=',
  '(*negative_lookahead:': '(?!',
  '(*positive_lookbehind:': '(?<=',
  '(*negative_lookbehind:': '(?<!',
};
const TOKEN = /\\[^]|\(\*[a-z_]+:|\(\?<[^=!>][^>]*>|\(\??|[^]/g;
const MAY_NEED_REWRITING = /\\[bB#]|\(\*|\(\?<[^=!]|#/;

interface Pattern {
  readonly source: string;
  readonly flags: string;
  /** By the number of the group. */
  readonly groupNames: readonly (string | undefined)[];
}

/** The pattern in the syntax of 3.1 with lookaround. */
export function draftPattern(written: string, given = ''): Pattern {
  const flags = given.replaceAll('c', '') + LOOKAROUND_FLAG;
  if (given.includes('q') || !MAY_NEED_REWRITING.test(written))
    return { source: written, flags, groupNames: [] };
  const groupNames: (string | undefined)[] = [undefined];
  let classDepth = 0;
  let inComment = false;
  const source = written.replace(TOKEN, (token) => {
    const isMark = token === '#' && classDepth === 0 && given.includes('c');
    if (isMark) inComment = !inComment;
    if (isMark || inComment) return '';
    if (token === '[' || token === ']') classDepth += token === '[' ? 1 : -1;
    if (classDepth > 0) return token === '\\#' ? '#' : token;
    const name = token.startsWith('(?<') ? token.slice(3, -1) : undefined;
    if (name !== undefined && (!isNCName(name) || groupNames.includes(name))) {
      throw new XyliteError('FORX0002', `'${name}' cannot name a group: it is taken, or no name.`);
    }
    if (token === '(' || name !== undefined) groupNames.push(name);
    return name === undefined ? (REWRITES[token] ?? token) : '(';
  });
  return { source, flags, groupNames };
}

function matchesOf(
  text: string,
  { source, flags }: Pattern,
  withPlaces = false,
): RegExpExecArray[] {
  const { every, guard } = compileRegex(text, source, flags);
  const matches: RegExpExecArray[] = [];
  for (const match of text.matchAll(withPlaces ? new RegExp(every, `${every.flags}d`) : every)) {
    tick();
    checkLength(matches.push(match));
  }
  const last = matches.at(-1);
  if (last?.[0] !== '') guard?.confirmNoneFrom(text, last ? last.index + last[0].length : 0);
  return matches;
}

const mayMatchNothing = (text: string, { source, flags }: Pattern): boolean =>
  /\(\?<?[=!]/.test(source) || compileRegex(text, source, flags).matchesEmpty;

export function matchesByDrafts(call: Call, text: string, { source, flags }: Pattern): Sequence {
  return standard('fn:matches', call, text, source, flags);
}

export function tokenizeByDrafts(call: Call, text: string, pattern: Pattern): Sequence {
  if (!mayMatchNothing(text, pattern))
    return standard('fn:tokenize', call, text, pattern.source, pattern.flags);
  if (text === '') return undefined;
  let end = 0;
  // An empty match at either end makes no token.
  const separators = matchesOf(text, pattern).filter(
    ({ 0: match, index }) => match !== '' || (index > 0 && index < text.length),
  );
  const tokens = separators.map(({ 0: match, index }) => {
    const token = text.slice(end, index);
    end = index + match.length;
    return token;
  });
  return [...tokens, text.slice(end)];
}

/** No string holds it, so it can part a group's number from a digit that follows. */
const NUMBER_END = '\uffff';

function replaceByTemplate(text: string, pattern: Pattern, template: string): string {
  const regex = compileRegex(text, pattern.source, pattern.flags);
  if (!template.includes('$<') || pattern.flags.includes('q'))
    return replaceMatches(text, regex, template);
  const numbered = template.replace(/\\.|\$<([^>]*)>/gs, (token, name?: string) => {
    if (name === undefined) return token;
    const number = pattern.groupNames.indexOf(name);
    if (number < 0) throw new XyliteError('FORX0004', `The pattern has no group '${name}'.`);
    return `$${number}${NUMBER_END}`;
  });
  return replaceMatches(text, regex, numbered).replaceAll(NUMBER_END, '');
}

/** The replacement is a string, or a function of the match and its groups. */
export function replaceByDrafts(
  text: string,
  pattern: Pattern,
  replacement: Item | undefined,
): string {
  tick(text.length >> 4);
  if (!(replacement instanceof FunctionItem)) {
    const template =
      typeof replacement === 'string'
        ? replacement
        : coerce(replacement, readType('xs:string?'), 'The replacement');
    return replaceByTemplate(text, pattern, stringValueOf((template ?? '') as Item));
  }
  const type = coercingThroughout(readType('function(xs:untypedAtomic, item()*) as item()?'));
  const action = coerce(replacement, type, 'The replacement') as FunctionItem;
  let end = 0;
  const parts = matchesOf(text, pattern).map((match) => {
    const groups = new MapBuilder();
    match.forEach((group: string | undefined, number) => {
      if (number > 0 && group !== undefined)
        groups.set(pattern.groupNames[number] ?? number, new Untyped(group));
    });
    const result = action.callTwo(new Untyped(match[0]), groups.build()) as Item | undefined;
    const before = text.slice(end, match.index);
    end = match.index + match[0].length;
    return before + (result === undefined ? '' : stringValueOf(result));
  });
  return parts.join('') + text.slice(end);
}

export function analyzeByDrafts(call: Call, text: string, { source, flags }: Pattern): Sequence {
  return analyzeString(text, compileRegex(text, source, flags), call.runtime.writers);
}

function matchingSegments(text: string, pattern: Pattern): XMap[] {
  let [offset, position] = [0, 1];
  /** Counts code points from the last match on, or back from it. */
  const positionAt = (index: number): number =>
    index < offset
      ? position - [...text.slice(index, offset)].length
      : position + [...text.slice(offset, index)].length;
  return matchesOf(text, pattern, true).map((match) => {
    [offset, position] = [match.index, positionAt(match.index)];
    const groups = new MapBuilder();
    match.indices?.forEach((span: [number, number] | undefined, number) => {
      const name = pattern.groupNames[number];
      if (number > 0 && span)
        groups.set(
          name ?? number,
          GROUP_RECORD.of(match[number], positionAt(span[0]), number, name),
        );
    });
    return SEGMENT_RECORD.of(match[0], position, groups.build());
  });
}

function compiledRegex(call: Call, written: string, flags = ''): XMap {
  const pattern = draftPattern(written, flags);
  compileRegex('', pattern.source, pattern.flags);
  const method = (rest: string, apply: (text: string, more: Sequence) => Sequence): FunctionItem =>
    NativeFunction.of(`function(xs:string${rest}`, (text, more) =>
      apply(stringValueOf(text as Item), more),
    );
  return REGEX_RECORD.of(
    written,
    flags,
    method(') as xs:boolean', (text) => matchesByDrafts(call, text, pattern)),
    method(') as xs:string*', (text) => tokenizeByDrafts(call, text, pattern)),
    method(', item()?) as xs:string', (text, replacement) =>
      replaceByDrafts(text, pattern, replacement as Item | undefined),
    ),
    method(') as element()', (text) => analyzeByDrafts(call, text, pattern)),
    method(') as map(*)*', (text) => matchingSegments(text, pattern)),
  );
}

export const draftRegexFunctions: Builtin[] = [
  builtin(
    'fn:matching-segments($value as xs:string?, $pattern as xs:string, $flags? as xs:string?) as map(*)*',
    (text = '', pattern, flags) => matchingSegments(text, draftPattern(pattern, flags)),
  ),
  contextual('fn:regex($pattern as xs:string, $flags? as xs:string?) as map(*)', compiledRegex),
];
