import {
  checkOptionDeclaration,
  compileQuery,
  decodeText,
  Environment,
  isCatchable,
  XyliteError,
  type CompiledQuery,
  type Host,
  type Resolver,
  type Workspace,
} from '../../../interface/index.js';
import { encodePath } from '../http/paths.js';
import type { Application } from '../site/exchange.js';
import { fileAt, type Webapp } from '../site/webapp.js';
import { Endpoint } from './endpoint.js';
import { describeEndpoints } from './wadl.js';

/** Only a file with a prefixed annotation is compiled, so that a broken query stops no others. */
const ANNOTATION = /%\s*(?:[\w.-]+:|Q\{[^{}]*\})[\w-]+/;
const GUARD = /%\s*(?:[\w.-]+:|Q\{[^{}]*\})check\b/;

interface Import {
  readonly namespace: string;
  readonly locations: readonly string[];
  readonly answer: string;
}

export interface Compiled {
  readonly endpoints: readonly Endpoint[];
  /** The first error of a module that was left out. */
  readonly failure: XyliteError | undefined;
  /** Whether that module may guard others, which are then not served either. */
  readonly isUnguarded: boolean;
}

interface Kept extends Compiled {
  readonly library: unknown;
  readonly webappRevision: string;
  /** What the modules import from the store, and when that was last compared. */
  readonly imports: readonly Import[];
  storeRevision: string;
}

/** The RESTXQ modules of an application, compiled once and again when they change. */
export class Modules implements Application {
  readonly #host: Host;
  readonly #webapp: Webapp;
  #kept: Kept | undefined;

  constructor(host: Host, webapp: Webapp) {
    this.#host = host;
    this.#webapp = webapp;
  }

  current(workspace: Workspace): Compiled {
    if (!this.#kept || !this.#isCurrent(this.#kept, workspace)) this.#kept = this.#load(workspace);
    return this.#kept;
  }

  describe(baseUri: string): string {
    return describeEndpoints(this.#kept?.endpoints ?? [], baseUri);
  }

  forget(): void {
    this.#kept &&= { ...this.#kept, library: undefined };
  }

  #isCurrent(kept: Kept, workspace: Workspace): boolean {
    const { extensions, cache } = this.#host;
    if (kept.library !== extensions.library) return false;
    if (kept.webappRevision !== this.#webapp.revision()) return false;
    if (kept.imports.length === 0 || kept.storeRevision === cache.revision) return true;
    const resolver = this.#resolver(workspace);
    const isSame = kept.imports.every(
      ({ namespace, locations, answer }) =>
        answer === JSON.stringify(resolver.module(namespace, locations) ?? []),
    );
    if (isSame) kept.storeRevision = cache.revision;
    return isSame;
  }

  #resolver(workspace: Workspace): Environment['resolver'] {
    const origin = { ownFile: (uri: string) => fileAt(this.#webapp, uri) };
    const session = { options: {} };
    return new Environment(this.#host, workspace, session, 'read', undefined, origin).resolver;
  }

  #load(workspace: Workspace): Kept {
    const webapp = this.#webapp;
    const webappRevision = webapp.revision();
    const imports: Import[] = [];
    const own = this.#resolver(workspace);
    const resolver: Resolver = {
      resource: (uri, written) => own.resource(uri, written),
      module(namespace, locations) {
        const sources = own.module(namespace, locations) ?? [];
        const isOwn =
          sources.length > 0 && sources.every(({ uri }) => uri?.startsWith(webapp.baseUri));
        if (!isOwn) imports.push({ namespace, locations, answer: JSON.stringify(sources) });
        return sources;
      },
    };
    const endpoints: Endpoint[] = [];
    let failure: XyliteError | undefined;
    let isUnguarded = false;
    for (const path of webapp.modules()) {
      const bytes = webapp.read(path)?.bytes;
      const roughText = new TextDecoder().decode(bytes).replaceAll('\0', '');
      if (!bytes || !ANNOTATION.test(roughText)) continue;
      const baseUri = webapp.baseUri + encodePath(path);
      try {
        endpoints.push(...endpointsOf(this.#compile(decodeText(bytes), baseUri, resolver)));
      } catch (error) {
        if (!isCatchable(error)) throw error;
        error.uri ??= baseUri;
        if (!failure || (!isUnguarded && GUARD.test(roughText))) failure = error;
        isUnguarded ||= GUARD.test(roughText);
      }
    }
    const { extensions, cache } = this.#host;
    const revisions = {
      library: extensions.library,
      webappRevision,
      storeRevision: cache.revision,
    };
    return { endpoints, failure, isUnguarded, imports, ...revisions };
  }

  #compile(text: string, baseUri: string, resolver: Resolver): CompiledQuery {
    return compileQuery(text, {
      library: this.#host.extensions.library,
      resolver,
      baseUri,
      allowLibrary: true,
      checkOption: (name, value) => checkOptionDeclaration({ name, value }),
    });
  }
}

function endpointsOf(module: CompiledQuery): Endpoint[] {
  const [{ functions }] = module.program.modules;
  return functions.flatMap((declared) => Endpoint.of(module, declared) ?? []);
}
