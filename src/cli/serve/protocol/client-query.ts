/** A query that a client has registered, with the values that it has bound. */
import type { Host } from '../../../database/host/host.js';
import { QueryRun, type Finish, type QueryHooks } from '../../../database/host/query-run.js';
import type { Control } from '../../../database/protocol/calls.js';
import { controlled } from '../../../database/scheduling/job.js';
import { hasUri, typeIdOf } from '../../../extensions/common/basex-protocol.js';
import { fittedTo, typedValue } from '../../../extensions/common/typed-values.js';
import { bodyOf } from '../../../extensions/server/extension.js';
import { formatOptionString } from '../../../formats/options/option-string.js';
import { serialize } from '../../../formats/serialize/serialize.js';
import { DOCUMENT } from '../../../table/kinds.js';
import { QName } from '../../../xdm/atomic/atomic.js';
import { isAtomic } from '../../../xdm/atomize.js';
import { documentUriOf } from '../../../xdm/base-uri.js';
import { XNode } from '../../../xdm/node.js';
import { sequenceOf, toArray, type Item, type Sequence } from '../../../xdm/sequence.js';
import type { Permission } from '../../../xquery/context/access.js';
import type { CompiledQuery } from '../../../xquery/query.js';
import { field, joined, type Bytes } from './wire.js';

/** With what a session runs its next request. */
export interface RunSettings {
  readonly host: Host;
  readonly permission: Permission;
  readonly control: Control;
  readonly hooks: QueryHooks;
}

function uriOf(item: Item): string {
  if (item instanceof QName) return item.uri;
  if (!(item instanceof XNode)) return '';
  return item.kind === DOCUMENT ? (documentUriOf(item) ?? '') : item.name.uri;
}

export const asWhole: Finish<Bytes> = (value, query, run) =>
  field(bodyOf(value, run.parametersOf(query)));

/** Each item follows the id of its type. In the full form, binary items are text. */
export function asItems(isFull: boolean): Finish<Bytes> {
  return (value, query, run) => {
    const parameters = run.parametersOf(query);
    const parts = toArray(value).flatMap((item) => {
      const id = typeIdOf(item);
      if (!isFull) return [String.fromCharCode(id), field(bodyOf(item, parameters))];
      const text = isAtomic(item) ? String(item) : serialize(item, parameters);
      return [String.fromCharCode(id), field(hasUri(id) ? `${uriOf(item)}\0${text}` : text)];
    });
    return joined([...parts, '\0']);
  };
}

export class ClientQuery {
  info = '';
  /** The empty name is the context. */
  #bindings = new Map<string, Sequence>();

  constructor(readonly text: string) {}

  /** 01 separates the items of a sequence, and 02 an item from a type of its own. */
  bind({ host }: RunSettings, written: string, text: string, type: string): void {
    const read = (item: string): readonly Item[] => {
      const [value, ownType = type] = item.split('\x02');
      return ownType === '' ? [value] : toArray(typedValue(value, ownType));
    };
    const items = host.extensions.run(() => controlled({}, () => text.split('\x01').flatMap(read)));
    this.#bindings.set(written.replace(/^\$/, '').replace(/^\{/, 'Q{'), sequenceOf(items));
  }

  /** A run uses up the bindings. */
  run(settings: RunSettings, finish: Finish<Bytes>): Promise<Bytes> {
    const { host, permission, control, hooks } = settings;
    const bindings = this.#bindings;
    this.#bindings = new Map();
    const compiled = (query: CompiledQuery): void => castToDeclaredTypes(bindings, query);
    const request = { text: this.text, permission };
    return host.evaluate(request, control, finish, { ...hooks, bindings, compiled });
  }

  isUpdating(settings: RunSettings): Promise<string> {
    return this.#inspect(settings, (query) => String(query.updating));
  }

  options(settings: RunSettings): Promise<string> {
    return this.#inspect(settings, (query, run) => formatOptionString(run.parametersOf(query)));
  }

  #inspect(
    { host, permission, control, hooks }: RunSettings,
    read: (query: CompiledQuery, run: QueryRun) => string,
  ): Promise<string> {
    const run = new QueryRun(
      host,
      { text: this.text, permission },
      { ...hooks, bindings: this.#bindings },
    );
    return host.submit(
      {},
      { control, plan: (workspace) => ({ result: read(run.compile(workspace), run) }) },
    );
  }
}

function castToDeclaredTypes(bindings: Map<string, Sequence>, { program }: CompiledQuery): void {
  if (bindings.size === 0) return;
  for (const { name, declaredType } of program.modules.flatMap(({ globals }) => globals)) {
    const key = [String(name), name.expanded].find((each) => bindings.has(each));
    if (key && declaredType) bindings.set(key, fittedTo(bindings.get(key), declaredType));
  }
}
