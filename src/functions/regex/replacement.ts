import { XyliteError } from '../../errors/xylite-error.js';
import type { LimitGuard } from './match-limit.js';
import type { Regex } from './regex.js';

/** JavaScript's replacement strings reach no further. */
const LAST_NUMBERED_GROUP = 99;
const SPECIAL = /[\\$]/;
const TOKEN = /\\([\\$])|\$(\d+)|([^\\$]+)|./gs;

/** Text, or the number of a group. */
type Part = string | number;
type Expander = (...match: (string | undefined)[]) => string;
type Replacer = string | Expander;

const lastUsed = new WeakMap<Regex, { replacement: string; replacer: Replacer }>();

/** `fn:replace`, in whose replacement `$N` is a group and `\` escapes. */
export function replaceMatches(text: string, regex: Regex, replacement: string): string {
  const replacer = SPECIAL.test(replacement) ? replacerFor(regex, replacement) : replacement;
  if (regex.guard) return replaceGuarded(text, regex, regex.guard, replacer);
  if (typeof replacer !== 'string') return text.replace(regex.every, replacer);
  return text.replace(regex.every, replacer);
}

/** A string as `replacer` is plain text here. */
function replaceGuarded(text: string, regex: Regex, guard: LimitGuard, replacer: Replacer): string {
  let end = 0;
  const result = text.replace(regex.every, (...match: string[]) => {
    // The match's place follows its groups.
    end = Number(match[regex.groups + 1]) + match[0].length;
    return typeof replacer === 'string' ? replacer : replacer(...match);
  });
  guard.confirmNoneFrom(text, end);
  return result;
}

function replacerFor(regex: Regex, replacement: string): Replacer {
  const last = lastUsed.get(regex);
  if (last?.replacement === replacement) return last.replacer;
  const parts = regex.flags.includes('q') ? [replacement] : parse(replacement, regex.groups);
  const replacer: Replacer =
    regex.groups <= LAST_NUMBERED_GROUP && !regex.guard
      ? parts.map(inJavaScript).join('')
      : (...match) => parts.map((part) => (typeof part === 'string' ? part : match[part])).join('');
  lastUsed.set(regex, { replacement, replacer });
  return replacer;
}

function parse(replacement: string, groups: number): Part[] {
  const parts: Part[] = [];
  for (const [token, escaped, digits, text] of replacement.matchAll(TOKEN)) {
    if (digits) {
      // Digits that would name a group beyond the last are text.
      let length = digits.length;
      while (Number(digits.slice(0, length)) > Math.max(groups, 9)) length--;
      const group = Number(digits.slice(0, length));
      parts.push(group <= groups ? group : '', digits.slice(length));
    } else if (escaped || text) {
      parts.push(escaped || text);
    } else {
      throw new XyliteError(
        'FORX0004',
        `The replacement '${replacement}' has a lone '${token}': write '\\${token}'.`,
      );
    }
  }
  return parts;
}

function inJavaScript(part: Part): string {
  if (typeof part === 'string') return part.split('$').join('$$');
  return part === 0 ? '$&' : `$${String(part).padStart(2, '0')}`;
}
