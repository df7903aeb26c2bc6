import { XyliteError } from '../../errors/xylite-error.js';

export function badArgument(message: string): XyliteError {
  return new XyliteError('xylite:argument', message);
}

/** The built-in type of a value, such as `Date`. Unlike `instanceof`, it holds across frames. */
export function typeName(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

export function checkString(value: unknown, what: string): string {
  if (typeof value === 'string') return value;
  throw badArgument(`${what} must be a string, not ${typeName(value)}.`);
}

export function checkOptionalString(value: unknown, what: string): string | undefined {
  return value === undefined ? undefined : checkString(value, what);
}

export function checkFunction(value: unknown, what: string): void {
  if (typeof value !== 'function') {
    throw badArgument(`${what} must be a function, not ${typeName(value)}.`);
  }
}

export function checkChoice<Choice extends string>(
  value: Choice,
  choices: readonly Choice[],
  what: string,
): Choice {
  if (choices.includes(value)) return value;
  throw badArgument(`${what} must be one of ${choices.join(', ')}, not "${String(value)}".`);
}

/** A misspelt `permission` or `storage` must not go unnoticed. */
export function checkOptionNames(options: object, names: readonly string[]): void {
  if (typeName(options) !== 'Object') {
    throw badArgument(`The options must be an object, not ${typeName(options)}.`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || names.includes(name)) continue;
    throw badArgument(`There is no option "${name}". The options are ${names.join(', ')}.`);
  }
}
