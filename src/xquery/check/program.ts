/** Loads a main module and its imports, and checks them into one program. */
import { XyliteError } from '../../errors/xylite-error.js';
import {
  MISSING_MODULES,
  MODULE_NAMESPACES,
  PREDECLARED_NAMESPACES,
} from '../../xdm/namespace-uris.js';
import { ANY_SEQUENCE } from '../../xdm/sequence-type.js';
import { isValidUri, resolveUri } from '../../xdm/atomic/uri.js';
import { literal } from '../plan/build.js';
import type { ContextDeclaration, Program, UserFunction } from '../plan/declarations.js';
import { ANY_EFFECT, ownFlags } from '../plan/dependencies.js';
import type { Expr } from '../plan/expr.js';
import { forEachDescendant } from '../plan/operands.js';
import type { QueryOptions } from '../plan/query-options.js';
import type * as Ast from '../syntax/ast.js';
import { parseModule } from '../syntax/parse.js';
import { ModuleChecker } from './module.js';
import { parseName, START } from './names.js';
import { staticContextOf } from './static-context.js';
import { absentExtension } from './function-extensions.js';
import { extensionAdvice } from '../../registry/missing-extension.js';

class Linker {
  /** Each module after those that it imports, as far as cycles allow. */
  readonly ordered: ModuleChecker[] = [];
  readonly #libraries = new Map<string, ModuleChecker[]>();
  readonly #imports = new Map<ModuleChecker, string[]>();

  constructor(readonly options: QueryOptions) {}

  declare(ast: Ast.Module, uri: string | undefined): ModuleChecker {
    return new ModuleChecker(ast, uri, staticContextOf(ast, uri, this.options), this.options);
  }

  loadImports(module: ModuleChecker): void {
    const namespaces: string[] = [];
    for (const each of module.ast.declarations) {
      if (each.kind === 'schema-import') throw schemaImportError(each);
      if (each.kind !== 'module-import') continue;
      namespaces.push(each.namespace);
      this.#load(each, module.checked.static.baseUri);
    }
    this.#imports.set(module, namespaces);
    this.ordered.push(module);
  }

  /** Shows each module the public declarations of those that it imports. */
  link(): void {
    for (const [module, namespaces] of this.#imports) {
      const { scope } = module.checked.static;
      for (const { checked } of namespaces.flatMap((each) => this.#libraries.get(each) ?? [])) {
        checked.functions
          .filter(({ isPrivate }) => !isPrivate)
          .forEach((each) => scope.addFunction(each));
        checked.globals
          .filter(({ isPrivate }) => !isPrivate)
          .forEach((each) => scope.addGlobal(each));
      }
    }
  }

  #load({ namespace, locations, position }: Ast.Import, baseUri: string | undefined): void {
    const loaded = this.#libraries.get(namespace) ?? [];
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
    const added: ModuleChecker[] = [];
    this.#libraries.set(namespace, loaded);
    for (const { source, uri } of sources) {
      // Without a URI, a module cannot be told from one that is already there.
      if (loaded.some((each) => !added.includes(each) && each.checked.uri === uri)) continue;
      const ast = parseModule(source, { uri: uri ?? namespace, strict: this.options.strict });
      if (ast.kind !== 'library-module' || ast.namespace !== namespace) {
        const message = `${uri ?? 'The source'} is not a library module for the namespace ${namespace}.`;
        throw new XyliteError('XQST0059', message, position);
      }
      const module = this.declare(ast, uri);
      added.push(module);
      loaded.push(module);
    }
    for (const module of added) this.loadImports(module);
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

/** A library module in the place of the main one gives a program whose body is empty. */
export function checkProgram(ast: Ast.Module, options: QueryOptions): Program {
  const linker = new Linker(options);
  const main = linker.declare(ast, undefined);
  linker.loadImports(main);
  linker.link();
  declareBoundVariables(main, options.variables ?? []);
  const mixUpdates = mixesUpdates(main) ?? options.mixUpdates ?? false;
  const context: ContextDeclaration = { types: [], external: true };
  for (const module of linker.ordered) module.checkDeclarations(context, mixUpdates);
  const body =
    ast.kind === 'main-module' ? main.checkBody(ast.body, mixUpdates) : literal(undefined, START);
  const modules = [main, ...linker.ordered.filter((each) => each !== main)].map(
    ({ checked }) => checked,
  );
  const program = { modules, context, body, mixUpdates };
  inferEffects(program);
  return program;
}

function declareBoundVariables(main: ModuleChecker, variables: Iterable<string>): void {
  const { scope } = main.checked.static;
  for (const written of variables) {
    const name = main.names.resolve(parseName(written));
    if (scope.globals.has(name.expanded)) continue;
    scope.addGlobal({
      name,
      annotations: [],
      isPrivate: false,
      position: START,
      external: true,
      type: ANY_SEQUENCE,
    });
  }
}

function mixesUpdates(main: ModuleChecker): boolean | undefined {
  const option = main.checked.static.options.findLast(
    ({ name }) =>
      name.uri === PREDECLARED_NAMESPACES.get('db') && name.local.toLowerCase() === 'mixupdates',
  );
  return option && /^(true|yes|on|1)$/i.test(option.value.trim());
}

/** Every expression of the program that is not inside another. */
export function rootsOf({ modules, context, body }: Program): Expr[] {
  const roots = modules.flatMap(({ functions, globals }) => [
    ...functions.map((each) => each.body),
    ...globals.map((each) => each.value),
  ]);
  return [...roots, context.value, body].filter((root) => root !== undefined);
}

/** Spreads effects from callees to callers. Calls may be cyclic, but effects only ever grow. */
function inferEffects({ modules }: Program): void {
  const changed = modules.flatMap((module) => module.functions);
  const callers = new Map<UserFunction, UserFunction[]>(changed.map((each) => [each, []]));
  for (const each of changed) {
    each.effects = 0;
    forEachDescendant(each.body, (expr) => {
      if (expr.kind === 'user-call') callers.get(expr.callee)?.push(each);
      else each.effects |= ownFlags(expr) & ANY_EFFECT;
    });
  }
  for (let callee = changed.pop(); callee; callee = changed.pop()) {
    for (const caller of callers.get(callee) ?? []) {
      if ((callee.effects & ~caller.effects) === 0) continue;
      caller.effects |= callee.effects;
      changed.push(caller);
    }
  }
}
