/** The way into the XQuery engine: text is parsed, checked and optimized once, and run at will. */
import type { Parameters } from '../formats/serialize/parameters.js';
import { serialize, settingsOf } from '../formats/serialize/serialize.js';
import { withoutIndexes } from '../indexes/settings.js';
import { resetImplicitTimezone } from '../xdm/atomic/timezone.js';
import type { Sequence } from '../xdm/sequence.js';
import { checkProgram, rootsOf } from './check/program.js';
import { compileProgram, type CompiledProgram, type LiteralCall } from './compile-program.js';
import type { DynamicContext } from './context/dynamic-context.js';
import { describeProgram, explanationOf, type Explanation } from './explain.js';
import { guarded } from './context/guarded.js';
import { optimizeProgram } from './optimize/optimize.js';
import { outputParametersOf } from './output-parameters.js';
import type { Program } from './plan/declarations.js';
import type { Expr } from './plan/expr.js';
import { has, USES_FOCUS } from './plan/dependencies.js';
import { forEachDescendant } from './plan/operands.js';
import type { QueryOptions } from './plan/query-options.js';
import { Runtime, type Bindings } from './run/runtime.js';
import type { StaticContext } from './plan/static-context.js';
import { parseModule } from './syntax/parse.js';

export type { Bindings, Explanation, QueryOptions };

export class CompiledQuery {
  readonly program: Program;
  readonly staticContext: StaticContext;
  /** Whether a run may leave pending updates. */
  readonly updating: boolean;
  readonly outputParameters: ReadonlyMap<string, string>;
  readonly #compiled: CompiledProgram;
  #lastRun: { indexes: ReadonlySet<string>; time: number } | undefined;

  constructor(
    private readonly text: string,
    private readonly options: QueryOptions,
  ) {
    this.#compiled = compileProgram(text, options);
    this.program = this.#compiled.program;
    this.updating = this.#compiled.updating;
    this.staticContext = this.program.modules[0].static;
    this.outputParameters = outputParametersOf(this.staticContext, options.resolver);
  }

  /** Whether a run may read the initial context item. */
  get usesContext(): boolean {
    const { modules, body, context } = this.program;
    const values = modules.flatMap(({ globals }) => globals.flatMap(({ value }) => value ?? []));
    return context.types.length > 0 || [body, ...values].some((expr) => has(expr, USES_FOCUS));
  }

  /** Whether it has an update, or calls a built-in that may change the store. */
  get writes(): boolean {
    this.literalCalls();
    return this.updating || this.#compiled.stores === true;
  }

  /** The calls of built-ins whose first argument is a string literal, such as a database's name. */
  literalCalls(): readonly LiteralCall[] {
    if (this.#compiled.literalCalls) return this.#compiled.literalCalls;
    const calls: LiteralCall[] = [];
    const note = (expr: Expr): void => {
      if (expr.kind !== 'builtin-call') return;
      this.#compiled.stores ||= expr.callee.builtin.traits.stores;
      if (expr.args[0]?.kind !== 'literal') return;
      const argument = expr.args[0].value;
      if (typeof argument === 'string') calls.push({ name: expr.callee.builtin.name, argument });
    };
    for (const root of rootsOf(this.program)) forEachDescendant(root, note);
    return (this.#compiled.literalCalls = calls);
  }

  /** The program made ready to run, for callers that want its functions and variables. */
  instantiate(dynamic: DynamicContext, bindings: Bindings = {}): Runtime {
    resetImplicitTimezone(dynamic.now);
    const runtime = new Runtime(this.program, this.options, dynamic, bindings);
    runtime.checkBindings();
    return runtime;
  }

  run(dynamic: DynamicContext, bindings: Bindings = {}): Sequence {
    return this.#run(dynamic, bindings, (runtime) => runtime.evaluate(this.program.body));
  }

  /** The result as text. Where the parameters allow, the elements in it are never built. */
  serialize(dynamic: DynamicContext, bindings: Bindings, parameters: Parameters): string {
    const settings = settingsOf(parameters);
    if (!settings.writesPlainItems) return serialize(this.run(dynamic, bindings), parameters);
    return this.#run(dynamic, bindings, (runtime) => runtime.print(settings));
  }

  /** The result in parts, each computed when it is asked for. */
  *stream(dynamic: DynamicContext, bindings: Bindings = {}): Generator<Sequence, void, undefined> {
    const parts = this.#running(() =>
      this.instantiate(dynamic, bindings).stream(this.program.body),
    );
    const next = (): IteratorResult<Sequence> => parts.next();
    for (let part = this.#running(next); !part.done; part = this.#running(next)) yield part.value;
  }

  /**
   * Compiles the query again, whole and without the cache, to watch each phase. The indexes and the
   * run's time are those of the last `run`, as indexes are chosen then.
   */
  explain(): Explanation {
    const { text, options } = this;
    return guarded(() => {
      const [ast, parse] = timed(() => parseModule(text, options));
      const [program, check] = timed(() => checkProgram(ast, options));
      const before = describeProgram(program);
      const [rules, optimize] = timed(() =>
        options.optimize === false ? [] : optimizeProgram(program),
      );
      return explanationOf({
        before,
        after: describeProgram(program),
        rules,
        indexes: [...(this.#lastRun?.indexes ?? [])],
        times: { parse, check, optimize, run: this.#lastRun?.time },
      });
    });
  }

  #run<T>(dynamic: DynamicContext, bindings: Bindings, evaluate: (runtime: Runtime) => T): T {
    return this.#running(() => {
      const start = performance.now();
      const runtime = this.instantiate(dynamic, bindings);
      const result = evaluate(runtime);
      this.#lastRun = { indexes: runtime.indexesUsed, time: performance.now() - start };
      return result;
    });
  }

  #running<T>(job: () => T): T {
    return guarded(this.options.optimize === false ? () => withoutIndexes(job) : job);
  }
}

export function compileQuery(text: string, options: QueryOptions): CompiledQuery {
  // An iterator could be read only once, and `explain` checks the query again.
  const settled = {
    ...options,
    namespaces: [...(options.namespaces ?? [])],
    variables: [...(options.variables ?? [])],
  };
  return guarded(() => new CompiledQuery(text, settled));
}

function timed<T>(job: () => T): [result: T, milliseconds: number] {
  const start = performance.now();
  return [job(), performance.now() - start];
}
