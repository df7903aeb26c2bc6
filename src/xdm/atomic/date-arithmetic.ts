/** Arithmetic on dates, times and durations. */
import { XyliteError } from '../../errors/xylite-error.js';
import type { ArithmeticOperator } from './arithmetic.js';
import type { Atomic } from './atomic.js';
import { DateTime } from './date-time.js';
import { Decimal } from './decimal.js';
import { Duration, durationOverflow } from './duration.js';
import { isFloating, isNumeric, toShortestDecimal, type Numeric } from './numeric.js';
import { xs } from './types.js';

/** `undefined` if the operator is not defined for these types. */
export function calculateTemporal(
  operator: ArithmeticOperator,
  left: Atomic,
  right: Atomic,
): Atomic | undefined {
  if (isMoment(left)) {
    if (isMoment(right) && operator === '-' && left.type.primitive === right.type.primitive) {
      return Duration.ofSeconds(left.epochSeconds.subtract(right.epochSeconds));
    }
    if (!isMeasurable(right)) return undefined;
    if (operator === '+') return shift(left, right);
    return operator === '-' ? shift(left, right.negate()) : undefined;
  }
  if (isMeasurable(left)) {
    if (isMoment(right)) return operator === '+' ? shift(right, left) : undefined;
    if (isNumeric(right)) {
      return operator === '*' || operator === 'div' ? scale(left, operator, right) : undefined;
    }
    const sameType = isMeasurable(right) && left.type === right.type;
    return sameType ? combine(operator, left, right) : undefined;
  }
  const isMultiple = operator === '*' && isNumeric(left) && isMeasurable(right);
  return isMultiple ? scale(right, operator, left) : undefined;
}

function isMoment(value: Atomic): value is DateTime {
  if (!(value instanceof DateTime)) return false;
  const { primitive } = value.type;
  return primitive === xs.dateTime || primitive === xs.date || primitive === xs.time;
}

/** A plain `xs:duration` mixes months and seconds, so it has no length to calculate with. */
function isMeasurable(value: Atomic): value is Duration {
  return value instanceof Duration && value.type !== xs.duration;
}

function shift(moment: DateTime, duration: Duration): DateTime | undefined {
  if (duration.type === xs.dayTimeDuration) return moment.plusSeconds(duration.seconds);
  return moment.type === xs.time ? undefined : moment.plusMonths(duration.months);
}

function lengthOf(duration: Duration): Decimal {
  return duration.type === xs.dayTimeDuration ? duration.seconds : Decimal.of(duration.months);
}

function withLength(duration: Duration, length: Decimal): Duration {
  if (duration.type === xs.dayTimeDuration) return Duration.ofSeconds(length);
  return Duration.ofMonths(Number(length.toInteger('half-ceiling')));
}

function combine(
  operator: ArithmeticOperator,
  left: Duration,
  right: Duration,
): Atomic | undefined {
  if (operator === '+') return withLength(left, lengthOf(left).add(lengthOf(right)));
  if (operator === '-') return withLength(left, lengthOf(left).subtract(lengthOf(right)));
  return operator === 'div' ? lengthOf(left).divide(lengthOf(right)) : undefined;
}

/** Like a quotient's, a scaled duration's fraction is cut off here. */
const SECOND_PLACES = 18;

function scale(duration: Duration, operator: '*' | 'div', number: Numeric): Duration {
  if (isFloating(number) && !Number.isFinite(number.value)) {
    if (Number.isNaN(number.value)) {
      throw new XyliteError('FOCA0005', 'A duration cannot be multiplied or divided by NaN.');
    }
    if (operator === '*') throw durationOverflow();
    return withLength(duration, Decimal.ZERO);
  }
  const factor = toShortestDecimal(number);
  if (operator === 'div' && factor.sign === 0) {
    throw new XyliteError('FODT0002', 'A duration cannot be divided by zero.');
  }
  const length = lengthOf(duration);
  const scaled = operator === '*' ? length.multiply(factor) : length.divide(factor);
  return withLength(duration, scaled.round(SECOND_PLACES, 'half-even'));
}
