import fc from 'fast-check';
import { cast } from '../../../../src/xdm/atomic/cast.js';
import { xs } from '../../../../src/xdm/atomic/types.js';

export type TypeName = keyof typeof xs;

export const valueOf = (type: TypeName, text: string) => cast(text, xs[type]);

/** Small integers, those around 2^53 where numbers give way to bigints, and long ones. */
export const integers = fc.oneof(
  fc.bigInt(-1000n, 1000n),
  fc.bigInt(-(2n ** 30n), 2n ** 30n),
  fc.bigInt(2n ** 53n - 5n, 2n ** 53n + 5n),
  fc.bigInt(-(2n ** 53n) - 5n, -(2n ** 53n) + 5n),
  fc.bigInt(-(10n ** 30n), 10n ** 30n),
);

/** Milliseconds since 1970, over the whole range of `Date` but for a margin. */
export const instants = fc.oneof(
  fc.integer({ min: -8e15, max: 8e15 }),
  fc.integer({ min: -7e13, max: 4e12 }),
);

export const timezones = fc.integer({ min: -14 * 60, max: 14 * 60 });
