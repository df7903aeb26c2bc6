import { HEAD_LENGTH, normalizeLineEnds, type FileLayout } from '../../interface/index.js';
import loadParse5 from './parse5.deferred.js';

/** What HTML's parser drops or moves. It is stored, so its meaning never changes. */
export interface HtmlLayout extends FileLayout {
  readonly doctype?: string;
  /** How many comments stand before the DOCTYPE. */
  readonly doctypeAt?: number;
  /** The whitespace after each part of the prolog, and after `<html>`, `</body>` and `</html>`. */
  readonly afterProlog?: string;
  readonly afterRootStart?: string;
  readonly afterBody?: string;
  readonly afterRoot?: string;
  /** Those of `html`, `head`, `body` and `tbody` that the parser added. */
  readonly implied?: readonly string[];
  /** The `xmlns` attributes of the first `html`, `svg` and `math`, which the parser drops. */
  readonly declarations?: Readonly<Record<string, string>>;
  /** How `<br>` ends, unless with `>`. */
  readonly voidEnd?: string;
  /** Whether an empty attribute has `=""`. */
  readonly spellsEmptyValues?: boolean;
  /** Characters, with the references that they were written as. */
  readonly references?: readonly (readonly [character: string, reference: string])[];
  /** The names that were mended for XML, each with what it was. */
  readonly names?: readonly (readonly [mended: string, written: string])[];
}

export class MendedNames {
  /** Empty where several names have become one, so that it cannot be undone. */
  readonly #written = new Map<string, string>();

  readonly note = (written: string, stored: string): void => {
    this.#written.set(stored, (this.#written.get(stored) ?? written) === written ? written : '');
  };

  all(): HtmlLayout['names'] {
    const mended = [...this.#written].filter(([stored, written]) => written && written !== stored);
    return mended.length > 0 ? mended : undefined;
  }
}

/** `head` and `tail` are the start and the end of the page. */
export function htmlLayout(rawHead: string, tail: string): HtmlLayout {
  const head = normalizeLineEnds(rawHead);
  const root = /<html(?:\s[^<>]*)?>(\s*)/i.exec(head);
  const prolog = head.slice(0, root?.index ?? head.search(/<[a-z]|$/i));
  const doctype = /<!doctype[^>]*>/i.exec(prolog);
  const end = /(?:<\/body>(\s*))?<\/html>(\s*)$/i.exec(normalizeLineEnds(tail));
  const isWhole = rawHead.length < HEAD_LENGTH;
  const lacks = (name: string): boolean => !new RegExp(`<${name}[\\s>]`, 'i').test(head);
  return {
    doctype: doctype?.[0],
    doctypeAt: doctype ? prolog.slice(0, doctype.index).split(/<!--|<\?/).length - 1 : undefined,
    afterProlog: /^>(\s*)/.exec(prolog.slice(prolog.lastIndexOf('>')))?.[1],
    afterRootStart: root?.[1],
    afterBody: end?.[1],
    afterRoot: end?.[2],
    implied: isWhole ? ['html', 'head', 'body', 'tbody'].filter(lacks) : undefined,
    declarations: declarationsOf(head),
    voidEnd: /<(?:br|hr|img|input|link|meta)\b[^<>]*?( ?\/)?>/i.exec(head)?.[1]?.concat('>'),
    spellsEmptyValues: /\s(?!alt|value|content|class)[\w-]+=""/.test(head) || undefined,
    references: referencesOf(head),
  };
}

function declarationsOf(head: string): HtmlLayout['declarations'] {
  const found = ['html', 'svg', 'math'].flatMap((name) => {
    const tag = new RegExp(`<${name}\\s[^<>]*`, 'i').exec(head)?.[0];
    const declarations = tag?.match(/\sxmlns(:[\w.-]+)?="[^"]*"/g)?.join('');
    return declarations ? [[name, declarations] as const] : [];
  });
  return found.length > 0 ? Object.fromEntries(found) : undefined;
}

/** Only for characters that never stand for themselves, so that either spelling stays. */
function referencesOf(head: string): HtmlLayout['references'] {
  const references = new Map<string, string>();
  for (const reference of new Set(head.match(/&#?\w+;/g))) {
    const character = loadParse5().decodeHTMLStrict(reference);
    if (/^[^\0-~]$/u.test(character) && !head.includes(character)) {
      references.set(character, reference);
    }
  }
  return references.size > 0 ? [...references] : undefined;
}
