/** Checks a main module, and joins it with what it imports into one program. */
import { PREDECLARED_NAMESPACES } from '../../xdm/namespace-uris.js';
import { ANY_SEQUENCE } from '../../xdm/sequence-type.js';
import { literal } from '../plan/build.js';
import type { ContextDeclaration, Program } from '../plan/declarations.js';
import type { Expr } from '../plan/expr.js';
import type { QueryOptions } from '../plan/query-options.js';
import type * as Ast from '../syntax/ast.js';
import { inferEffects } from './effects.js';
import { checkLibraries, importsOf, link, type Imports, type Libraries } from './libraries.js';
import { ModuleChecker } from './module.js';
import { parseName, START } from './names.js';
import { staticContextOf } from './static-context.js';

/** A library module in the place of the main one gives a program whose body is empty. */
export function checkProgram(
  ast: Ast.Module,
  options: QueryOptions,
  findLibraries = (imports: Imports): Libraries => checkLibraries(imports, options),
): Program {
  const main = new ModuleChecker(ast, undefined, staticContextOf(ast, undefined, options), options);
  const { checked } = main;
  const mixUpdates = mixesUpdates(main) ?? options.mixUpdates ?? false;
  const imports = importsOf(ast);
  const libraries = findLibraries({
    modules: imports,
    baseUri: checked.static.baseUri,
    mixUpdates,
  });
  link([main], libraries.byNamespace);
  declareBoundVariables(main, options.variables ?? []);
  const context: ContextDeclaration = { types: [...libraries.contextTypes], external: true };
  main.checkDeclarations(context, mixUpdates);
  const body =
    ast.kind === 'main-module' ? main.checkBody(ast.body, mixUpdates) : literal(undefined, START);
  inferEffects(checked.functions);
  return { modules: [checked, ...libraries.modules], context, body, mixUpdates };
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
