/** XPath 1.0's conversions of any value to a string or a number. */
import {
  atomize,
  firstItem,
  isAtomic,
  isNumeric,
  stringValueOf,
  textOf,
  toDouble,
  tryParseDouble,
  XNode,
  XsDouble,
  type Atomic,
  type Sequence,
} from '../../../interface/index.js';

export function firstAtomic(value: Sequence): Atomic | undefined {
  if (isAtomic(value)) return value;
  const first = firstItem(value);
  return first instanceof XNode ? first.typedValue() : atomize(value).at(0);
}

export function stringOfFirst(value: Sequence): string {
  if (typeof value === 'string') return value;
  const first = firstItem(value);
  return first === undefined ? '' : stringValueOf(first);
}

/** `fn:number`. */
export function numberOf(value: Atomic | undefined): number {
  if (typeof value === 'boolean') return Number(value);
  if (isNumeric(value)) return toDouble(value);
  const text = value === undefined ? undefined : textOf(value);
  return (text === undefined ? undefined : tryParseDouble(text)) ?? NaN;
}

const DIGITS = 15;

/** A double that is written as libxml2 writes it, and so as the browsers' XSLT does. */
class Xslt1Double extends XsDouble {
  override toString(): string {
    const { value } = this;
    const size = Math.abs(value);
    if (!Number.isFinite(value) || value === 0) return String(value);
    if (size <= 1e9 && size >= 1e-5) return String(Number(value.toPrecision(DIGITS)));
    return value
      .toExponential(DIGITS - 1)
      .replace(/\.?0*e/, 'e')
      .replace(/e([+-])(\d)$/, 'e$10$2');
  }
}

export function xslt1Number(value: number): Atomic {
  return Object.is(value | 0, value) ? value : new Xslt1Double(value);
}
