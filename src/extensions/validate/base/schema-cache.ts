import { XyliteError } from '../../../interface/index.js';
import { schemaText, tryRead, type Reach, type Source } from './source.js';

const MOST_SCHEMAS = 24;

/** By address, the text of what a schema has asked for, or `undefined` where nothing was. */
export type Parts = Map<string, string | undefined>;

interface Entry<Compiled> {
  readonly variant: string;
  readonly text: string;
  readonly parts: Parts;
  readonly compiled: Compiled;
}

/**
 * Keeps compiled schemas. Each use reads a schema's parts again and compares them, so that a change
 * shows at once, permissions are checked, and a live query knows what it depends on.
 */
export class SchemaCache<Compiled> {
  /** The latest used is first. */
  readonly #entries: Entry<Compiled>[] = [];

  constructor(private readonly free?: (compiled: Compiled) => void) {}

  /** @param settings All else that the outcome of `compile` depends on. */
  get(
    schema: Source,
    settings: unknown,
    reach: Reach,
    compile: (reach: Reach) => Compiled,
  ): Compiled {
    const entries = this.#entries;
    const [text, variant] = [schemaText(schema), JSON.stringify([schema.uri, settings])];
    const index = entries.findIndex(
      (entry) => entry.variant === variant && entry.text === text && isCurrent(entry.parts, reach),
    );
    const parts: Parts = new Map();
    const [entry] =
      index >= 0
        ? entries.splice(index, 1)
        : [{ variant, text, parts, compiled: compile(recording(reach, parts)) }];
    entries.unshift(entry);
    for (const { compiled } of entries.splice(MOST_SCHEMAS)) this.free?.(compiled);
    return entry.compiled;
  }
}

/** Notes in `parts` what is read through it. */
export function recording(reach: Reach, parts: Parts): Reach {
  const read = (address: string): Source => {
    parts.set(address, undefined);
    const source = reach.read(address);
    const text = schemaText(source);
    parts.set(address, text);
    return { text, uri: source.uri };
  };
  return { ...reach, read };
}

function isCurrent(parts: Parts, reach: Reach): boolean {
  return [...parts].every(([address, text]) => {
    const source = tryRead(reach, address);
    return text === (source instanceof XyliteError ? undefined : schemaText(source));
  });
}
