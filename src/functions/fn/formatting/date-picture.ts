/** Analyses the picture of the date formatting functions. */
import { XyliteError } from '../../../errors/xylite-error.js';
import { quoted } from '../../../xdm/atomic/cast-errors.js';
import { memoized } from '../../../xdm/atomic/memoized.js';

/** One `[…]` of a picture. */
export interface Marker {
  readonly component: string;
  /** The first presentation modifier, or the empty string. */
  readonly token: string;
  /** The second presentation modifier, or the empty string. */
  readonly modifier: string;
  readonly minimumWidth: number;
  readonly maximumWidth: number;
  readonly hasWidth: boolean;
}

const PIECE = /\[\[|\]\]|\[([^\]]*)\]|[^[\]]+|[[\]]/g;
const WIDTH = /^(\d+|\*)(?:-(\d+|\*))?$/;
const COMPONENTS = 'YMDdFWwHhPmsfZzCE';
const WIDEST = 10_000;

export function invalidDatePicture(text: string, reason: string): XyliteError {
  return new XyliteError('FOFD1340', `${quoted(text)} is invalid in a date picture: ${reason}.`);
}

export const parseDatePicture = memoized(readPicture);

function readPicture(picture: string): readonly (string | Marker)[] {
  return Array.from(picture.matchAll(PIECE), (match) => {
    const [text] = match;
    const marker = match.at(1);
    if (marker !== undefined) return parseMarker(marker.replace(/[ \t\n\r]+/g, ''));
    if (text === '[' || text === ']') throw invalidDatePicture(text, 'double a literal bracket');
    return text === '[[' || text === ']]' ? text[0] : text;
  });
}

function parseMarker(text: string): Marker {
  const component = text.charAt(0);
  if (component === '' || !COMPONENTS.includes(component)) {
    throw invalidDatePicture(`[${text}]`, `a component is one of the letters ${COMPONENTS}`);
  }
  const comma = text.lastIndexOf(',');
  const presentation = text.slice(1, comma < 0 ? undefined : comma);
  const modifier = /(?<=.)(?:[co](?:\(.+\))?|[at])$/.exec(presentation)?.[0] ?? '';
  const token = presentation.slice(0, presentation.length - modifier.length);

  const width = WIDTH.exec(comma < 0 ? '*' : text.slice(comma + 1));
  const [, least = '0', most = '*'] = width ?? [];
  const minimumWidth = least === '*' ? 1 : Number(least);
  const maximumWidth = most === '*' ? Infinity : Number(most);
  if (minimumWidth < 1 || minimumWidth > Math.min(maximumWidth, WIDEST)) {
    throw invalidDatePicture(
      `[${text}]`,
      `a width is written as in ",2" or ",2-4", from 1 to ${WIDEST}`,
    );
  }
  return { component, token, modifier, minimumWidth, maximumWidth, hasWidth: comma >= 0 };
}
