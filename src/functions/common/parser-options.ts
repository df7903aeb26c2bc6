import { OptionReader } from '../../formats/options/option-reader.js';
import { formatOptionString } from '../../formats/options/option-string.js';
import { XMap } from '../../xdm/map.js';
import type { Sequence } from '../../xdm/sequence.js';
import { optionMap, stringOption } from './options.js';

/** An option map with its values as text. A map inside it becomes `name=value,…`. */
export function optionTexts(options: Sequence, owner: string): Map<string, string> {
  const texts = new Map<string, string>();
  optionMap(options, owner).forEach((value, key) => {
    const name = String(key);
    if (value instanceof XMap) texts.set(name, formatOptionString(optionTexts(value, owner)));
    else if (value !== undefined) texts.set(name, stringOption(value, name, { owner }));
  });
  return texts;
}

/** For the option readers of the JSON, CSV and HTML parsers. */
export function parserOptions(options: Sequence, owner: string): OptionReader {
  return new OptionReader(optionTexts(options, owner), 'XPTY0004');
}
