import type { FileLayout, JsonOptions } from '../../interface/index.js';

/** How a JSON file was written. It is stored, so its meaning never changes. */
export interface JsonLayout extends FileLayout {
  /** One level. Absent if the file is not indented. */
  readonly indentation?: string;
  /** With their spaces. The comma is that between members on one line. */
  readonly colon?: string;
  readonly comma?: string;
  /**
   * In an indented file, the arrays and objects that stand on one line, by `placeOf`. The value is
   * the space inside their brackets.
   */
  readonly inline?: Readonly<Record<string, string>>;
  readonly escapesSlashes?: boolean;
  /** The case of the digits, if all characters beyond ASCII are escaped. */
  readonly escapesUnicode?: 'lower' | 'upper';
  /** Which of `<`, `>`, `&` and `'` are escaped, as some libraries do for the sake of HTML. */
  readonly escapedMarkup?: string;
}

/** `key` has its quotes, and is empty in an array. */
export function placeOf(depth: number, key: string, bracket: string): string {
  return `${depth}${key}${bracket}`;
}

/** Enough for the spacing, at little cost to a small file. */
const SPACING_SAMPLE = 2048;
const STRINGS = /"(?:[^"\\\n]|\\.)*"/g;
const OPENING_LINE = /^([ \t]+)(?:("(?:[^"\\\n]|\\.)*") ?: ?)?([[{])( ?)([^\s\]}]|\r?$)/gm;

/** Judged by `head`, the start of the file. */
export function jsonLayout(head: string, options: JsonOptions): JsonLayout {
  const { format, lax, liberal, merge, strings, escape, lines } = options;
  const skeleton = head.slice(0, SPACING_SAMPLE).replace(STRINGS, '_').replace(/".*/s, '');
  const indentation = lines ? undefined : /[[{]\s*[\r\n]([ \t]*)[^\s\]}]/.exec(skeleton)?.[1];
  const colon = /_( ?: ?)/.exec(skeleton)?.[1];
  const comma = /(, ?)\S/.exec(skeleton)?.[1] ?? (colon?.endsWith(' ') ? ', ' : undefined);
  return {
    options: { format, lax, liberal, merge, strings, escape, lines },
    indentation,
    colon,
    comma,
    inline: indentation ? inlinePlaces(head, indentation) : undefined,
    ...(head.includes('\\') && escapesOf(head.replaceAll('\\\\', ''))),
  };
}

function inlinePlaces(head: string, indentation: string): JsonLayout['inline'] {
  if (!/[[{] ?[^\s\]}]/.test(head)) return undefined;
  const inline = new Map<string, string>();
  const broken = new Set<string>();
  for (const [, indent, key = '', bracket, padding, first] of head.matchAll(OPENING_LINE)) {
    const place = placeOf(indent.length / indentation.length, key, bracket);
    if (first.trim() === '') broken.add(place);
    else inline.set(place, padding);
  }
  for (const place of broken) inline.delete(place);
  return inline.size > 0 ? Object.fromEntries(inline) : undefined;
}

function escapesOf(text: string): JsonLayout {
  const escapesAll = /\\u(?!00[0-7])/.test(text) && !/[^\0-\x7f]/.test(text);
  const digits = /\\u\d{0,3}[A-F]/.test(text) ? 'upper' : 'lower';
  const escapedMarkup = ['<', '>', '&', "'"].filter(
    (each) =>
      !text.includes(each) &&
      new RegExp(`\\\\u00${each.charCodeAt(0).toString(16)}`, 'i').test(text),
  );
  return {
    escapesSlashes: (text.includes('\\/') && !/[^\\]\//.test(text)) || undefined,
    escapesUnicode: escapesAll ? digits : undefined,
    escapedMarkup: escapedMarkup.join('') || undefined,
  };
}
