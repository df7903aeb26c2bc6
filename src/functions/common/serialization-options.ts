import { XyliteError } from '../../errors/xylite-error.js';
import { formatOptionString } from '../../formats/options/option-string.js';
import {
  isParametersElement,
  readParametersElement,
} from '../../formats/serialize/parameter-document.js';
import {
  BASEX_PARAMETERS,
  STANDARD_PARAMETERS,
  unknownParameter,
} from '../../formats/serialize/parameters.js';
import { formatCharacterMap } from '../../formats/serialize/settings.js';
import { QName, TypedString } from '../../xdm/atomic/atomic.js';
import { atomize, describeValue } from '../../xdm/atomize.js';
import { XMap } from '../../xdm/map.js';
import { XNode } from '../../xdm/node.js';
import type { Sequence } from '../../xdm/sequence.js';
import {
  booleanOption,
  mapOption,
  numberOption,
  stringOption,
  type OptionRules,
} from './options.js';
import { optionTexts } from './parser-options.js';

/**
 * Serialization parameters from a map or an `output:serialization-parameters` element. Unless
 * `strict`, BaseX's habits hold: `'yes'` will do for `true()`, and an unknown name is an error.
 */
export function serializationOptions(
  given: Sequence,
  owner: string,
  strict = false,
): Map<string, string> {
  if (given instanceof XNode && isParametersElement(given)) return readParametersElement(given);
  if (given !== undefined && !(given instanceof XMap)) {
    throw new XyliteError(
      'XPTY0004',
      `The parameters of ${owner} must be a map or an output:serialization-parameters element, ` +
        `but are ${describeValue(given)}.`,
    );
  }
  const parameters = new Map<string, string>();
  given?.forEach((value, key) => {
    // Names in a namespace are for other processors.
    if (key instanceof QName && (strict || key.uri !== '')) return;
    const name = String(key);
    if (!Object.hasOwn(STANDARD_PARAMETERS, name) && !Object.hasOwn(BASEX_PARAMETERS, name)) {
      if (strict) return;
      throw unknownParameter('SEPM0017', name);
    }
    if (value === undefined) return;
    parameters.set(name, parameterText(name, value, { owner, standard: strict }));
  });
  return parameters;
}

function parameterText(name: string, value: Sequence, rules: OptionRules): string {
  const type = STANDARD_PARAMETERS[name] ?? BASEX_PARAMETERS[name];
  if (typeof value === 'string' && !rules.standard) return value;
  if (type === 'boolean' || name === 'standalone') return String(booleanOption(value, name, rules));
  if (type === 'decimal' || type === 'integer') return String(numberOption(value, name, rules));
  if (type === 'names') return namesText(name, value, rules);
  if (name === 'use-character-maps') return characterMapText(mapOption(value, name, rules), rules);
  if (value instanceof XMap && (name === 'csv' || name === 'json')) {
    return formatOptionString(optionTexts(value, rules.owner));
  }
  if (value instanceof QName && name.endsWith('method')) return value.expanded;
  return stringOption(value, name, rules);
}

function namesText(name: string, value: Sequence, rules: OptionRules): string {
  const texts = atomize(value).map((each) => {
    if (each instanceof QName) return each.expanded;
    if (!rules.standard) return String(each);
    throw new XyliteError('XPTY0004', `${name} must hold QNames, not ${describeValue(each)}.`);
  });
  return texts.join(' ');
}

function characterMapText(map: XMap, { owner }: OptionRules): string {
  const text = (value: Sequence): string => {
    if (typeof value === 'string' || value instanceof TypedString) return String(value);
    const found = describeValue(value);
    throw new XyliteError('XPTY0004', `A character map of ${owner} holds strings, not ${found}.`);
  };
  return formatCharacterMap(new Map(map.keys().map((key) => [text(key), text(map.get(key))])));
}
