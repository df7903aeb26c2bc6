import {
  choiceOption,
  mapOption,
  readOptions,
  stringOption,
  type Sequence,
  type XMap,
} from '../../../interface/index.js';
import type { SchematronOptions } from '../schematron/validator.js';
import { LANGUAGES, type Language } from './languages.js';

export interface ValidationOptions extends SchematronOptions {
  readonly type?: Language;
}

const OPTIONS = { type: choiceOption(...LANGUAGES), phase: stringOption, params: mapOption };

export function validationOptions(given: XMap | undefined, owner: string): ValidationOptions {
  const { type, phase, params } = readOptions(given, OPTIONS, { owner });
  const parameters = new Map<string, Sequence>();
  params?.forEach((value, name) => parameters.set(String(name), value));
  return { type, phase, parameters: params && parameters };
}
