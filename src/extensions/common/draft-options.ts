import {
  didYouMean,
  MapBuilder,
  QName,
  readOptions,
  XyliteError,
  type Options,
  type OptionType,
  type XMap,
} from '../../interface/index.js';

type OptionTypes = Readonly<Record<string, OptionType<unknown>>>;

/** Reads options as XQuery 4.0 does: an unknown name is an error, and an empty value the default. */
export function draftOptions<Types extends OptionTypes>(
  given: XMap | undefined,
  types: Types,
  owner: string,
): Options<Types> {
  if (!given) return {};
  const known = Object.keys(types);
  const filled = new MapBuilder();
  given.forEach((value, key) => {
    // Such names are for other processors.
    if (key instanceof QName && key.uri !== '') return;
    if (!known.includes(String(key))) {
      const advice = didYouMean(String(key), known) || ` Its options are: ${known.join(', ')}.`;
      throw new XyliteError('XPTY0004', `${owner} has no option '${String(key)}'.${advice}`);
    }
    if (value !== undefined) filled.set(key, value);
  });
  return readOptions(filled.build(), types, { owner, standard: true });
}
