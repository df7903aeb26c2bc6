/** BaseX's mapping between arbitrary keys, such as JSON's and CSV's, and element names. */
import { ELEMENT } from '../../table/kinds.js';
import { detached, names, type NameId } from '../../table/names.js';
import { isNCName, NAME_CLASS, NAME_START_CLASS } from '../../xdm/atomic/lexical.js';
import { checkNameCount, type Limits } from './limits.js';

const UNFIT = new RegExp(`^[^${NAME_START_CLASS}]|_|[^${NAME_CLASS}]`, 'gu');

/** `a b` becomes `a_0020b` and `a_b` becomes `a__b`. With `lax`, both become `a_b` for good. */
export function encodeKey(key: string, lax: boolean): string {
  if (lax) {
    const fitted = key.trim().replace(UNFIT, (each) => (isNCName(`_${each}`) ? each : '_'));
    return isNCName(fitted) ? fitted : `_${fitted}`;
  }
  const escapeUnit = (unit: string): string =>
    unit === '_' ? '__' : `_${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return key === '' ? '_' : key.replace(UNFIT, (each) => each.split('').map(escapeUnit).join(''));
}

/** The key that `encodeKey` made `name` of, or `undefined` if it cannot have. */
export function decodeKey(name: string, lax: boolean): string | undefined {
  if (lax || !name.includes('_')) return name;
  if (name === '_') return '';
  const escapes = /_(_|[0-9a-fA-F]{4})/g;
  if (name.replace(escapes, '').includes('_')) return undefined;
  return name.replace(escapes, (_, code: string) =>
    code === '_' ? '_' : String.fromCharCode(parseInt(code, 16)),
  );
}

/** Remembers the element name of each key. */
export class KeyNames {
  readonly #ids = new Map<string, NameId>();
  readonly #lax: boolean;
  readonly #limits: Limits;

  constructor(lax: boolean, limits: Limits) {
    this.#limits = limits;
    this.#lax = lax;
  }

  idOf(key: string): NameId {
    let id = this.#ids.get(key);
    if (id === undefined) {
      checkNameCount(this.#ids.size + 1, this.#limits, '; the JSON format attributes needs none');
      id = names.intern(ELEMENT, encodeKey(key, this.#lax));
      this.#ids.set(detached(key), id);
    }
    return id;
  }
}
