import type { Integer } from './atomic.js';
import { divisionByZero, integerOf } from './integer.js';

/** `half-ceiling` sends a tie towards positive infinity, as `fn:round` does. */
export type Rounding = 'floor' | 'ceiling' | 'truncate' | 'half-ceiling' | 'half-even';

/** Written out for numbers and for bigints, as code that mixes the two is several times slower. */
export function roundedQuotient(dividend: Integer, divisor: Integer, rounding: Rounding): Integer {
  if (divisor === 0) throw divisionByZero();
  if (typeof dividend === 'number' && typeof divisor === 'number') {
    return roundNumbers(dividend, divisor, rounding);
  }
  return integerOf(roundBigints(BigInt(dividend), BigInt(divisor), rounding));
}

function roundNumbers(dividend: number, divisor: number, rounding: Rounding): number {
  const truncated = Math.trunc(dividend / divisor) + 0;
  const remainder = Math.abs(dividend % divisor);
  if (remainder === 0) return truncated;
  const negative = dividend < 0 !== divisor < 0;
  const pastHalf = remainder * 2 - Math.abs(divisor);
  if (!roundsAway(rounding, negative, pastHalf, truncated % 2 !== 0)) return truncated;
  return negative ? truncated - 1 : truncated + 1;
}

function roundBigints(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  if (divisor < 0n) return roundBigints(-dividend, -divisor, rounding);
  const truncated = dividend / divisor;
  const remainder = dividend - truncated * divisor;
  if (remainder === 0n) return truncated;
  const negative = remainder < 0n;
  const pastHalf = Number(remainder * (negative ? -2n : 2n) - divisor);
  const oddTie = pastHalf === 0 && truncated % 2n !== 0n;
  if (!roundsAway(rounding, negative, pastHalf, oddTie)) return truncated;
  return negative ? truncated - 1n : truncated + 1n;
}

/** Whether an inexact quotient goes away from zero. `odd` matters only for a tie. */
function roundsAway(
  rounding: Rounding,
  negative: boolean,
  pastHalf: number,
  odd: boolean,
): boolean {
  switch (rounding) {
    case 'truncate':
      return false;
    case 'floor':
      return negative;
    case 'ceiling':
      return !negative;
    case 'half-ceiling':
      return pastHalf > 0 || (pastHalf === 0 && !negative);
    case 'half-even':
      return pastHalf > 0 || (pastHalf === 0 && odd);
  }
}
