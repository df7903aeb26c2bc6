/** Reads xqDoc comments: a description, and then tags such as `@param`. */
import { parseXmlFragment, XyliteError, type Content } from '../../../interface/index.js';

const STANDARD_TAGS = 'description author version param return error deprecated see since';

export interface Tag {
  readonly name: string;
  readonly text: string;
}

export function isStandardTag({ name }: Tag): boolean {
  return STANDARD_TAGS.split(' ').includes(name);
}

/** The description comes first, as a tag of that name. */
export function readTags(comment = ''): Tag[] {
  const tags = [{ name: 'description', text: '' }];
  for (const written of comment.split(/\r?\n/)) {
    const line = written.replace(/^\s*: ?/, '');
    const [, name, text] = /^\s*@([a-z][\w-]*)\s*(.*)$/i.exec(line) ?? [];
    if (name) tags.push({ name, text });
    else tags[tags.length - 1].text += `\n${line}`;
  }
  const trimmed = tags.map(({ name, text }) => ({ name, text: text.trim() }));
  return trimmed[0].text === '' ? trimmed.slice(1) : trimmed;
}

/** Well-formed markup in a comment becomes nodes; anything else stays text. */
export function contentOf(text: string | undefined): Content {
  if (!text?.includes('<')) return text;
  try {
    return parseXmlFragment(text);
  } catch (error) {
    if (error instanceof XyliteError && error.code === 'FODC0006') return text;
    throw error;
  }
}

export function parameterText(tags: readonly Tag[], parameter: string): string | undefined {
  for (const { name, text } of tags) {
    const [, documented, rest] = /^\$?(\S+)\s*([^]*)$/.exec(text) ?? [];
    if (name === 'param' && documented === parameter) return rest;
  }
  return undefined;
}
