/** Compiled stylesheets, kept until one of their sources changes. */
import {
  DynamicContext,
  isAtomic,
  showItem,
  toArray,
  XNode,
  type Call,
  type FunctionLookup,
  type Pre,
  type Resolver,
  type Resource,
  type Sequence,
} from '../../../interface/index.js';
import { CompiledStylesheet } from '../processor/stylesheet.js';
import { sheetDocumentOf } from '../source/sheet-document.js';

const MOST_KEPT = 32;

/** Tells whether a resource is as it was, without keeping a stored table alive. */
class Fingerprint {
  readonly #content: string | Uint8Array | undefined;
  readonly #node: { order: number; version: number; pre: Pre } | undefined;

  constructor(content: Resource['content'] | undefined) {
    if (!(content instanceof XNode)) this.#content = content;
    else
      this.#node = { order: content.table.order, version: content.table.version, pre: content.pre };
  }

  matches(content: Resource['content'] | undefined): boolean {
    const known = this.#content;
    if (content instanceof XNode) {
      const { order, version, pre } = this.#node ?? {};
      return (
        content.table.order === order && content.table.version === version && content.pre === pre
      );
    }
    if (this.#node) return false;
    if (typeof content !== 'object' || typeof known !== 'object' || content === known)
      return content === known;
    return content.length === known.length && content.every((byte, index) => byte === known[index]);
  }
}

interface Kept {
  readonly key: string;
  readonly principal: Fingerprint;
  readonly others: ReadonlyMap<string, Fingerprint>;
  readonly sheet: CompiledStylesheet;
}

/** By library, of which each store has its own. The latest is last. */
const kept = new WeakMap<FunctionLookup, Kept[]>();

export function forgetStylesheets(call: Call): void {
  kept.delete(libraryOf(call));
}

function libraryOf(call: Call): FunctionLookup {
  return call.runtime.options.library;
}

export interface SheetRequest {
  readonly resource: Resource;
  readonly uri: string | undefined;
  readonly staticParameters?: ReadonlyMap<string, Sequence>;
  readonly isCached?: boolean;
}

/** Every call asks the resolver for each module, which checks the permission and notes the reading. */
export function stylesheetFor(
  call: Call,
  { resource, uri, staticParameters, isCached = true }: SheetRequest,
): CompiledStylesheet {
  const { resolver, access, journal, trace } = call.dynamic;
  const library = libraryOf(call);
  const statics = [...(staticParameters ?? [])];
  const mayKeep = isCached && statics.every(([, value]) => toArray(value).every(isAtomic));
  const described = mayKeep
    ? statics.map(([name, value]) => [name, toArray(value).map(showItem)])
    : [];
  const key = JSON.stringify([uri, access.permission, described]);

  const entries = kept.get(library) ?? [];
  const index = mayKeep
    ? entries.findIndex((each) => each.key === key && each.principal.matches(resource.content))
    : -1;
  const known = index < 0 ? undefined : entries.splice(index, 1)[0];
  if (
    known &&
    [...known.others].every(([address, print]) =>
      print.matches(resolver.resource?.(address)?.content),
    )
  ) {
    entries.push(known);
    return known.sheet;
  }

  const others = new Map<string, Fingerprint>();
  const noting: Resolver = {
    resource(address, written) {
      const answer = resolver.resource?.(address, written);
      others.set(address, new Fingerprint(answer?.content));
      return answer;
    },
  };
  const dynamic = new DynamicContext({ resolver: noting, access, journal, trace });
  const module = sheetDocumentOf(resource, uri, noting);
  const sheet = CompiledStylesheet.compile(module, { library, dynamic, staticParameters });
  if (mayKeep) {
    entries.push({ key, principal: new Fingerprint(resource.content), others, sheet });
    kept.set(library, entries.slice(-MOST_KEPT));
  }
  return sheet;
}
