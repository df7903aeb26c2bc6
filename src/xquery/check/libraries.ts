/** Loads the modules that a main module imports, and checks them. They know nothing of it. */
import { XyliteError } from '../../errors/xylite-error.js';
import { extensionAdvice } from '../../registry/missing-extension.js';
import { isValidUri, resolveUri } from '../../xdm/atomic/uri.js';
import { MISSING_MODULES, MODULE_NAMESPACES } from '../../xdm/namespace-uris.js';
import type { SequenceType } from '../../xdm/sequence-type.js';
import type { CheckedModule, ContextDeclaration } from '../plan/declarations.js';
import type { QueryOptions } from '../plan/query-options.js';
import type * as Ast from '../syntax/ast.js';
import { parseModule } from '../syntax/parse.js';
import { inferEffects } from './effects.js';
import { absentExtension } from './function-extensions.js';
import { ModuleChecker } from './module.js';
import { staticContextOf } from './static-context.js';

/** All of a main module that its libraries depend on. */
export interface Imports {
  readonly modules: readonly Ast.Import[];
  readonly baseUri: string | undefined;
  readonly mixUpdates: boolean;
}

export interface Libraries {
  /** Each module after those that it imports, as far as cycles allow. */
  readonly modules: readonly CheckedModule[];
  /** In the order in which they were loaded. */
  readonly byNamespace: ReadonlyMap<string, readonly CheckedModule[]>;
  /** What they demand of the context item. */
  readonly contextTypes: readonly SequenceType[];
}

export function checkLibraries(imports: Imports, options: QueryOptions): Libraries {
  const loader = new Loader(options);
  for (const each of imports.modules) loader.load(each, imports.baseUri);
  const { ordered, byNamespace } = loader;
  link(ordered, byNamespace);
  const context: ContextDeclaration = { types: [], external: true };
  for (const module of ordered) module.checkDeclarations(context, imports.mixUpdates);
  const modules = ordered.map(({ checked }) => checked);
  inferEffects(modules.flatMap(({ functions }) => functions));
  return { modules, byNamespace, contextTypes: context.types };
}

export function importsOf({ declarations }: Ast.Module): Ast.Import[] {
  const imports: Ast.Import[] = [];
  for (const each of declarations) {
    if (each.kind === 'schema-import') throw schemaImportError(each);
    if (each.kind === 'module-import') imports.push(each);
  }
  return imports;
}

/** Has modules declare their own, and shows each the public declarations of those that it imports. */
export function link(
  modules: readonly ModuleChecker[],
  byNamespace: Libraries['byNamespace'],
): void {
  const scopes = modules.map(
    ({
      ast,
      checked: {
        static: { scope },
      },
    }) => {
      scope.imports = importsOf(ast).flatMap(({ namespace }) => byNamespace.get(namespace) ?? []);
      return scope;
    },
  );
  for (const module of modules) module.declare();
  for (const scope of scopes) {
    for (const imported of scope.imports) {
      for (const each of imported.functions) if (!each.isPrivate) scope.addFunction(each);
      for (const each of imported.globals) if (!each.isPrivate) scope.addGlobal(each);
    }
  }
}

class Loader {
  readonly ordered: ModuleChecker[] = [];
  readonly byNamespace = new Map<string, CheckedModule[]>();

  constructor(readonly options: QueryOptions) {}

  load({ namespace, locations, position }: Ast.Import, baseUri: string | undefined): void {
    const loaded = this.byNamespace.get(namespace) ?? [];
    if (loaded.length > 0 && locations.length === 0) return;
    const resolved = locations.map((each) =>
      baseUri === undefined ? each : resolveUri(each, baseUri),
    );
    const sources = this.options.resolver?.module?.(namespace, resolved) ?? [];
    if (sources.length === 0 && loaded.length === 0 && !this.#isBuiltIn(namespace)) {
      const where = locations.length > 0 ? ` at ${locations.join(', ')}` : '';
      const hasRepository = this.options.library.names().some(({ prefix }) => prefix === 'repo');
      const advice = hasRepository ? '' : ` ${extensionAdvice('repo', 'An installed module')}`;
      const message = `The module ${namespace} was not found${where}.${advice}`;
      throw new XyliteError('XQST0059', message, position);
    }
    const earlier = [...loaded];
    const added: ModuleChecker[] = [];
    this.byNamespace.set(namespace, loaded);
    for (const { source, uri } of sources) {
      // Without a URI, a module cannot be told from one that is already there.
      if (earlier.some((each) => each.uri === uri)) continue;
      const { strict, version } = this.options;
      const ast = parseModule(source, { uri: uri ?? namespace, strict, version });
      if (ast.kind !== 'library-module' || ast.namespace !== namespace) {
        const message = `${uri ?? 'The source'} is not a library module for the namespace ${namespace}.`;
        throw new XyliteError('XQST0059', message, position);
      }
      const module = new ModuleChecker(
        ast,
        uri,
        staticContextOf(ast, uri, this.options),
        this.options,
      );
      added.push(module);
      loaded.push(module.checked);
    }
    for (const module of added) {
      for (const each of importsOf(module.ast)) this.load(each, module.checked.static.baseUri);
      this.ordered.push(module);
    }
  }

  #isBuiltIn(namespace: string): boolean {
    if (MISSING_MODULES.some((prefix) => MODULE_NAMESPACES.get(prefix) === namespace)) return true;
    const { library } = this.options;
    // A call of one of its functions then names the extension.
    if (absentExtension(namespace, library)) return true;
    return library.names().some(({ uri }) => uri === namespace);
  }
}

function schemaImportError({ prefix, namespace, locations, position }: Ast.Import): XyliteError {
  if (prefix === 'xml' || prefix === 'xmlns')
    return new XyliteError('XQST0070', `The prefix ${prefix} is reserved.`, position);
  if (prefix && namespace === '')
    return new XyliteError('XQST0057', 'A prefix cannot be bound to no namespace.', position);
  const invalid = locations.find((location) => !isValidUri(location));
  if (invalid !== undefined)
    return new XyliteError('XQST0046', `"${invalid}" is not a valid URI.`, position);
  return new XyliteError('XQST0009', 'Schemas cannot be imported.', position);
}
