import { didYouMean } from '../../errors/suggest.js';
import { tick } from '../../errors/watchdog.js';
import { XyliteError, type SourcePosition } from '../../errors/xylite-error.js';
import { QName } from '../../xdm/atomic/atomic.js';
import { isNCName, splitQName } from '../../xdm/atomic/lexical.js';
import { XS_NAMESPACE } from '../../xdm/namespace-uris.js';
import type { StaticContext } from '../plan/static-context.js';
import type * as Ast from '../syntax/ast.js';

export const START: SourcePosition = { line: 1, column: 1 };

/** Turns names as they are written into expanded names. */
export class NameResolver {
  constructor(
    readonly namespaces: ReadonlyMap<string, string>,
    /** Where the names stand in a module, which may have types of its own. */
    readonly context?: StaticContext,
  ) {}

  uriOf(prefix: string, position: SourcePosition): string {
    const uri = this.namespaces.get(prefix);
    if (uri) return uri;
    // One letter away from a short prefix there is nearly always one that has nothing to do with it.
    const known = prefix.length > 2 ? [...this.namespaces.keys()].filter(Boolean) : [];
    const advice = `${didYouMean(prefix, known)} Declare it with: declare namespace ${prefix} = "…";`;
    throw new XyliteError('XPST0081', `The prefix ${prefix} is not declared.${advice}`, position);
  }

  resolve(name: Ast.Name, defaultUri = ''): QName {
    tick();
    const { prefix, local } = name;
    return new QName(
      name.uri ?? (prefix === '' ? defaultUri : this.uriOf(prefix, name.position)),
      local,
      prefix,
    );
  }

  /** Element and type names are in the default element namespace. */
  resolveElement(name: Ast.Name): QName {
    return this.resolve(name, this.namespaces.get(''));
  }

  resolveType(name: Ast.Name): QName {
    return this.context?.anyNamespace
      ? this.resolve(name, XS_NAMESPACE)
      : this.resolveElement(name);
  }

  /** What an element must be called to match the name. */
  elementTest(name: Ast.Name): { uri?: string; local: string } {
    const { uri, local } = this.resolveElement(name);
    const isAny = this.context?.anyNamespace && name.prefix === '' && name.uri === undefined;
    return { uri: isAny ? undefined : uri, local };
  }
}

/** Reads a name given outside a query: `local`, `prefix:local` or `Q{uri}local`. */
export function parseName(text: string): Ast.Name {
  const braced = /^Q?\{([^{}]*)\}(.*)$/.exec(text);
  if (braced && isNCName(braced[2]))
    return { prefix: '', uri: braced[1], local: braced[2], position: START };
  const parts = splitQName(text);
  if (!parts) throw new XyliteError('XPST0003', `"${text}" is not a valid name.`);
  return { ...parts, position: START };
}
