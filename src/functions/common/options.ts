/** Reads the option maps of built-ins into typed objects. */
import { didYouMean } from '../../errors/suggest.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { childElements } from '../../formats/common/child-elements.js';
import { parseFlag } from '../../formats/options/option-string.js';
import { ELEMENT } from '../../table/kinds.js';
import { QName, Untyped, type Atomic } from '../../xdm/atomic/atomic.js';
import { cast } from '../../xdm/atomic/cast.js';
import { isNumeric, toDouble } from '../../xdm/atomic/numeric.js';
import { xs } from '../../xdm/atomic/types.js';
import { atomize, describeValue } from '../../xdm/atomize.js';
import { attributeValue } from '../../xdm/attribute-value.js';
import { FunctionItem } from '../../xdm/function-item.js';
import { MapBuilder, XMap } from '../../xdm/map.js';
import { XNode } from '../../xdm/node.js';
import type { Sequence } from '../../xdm/sequence.js';

export interface OptionRules {
  /** The function's name, for messages. */
  readonly owner: string;
  /**
   * Follow the W3C's conventions: unknown names are ignored, and a value must have the option's
   * type. Otherwise BaseX's: unknown names are errors, and `'yes'` or `1` will do for `true()`.
   */
  readonly standard?: boolean;
  /** The code for a string that is none of an option's choices. `XPTY0004` if absent. */
  readonly invalidCode?: string;
  /** The code for an unknown name. `XPTY0004` if absent. */
  readonly unknownCode?: string;
}

/** Converts the value given for the option `name`, or throws. */
export type OptionType<T> = (value: Sequence, name: string, rules: OptionRules) => T;

type OptionTypes = Readonly<Record<string, OptionType<unknown>>>;

/** The options that were given. Defaults are the caller's: `const { lax = true } = …`. */
export type Options<Types extends OptionTypes> = {
  [Name in keyof Types]?: ReturnType<Types[Name]>;
};

function mismatch(value: Sequence, name: string, rules: OptionRules, expected: string): Error {
  return new XyliteError(
    'XPTY0004',
    `The option '${name}' of ${rules.owner} must be ${expected}, but is ${describeValue(value)}.`,
  );
}

function single(value: Sequence, name: string, rules: OptionRules, expected: string): Atomic {
  const values = value instanceof XMap ? [] : atomize(value);
  if (values.length !== 1) throw mismatch(value, name, rules, expected);
  return values[0];
}

export const booleanOption: OptionType<boolean> = (value, name, rules) => {
  const given = single(value, name, rules, 'a boolean');
  if (typeof given === 'boolean') return given;
  if (!rules.standard) {
    const flag = parseFlag(String(given));
    if (flag !== undefined) return flag;
  } else if (given instanceof Untyped) {
    return cast(given, xs.boolean) === true;
  }
  throw mismatch(value, name, rules, 'a boolean');
};

export const stringOption: OptionType<string> = (value, name, rules) => {
  const given = single(value, name, rules, 'a string');
  const isText =
    typeof given === 'object'
      ? [xs.string, xs.untypedAtomic, xs.anyURI].includes(given.type.primitive)
      : typeof given === 'string';
  if (rules.standard && !isText) throw mismatch(value, name, rules, 'a string');
  return String(given);
};

export const numberOption: OptionType<number> = (value, name, rules) => {
  const given = single(value, name, rules, 'a number');
  const isText = given instanceof Untyped || (typeof given === 'string' && !rules.standard);
  const number = isText ? cast(given, xs.double) : given;
  if (!isNumeric(number)) throw mismatch(value, name, rules, 'a number');
  return toDouble(number);
};

export const integerOption: OptionType<number> = (value, name, rules) => {
  const number = numberOption(value, name, rules);
  if (!Number.isInteger(number)) throw mismatch(value, name, rules, 'an integer');
  return number;
};

export function choiceOption<Choice extends string>(...choices: Choice[]): OptionType<Choice> {
  return (value, name, rules) => {
    const given = stringOption(value, name, rules);
    const choice = choices.find((each) => each === given);
    if (choice !== undefined) return choice;
    throw new XyliteError(
      rules.invalidCode ?? 'XPTY0004',
      `The option '${name}' of ${rules.owner} cannot be '${given}'. Use one of: ${choices.join(', ')}.`,
    );
  };
}

/** The function is as the user gave it: its result is the caller's to check. */
export function functionOption(arity: number): OptionType<FunctionItem> {
  return (value, name, rules) => {
    if (value instanceof FunctionItem && value.arity === arity) return value;
    throw mismatch(value, name, rules, `a function of arity ${arity}`);
  };
}

export const mapOption: OptionType<XMap> = (value, name, rules) => {
  if (value instanceof XMap) return value;
  throw mismatch(value, name, rules, 'a map');
};

/** `input` is a map, nothing, or BaseX 7's `<options><name value="…"/></options>`. */
export function readOptions<Types extends OptionTypes>(
  input: Sequence,
  types: Types,
  rules: OptionRules,
): Options<Types> {
  const options: Record<string, unknown> = {};
  optionMap(input, rules.owner).forEach((value, key) => {
    const name = key instanceof QName && !rules.standard ? key.local : String(key);
    if (Object.hasOwn(types, name) && !(rules.standard && key instanceof QName)) {
      options[name] = types[name](value, name, rules);
    } else if (!rules.standard) {
      const known = Object.keys(types);
      const advice = didYouMean(name, known) || ` Its options are: ${known.join(', ')}.`;
      throw new XyliteError(
        rules.unknownCode ?? 'XPTY0004',
        `${rules.owner} has no option '${name}'.${advice}`,
      );
    }
  });
  return options as Options<Types>;
}

/** The options as a map, for a function whose option names are open. */
export function optionMap(input: Sequence, owner: string): XMap {
  if (input === undefined) return XMap.EMPTY;
  if (input instanceof XMap) return input;
  if (!(input instanceof XNode && input.kind === ELEMENT)) {
    throw new XyliteError(
      'XPTY0004',
      `The options of ${owner} must be a map, but are ${describeValue(input)}.`,
    );
  }
  const builder = new MapBuilder();
  for (const child of childElements(input)) {
    builder.set(child.name.local, attributeValue(child, 'value') ?? child.stringValue());
  }
  return builder.build();
}
