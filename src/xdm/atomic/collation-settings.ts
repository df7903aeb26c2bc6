/** Reads the parameters of a collation URI. */
import { XyliteError } from '../../errors/xylite-error.js';

/** Each parameter with its values, the default first. */
const UCA_CHOICES = {
  fallback: ['yes', 'no'],
  strength: ['tertiary', 'primary', 'secondary', 'quaternary', 'identical'],
  maxVariable: ['punct', 'space', 'symbol', 'currency'],
  alternate: ['non-ignorable', 'shifted', 'blanked'],
  backwards: ['no', 'yes'],
  normalization: ['no', 'yes'],
  caseLevel: ['no', 'yes'],
  caseFirst: ['false', 'upper', 'lower'],
  numeric: ['no', 'yes'],
} as const;

type Choices = typeof UCA_CHOICES;

export type CollationSettings = { readonly [Name in keyof Choices]: Choices[Name][number] } & {
  readonly lang: string;
  /** Spaces and hyphens count only as much as accents do, as in Java's collators. */
  readonly weakGaps?: boolean;
};

export type BasexSettings = CollationSettings & {
  /** Compatibility characters, such as ﬁ and ², are read as those that they stand for. */
  readonly fullDecomposition: boolean;
};

const NUMBERED_STRENGTHS = ['primary', 'secondary', 'tertiary', 'quaternary', 'identical'];
const BASEX_DECOMPOSITIONS = ['none', 'standard', 'full'];
/** English leaves Unicode's default order as it is, whatever the user's locale. */
const DEFAULT_LANGUAGE = 'en';

function parametersOf(query: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const parameter of query.split(/[;&]/)) {
    const [name] = parameter.split('=', 1);
    if (parameter !== '') parameters.set(name, parameter.slice(name.length + 1));
  }
  return parameters;
}

function isKnownLanguage(tag: string): boolean {
  try {
    return Intl.Collator.supportedLocalesOf(tag).length > 0;
  } catch {
    return false;
  }
}

function unsupported(name: string, value: string): XyliteError {
  return new XyliteError('FOCH0002', `The collation parameter ${name}=${value} is not supported.`);
}

function settingsOf(parameters: ReadonlyMap<string, string>, lenient: boolean): CollationSettings {
  const choices = new Map<string, readonly string[]>(Object.entries(UCA_CHOICES));
  const settings: Record<string, unknown> = { lang: DEFAULT_LANGUAGE };
  for (const [name, values] of choices) settings[name] = values[0];
  for (const [name, value] of parameters) {
    const known = name === 'lang' ? isKnownLanguage(value) : choices.get(name)?.includes(value);
    if (known) settings[name] = value;
    else if (!lenient) throw unsupported(name, value);
  }
  return settings as CollationSettings;
}

/** What is not supported is ignored, unless `fallback=no`. */
export function readUcaSettings(query: string): CollationSettings {
  const parameters = parametersOf(query);
  const strength = parameters.get('strength') ?? '';
  if (/^[1-5]$/.test(strength))
    parameters.set('strength', NUMBERED_STRENGTHS[Number(strength) - 1]);
  return settingsOf(parameters, parameters.get('fallback') !== 'no');
}

export function readBasexSettings(query: string): BasexSettings {
  const parameters = parametersOf(query);
  const fullDecomposition = parameters.get('decomposition') === 'full';
  for (const [name, value] of parameters) {
    // The platform's collator always decomposes accented letters, so `none` is `standard`.
    const implied = name === 'decomposition' && BASEX_DECOMPOSITIONS.includes(value);
    if (implied || (name === 'lang' && value === '')) parameters.delete(name);
    else if (name !== 'lang' && name !== 'strength') throw unsupported(name, value);
  }
  return { ...settingsOf(parameters, false), weakGaps: true, fullDecomposition };
}
