/**
 * The platform takes about a millisecond to compile a category such as `\p{L}`, which `\w` stands
 * for. On Latin text, the few ranges of it that can occur there do the same.
 */
import { rangeText } from './character-sets.js';

const LAST_LATIN = 0xff;
const BEYOND_LATIN = /[\u0100-\uffff]/;
/** A longer text takes more time to check than is saved. */
const LONGEST_CHECKED = 2000;

/** In a translation these stand only within a class, and no other backslash is followed by `p`. */
const CATEGORIES = /\\p\{\w+\}/gi;

const latinMembers = new Map<string, string>();

export function isShortAndLatin(text: string): boolean {
  return text.length <= LONGEST_CHECKED && !BEYOND_LATIN.test(text);
}

export function hasCategories(source: string): boolean {
  return source.search(CATEGORIES) >= 0;
}

export function withLatinCategories(source: string): string {
  return source.replace(CATEGORIES, (category) => {
    const members = latinMembers.get(category) ?? latinRanges(category);
    latinMembers.set(category, members);
    return members;
  });
}

function latinRanges(category: string): string {
  const latin = String.fromCharCode(...Array(LAST_LATIN + 1).keys());
  const runs = [...latin.matchAll(new RegExp(`[${category}]+`, 'gu'))];
  return runs.map(({ 0: run, index }) => rangeText([index, index + run.length - 1])).join('');
}
