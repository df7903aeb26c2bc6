import { XyliteError } from '../../errors/xylite-error.js';
import { BoxedAtomic, type Integer } from './atomic.js';
import { invalidValue } from './cast-errors.js';
import { Decimal } from './decimal.js';
import { divideIntegers, modIntegers } from './integer.js';
import { trimWhitespace } from './lexical.js';
import { xs, type AtomicType } from './types.js';

const MINUTE = Decimal.of(60);
const HOUR = Decimal.of(3600);
const DAY = Decimal.of(86_400);
const MAX_SECONDS = Decimal.of(2n ** 63n - 1n);

const DURATION =
  /^(-)?P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

/** A duration as it is written. Each part has the duration's sign. */
export interface DurationParts {
  readonly years: number;
  readonly months: number;
  readonly days: Integer;
  readonly hours: Integer;
  readonly minutes: Integer;
  readonly seconds: Decimal;
}

/** An `xs:duration` or one of its two subtypes. The two totals never differ in sign. */
export class Duration extends BoxedAtomic {
  constructor(
    readonly type: AtomicType,
    readonly months: number,
    readonly seconds: Decimal,
  ) {
    super();
    if (!Number.isSafeInteger(months) || seconds.abs().compare(MAX_SECONDS) > 0) {
      throw durationOverflow();
    }
  }

  static ofMonths(months: number): Duration {
    return new Duration(xs.yearMonthDuration, months + 0, Decimal.ZERO);
  }

  static ofSeconds(seconds: Decimal): Duration {
    return new Duration(xs.dayTimeDuration, 0, seconds);
  }

  static tryParse(text: string, type: AtomicType): Duration | undefined {
    const match = DURATION.exec(trimWhitespace(text));
    if (match === null) return undefined;
    const [, minus, years, months, days, hours, minutes, seconds] = match as (string | undefined)[];
    if (type === xs.dayTimeDuration && (years ?? months)) return undefined;
    if (type === xs.yearMonthDuration && (days ?? hours ?? minutes ?? seconds)) return undefined;
    const allMonths = Number(years ?? 0) * 12 + Number(months ?? 0);
    const allSeconds = amount(days)
      .multiply(DAY)
      .add(amount(hours).multiply(HOUR))
      .add(amount(minutes).multiply(MINUTE))
      .add(amount(seconds));
    if (minus) return new Duration(type, 0 - allMonths, allSeconds.negate());
    return new Duration(type, allMonths, allSeconds);
  }

  static parse(text: string, type: AtomicType): Duration {
    const duration = Duration.tryParse(text, type);
    if (duration === undefined) throw invalidValue(text, type);
    return duration;
  }

  get parts(): DurationParts {
    const allMinutes = this.seconds.integerDivide(MINUTE);
    const allHours = divideIntegers(allMinutes, 60);
    return {
      years: Math.trunc(this.months / 12) + 0,
      months: (this.months % 12) + 0,
      days: divideIntegers(allHours, 24),
      hours: modIntegers(allHours, 24),
      minutes: modIntegers(allMinutes, 60),
      seconds: this.seconds.mod(MINUTE),
    };
  }

  /** The duration as another duration type, without what that type cannot hold. */
  as(type: AtomicType): Duration {
    const months = type === xs.dayTimeDuration ? 0 : this.months;
    return new Duration(type, months, type === xs.yearMonthDuration ? Decimal.ZERO : this.seconds);
  }

  negate(): Duration {
    return new Duration(this.type, 0 - this.months, this.seconds.negate());
  }

  /** Zero for equal durations; an order only within one of the two subtypes. */
  compare(other: Duration): number {
    return this.months - other.months || this.seconds.compare(other.seconds);
  }

  toString(): string {
    if (this.months < 0 || this.seconds.sign < 0) return `-${this.negate().toString()}`;
    const { years, months, days, hours, minutes, seconds } = this.parts;
    const date = part(years, 'Y') + part(months, 'M') + part(days, 'D');
    const time = part(hours, 'H') + part(minutes, 'M') + part(seconds, 'S');
    if (time !== '') return `P${date}T${time}`;
    if (date !== '') return `P${date}`;
    return this.type === xs.yearMonthDuration ? 'P0M' : 'PT0S';
  }
}

function amount(digits: string | undefined): Decimal {
  return digits === undefined ? Decimal.ZERO : Decimal.parse(digits);
}

function part(value: Integer | Decimal, unit: string): string {
  const digits = String(value);
  return digits === '0' ? '' : digits + unit;
}

export function durationOverflow(): XyliteError {
  return new XyliteError('FODT0002', 'The duration is too long: over 2^53 months or 2^63 seconds.');
}
