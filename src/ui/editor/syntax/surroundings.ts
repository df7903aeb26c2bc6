/** What stands around a place in a query. */
import { parseParts, type Group, type Part } from './tokens.js';

/** The parts of one pair of brackets, or of the whole query, that come before the place. */
export interface Level {
  readonly before: readonly Part[];
  readonly outer?: Level;
  readonly group?: Group;
}

/** The innermost level; `undefined` in a string, a comment or an element's text. */
export function levelAt(text: string, offset: number): Level | undefined {
  return descend(parseParts(text.slice(0, offset)), offset);
}

/** The text ends at the place, so what is still open there is always the last part. */
function descend(parts: readonly Part[], offset: number): Level | undefined {
  let level: Level = { before: parts };
  for (;;) {
    const last = level.before.at(-1);
    if (!last || last.to < offset) return withoutComments(level);
    const open = openIn(last);
    if (open === 'text') return undefined;
    if (!open) return withoutComments(level);
    const outer = withoutComments({ ...level, before: level.before.slice(0, -1) });
    level = { before: open.parts, outer, group: open };
  }
}

function withoutComments(level: Level): Level {
  return { ...level, before: level.before.filter(({ kind }) => kind !== 'comment') };
}

function openIn(part: Part): Group | 'text' | undefined {
  if (part.kind === 'group') return part.isClosed ? undefined : part;
  if (part.kind === 'comment') return part.text.endsWith(':)') ? undefined : 'text';
  if (part.kind === 'literal') return /^["'`]/.test(part.text) ? 'text' : undefined;
  if (part.kind !== 'markup') return undefined;
  const inner = part.parts.at(-1) ?? part.inAttributes.at(-1);
  return (inner?.to === part.to && openIn(inner)) || 'text';
}

export interface OpenCall {
  readonly name: string;
  readonly from: number;
  /** The index of the argument that the place is in. */
  readonly argument: number;
}

/** The innermost function call around a place. */
export function callAt(text: string, offset: number): OpenCall | undefined {
  for (let level = levelAt(text, offset); level?.outer; level = level.outer) {
    if (level.group?.text === '{') return undefined;
    const name = level.outer.before.at(-1);
    if (level.group?.text !== '(' || name?.kind !== 'name') continue;
    const isArrow = /^=!?>$/.test(level.outer.before.at(-2)?.text ?? '');
    const commas = level.before.filter((part) => part.text === ',').length;
    return { name: name.text, from: name.from, argument: commas + Number(isArrow) };
  }
  return undefined;
}
