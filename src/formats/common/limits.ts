import { XyliteError } from '../../errors/xylite-error.js';

/** Bounds on one load. `Infinity` lifts one. */
export interface Limits {
  /** How many times its own size a document may gain from entities and attribute defaults. */
  readonly entityExpansion: number;
  /** Bytes in all files of an archive together. */
  readonly unpackedSize: number;
  /** Levels of elements, arrays or objects. */
  readonly depth: number;
  /** Levels in HTML, where the time that each tag takes grows with the depth. */
  readonly htmlDepth: number;
  /** Elements in HTML, which are objects in memory until the page ends. */
  readonly htmlElements: number;
  /** Different element names, or attribute names, in one document. Each stays in memory. */
  readonly names: number;
  /** Bytes in one document, or characters if it comes as a string. */
  readonly documentSize: number;
}

export const DEFAULT_LIMITS: Limits = {
  entityExpansion: 100,
  unpackedSize: 2 ** 30,
  depth: 1_000_000,
  htmlDepth: 5000,
  htmlElements: 6_000_000,
  names: 2_000_000,
  documentSize: 2 ** 30,
};

export function resolveLimits(given: Partial<Limits> | undefined): Limits {
  if (given === undefined) return DEFAULT_LIMITS;
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries<unknown>(given)) {
    if (!Object.hasOwn(limits, name)) {
      const known = Object.keys(limits).join(', ');
      throw new XyliteError('xylite:option', `There is no limit '${name}'. Limits: ${known}.`);
    }
    if (value === undefined) continue;
    if (typeof value !== 'number' || !(value > 0)) {
      throw new XyliteError('xylite:option', `limits.${name} must be a number above 0.`);
    }
    limits[name as keyof Limits] = value;
  }
  return limits;
}

export function limitExceeded(name: keyof Limits, what: string): XyliteError {
  return new XyliteError(
    name === 'entityExpansion' ? 'xylite:entity-limit' : 'xylite:limit',
    `${what}. If you trust this input, raise the option limits.${name}.`,
  );
}

export function checkDepth(depth: number, limits: Limits): void {
  if (depth <= limits.depth) return;
  throw limitExceeded('depth', `The document is nested more than ${limits.depth} levels deep`);
}

/** `advice` is a way around the limit. */
export function checkNameCount(count: number, limits: Limits, advice = ''): void {
  if (count <= limits.names) return;
  throw limitExceeded('names', `The document has over ${limits.names} different names${advice}`);
}
