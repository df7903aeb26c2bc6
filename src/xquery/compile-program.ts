/**
 * From text to an optimized program, with what earlier calls have left in the cache. A program
 * holds nothing of the call that compiled it: values, permissions and closures belong to a run.
 */
import { XyliteError } from '../errors/xylite-error.js';
import { checkLibraries, type Imports, type Libraries } from './check/libraries.js';
import { checkProgram, rootsOf } from './check/program.js';
import { isUpdating, updatesDirectly } from './check/updating.js';
import { ModuleAnswers, type ModuleAnswer } from './module-answers.js';
import { optimizeOnDemand } from './optimize/optimize.js';
import type { Program } from './plan/declarations.js';
import type { Expr } from './plan/expr.js';
import type { FunctionLookup } from './plan/library.js';
import { forEachOperand } from './plan/operands.js';
import type { QueryOptions } from './plan/query-options.js';
import { parseModule } from './syntax/parse.js';

export interface LiteralCall {
  readonly name: string;
  readonly argument: string;
}

export interface CompiledProgram {
  readonly program: Program;
  readonly updating: boolean;
  /** Found when they are first asked for. */
  stores?: boolean;
  literalCalls?: readonly LiteralCall[];
}

interface Kept<T> {
  readonly value: T;
  readonly functions: FunctionLookup;
  /** The sources of the modules in it. */
  readonly answers: readonly ModuleAnswer[];
}

export function compileProgram(text: string, options: QueryOptions): CompiledProgram {
  const { cache, library } = options;
  // The resolver is asked on every call, as it checks permissions and notes what a query reads.
  const resolver = new ModuleAnswers(options.resolver);
  const find = <T>(key: string): T | undefined => {
    const kept = cache?.get(key) as Kept<T> | undefined;
    return kept?.functions === library && resolver.repeats(kept.answers) ? kept.value : undefined;
  };
  const keep = <T>(key: string, value: T, characters: number, needs?: string): void => {
    const kept: Kept<T> = { value, functions: library, answers: resolver.used };
    cache?.set(key, kept, characters, needs);
  };

  const { strict, version, optimize, defaultCollation, baseUri, checkOption } = options;
  const settings = [
    strict,
    version,
    optimize,
    defaultCollation,
    baseUri,
    checkOption !== undefined,
  ];
  const { namespaces = [], variables = [], mixUpdates, allowLibrary } = options;
  const ofMain = [[...namespaces], [...variables], mixUpdates, allowLibrary];
  const key = `query ${JSON.stringify([settings, ofMain])}${text}`;
  const known = find<CompiledProgram>(key);
  if (known) return known;

  let imported: { key: string; libraries: Libraries; isNew: boolean } | undefined;
  const findLibraries = (imports: Imports): Libraries => {
    const wanted = imports.modules.map(({ namespace, locations }) => [namespace, locations]);
    const key = `modules ${JSON.stringify([settings, wanted, imports.baseUri, imports.mixUpdates])}`;
    const kept = find<Libraries>(key);
    const libraries = kept ?? checkLibraries(imports, { ...options, resolver });
    if (wanted.length > 0) imported = { key, libraries, isNew: !kept };
    return libraries;
  };
  const compiled = compileAnew(text, options, findLibraries);
  // Only now, as a module whose optimizing was stopped half-way is of no use to others.
  if (imported?.isNew) keep(imported.key, imported.libraries, resolver.characters);
  keep(key, compiled, 0, imported?.key);
  return compiled;
}

function compileAnew(
  text: string,
  options: QueryOptions,
  findLibraries: (imports: Imports) => Libraries,
): CompiledProgram {
  const ast = options.syntax ?? parseModule(text, options);
  if (ast.kind === 'library-module' && !options.allowLibrary) {
    const message = 'A library module cannot be run. Import it into a query.';
    throw new XyliteError('XPST0003', message, ast.position);
  }
  const program = checkProgram(ast, options, findLibraries);
  const updating = program.mixUpdates ? rootsOf(program).some(mayUpdate) : isUpdating(program.body);
  if (options.optimize !== false) optimizeOnDemand(program);
  return { program, updating };
}

/** With MIXUPDATES an update may stand anywhere, but those of a modify clause stay there. */
function mayUpdate(expr: Expr): boolean {
  let found = updatesDirectly(expr) || (expr.kind === 'closure' && expr.updating);
  const modify =
    expr.kind === 'copy-modify' || expr.kind === 'transform-with' ? expr.modify : undefined;
  forEachOperand(expr, (operand) => (found ||= operand !== modify && mayUpdate(operand)));
  return found;
}
