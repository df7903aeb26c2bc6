import { XML_NAMESPACE } from '../../../interface/index.js';
import type { Tokens } from './tokens.js';

/** The prefixes at the start of a compact schema. A namespace is `undefined` if it is inherited. */
export class Declarations {
  readonly namespaces = new Map<string, string | undefined>([['xml', XML_NAMESPACE]]);
  readonly #libraries = new Map([['xsd', 'http://www.w3.org/2001/XMLSchema-datatypes']]);
  defaultNamespace: string | undefined;

  constructor(private readonly tokens: Tokens) {
    for (;;) {
      if (tokens.accept('datatypes')) this.#readLibrary();
      else if (tokens.accept('namespace')) this.#readNamespace(tokens.identifier());
      else if (tokens.accept('default')) this.#readDefaultNamespace();
      else return;
    }
  }

  namespaceOf(prefix: string): string | undefined {
    if (this.namespaces.has(prefix)) return this.namespaces.get(prefix);
    throw this.tokens.error(`The prefix ${prefix} is not declared.`);
  }

  libraryOf(prefix: string): string {
    const library = this.#libraries.get(prefix);
    if (library !== undefined) return library;
    throw this.tokens.error(`The prefix ${prefix} is not declared for datatypes.`);
  }

  #readLibrary(): void {
    const prefix = this.tokens.identifier();
    this.tokens.expect('=');
    this.#libraries.set(prefix, this.tokens.literal());
  }

  #readDefaultNamespace(): void {
    const { tokens } = this;
    tokens.expect('namespace');
    this.defaultNamespace = this.#readNamespace(tokens.sees('=') ? undefined : tokens.identifier());
  }

  #readNamespace(prefix: string | undefined): string | undefined {
    const { tokens } = this;
    tokens.expect('=');
    const uri = tokens.accept('inherit') ? undefined : tokens.literal();
    if (prefix !== undefined) this.namespaces.set(prefix, uri);
    return uri;
  }
}
