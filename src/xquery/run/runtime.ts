import { located, XyliteError, type SourcePosition } from '../../errors/xylite-error.js';
import { collect } from '../../formats/common/output.js';
import type { Settings } from '../../formats/serialize/settings.js';
import type { QName } from '../../xdm/atomic/atomic.js';
import { cast } from '../../xdm/atomic/cast.js';
import { toShortestDecimal, XsDouble } from '../../xdm/atomic/numeric.js';
import { xs } from '../../xdm/atomic/types.js';
import type { FunctionItem } from '../../xdm/function-item.js';
import { ANY_ITEM, one, type SequenceType } from '../../xdm/sequence-type.js';
import { isItemArray, sequenceOf, toArray, type Sequence } from '../../xdm/sequence.js';
import { findFunctionReference } from '../check/calls.js';
import { NameResolver, parseName, START } from '../check/names.js';
import type { Permission } from '../context/access.js';
import type { DynamicContext } from '../context/dynamic-context.js';
import { markUncatchable } from '../context/guarded.js';
import type { Focus } from '../plan/builtin.js';
import {
  bodyToRun,
  type GlobalVariable,
  type Program,
  type UserFunction,
} from '../plan/declarations.js';
import { has, USES_FOCUS } from '../plan/dependencies.js';
import type { Expr } from '../plan/expr.js';
import type { QueryOptions } from '../plan/query-options.js';
import { showName } from '../plan/show-name.js';
import type { StaticContext } from '../plan/static-context.js';
import { ResultWriter } from '../trees/result-writer.js';
import { WriterPool } from '../trees/writer-pool.js';
import {
  Frame,
  newSlots,
  type Compiler,
  type CompilingProgram,
  type Evaluator,
} from './base/compiler.js';
import { converterTo, requireType } from './base/convert.js';
import { isolated } from './base/deep-calls.js';
import { Routine } from './base/routine.js';
import { BodyCompiler } from './body-compiler.js';
import { compileStream } from './flwor/stream.js';
import { RecordingCompiler } from './recording-compiler.js';

export interface Bindings {
  /** The context item, or the documents of a database. `[]` is a database without documents. */
  readonly context?: Sequence;
  /** By name: `x`, `p:x` or `Q{uri}x`. */
  readonly variables?: ReadonlyMap<string, Sequence>;
}

/** A global value, computed when it is first asked for. */
export class Cell {
  #state: 'unset' | 'computing' | 'set' = 'unset';
  #value: Sequence = undefined;

  constructor(
    private readonly description: string,
    private readonly compute: () => Sequence,
  ) {}

  get(position: SourcePosition): Sequence {
    if (this.#state === 'set') return this.#value;
    if (this.#state === 'computing')
      throw new XyliteError('XQDY0054', `${this.description} depends on itself.`, position);
    this.#state = 'computing';
    try {
      this.#value = isolated(this.compute);
    } catch (error) {
      this.#state = 'unset';
      throw markUncatchable(located(error, position));
    }
    this.#state = 'set';
    return this.#value;
  }
}

/** One run of a program: its global values and its compiled functions. */
export class Runtime implements CompilingProgram {
  readonly writers = new WriterPool();
  /** The indexes and joins that the run has used, for `explain`. */
  readonly indexesUsed = new Set<string>();
  readonly #routines = new Map<UserFunction, Routine>();
  /** The functions that were looked up, compiled, by name and arity. */
  readonly #references = new Map<StaticContext, Map<string, Evaluator>>();
  readonly #cells = new Map<GlobalVariable, Cell>();
  readonly #variables = new Map<string, Sequence>();
  readonly #context = this.#newCell('The context item', () => this.#initialContext());
  readonly #permission: Permission;

  constructor(
    readonly program: Program,
    readonly options: QueryOptions,
    readonly dynamic: DynamicContext,
    private readonly bindings: Bindings,
  ) {
    this.#permission = dynamic.permission;
    const resolver = new NameResolver(program.modules[0].static.namespaces);
    for (const [name, value] of bindings.variables ?? []) {
      this.#variables.set(resolver.resolve(parseName(name)).expanded, normalized(value));
    }
  }

  newCompiler(): Compiler {
    return new BodyCompiler(this);
  }

  newRecordingCompiler(plain: Compiler): Compiler {
    return new RecordingCompiler(plain);
  }

  noteIndex(description: string): void {
    this.indexesUsed.add(description);
  }

  /** Evaluates an expression of the prolog, or the body, with the initial focus. */
  evaluate(expr: Expr): Sequence {
    const compiler = this.newCompiler();
    return compiler.value(expr)(this.#frameFor(expr, compiler));
  }

  /** Evaluates the body straight into text. */
  print(settings: Settings): string {
    const { body } = this.program;
    const compiler = this.newCompiler();
    const write = compiler.writer(body);
    const frame = this.#frameFor(body, compiler);
    return collect((output) => write(frame, new ResultWriter(settings, output)));
  }

  stream(expr: Expr): Generator<Sequence, void, undefined> {
    const compiler = this.newCompiler();
    return compileStream(expr, compiler)(this.#frameFor(expr, compiler));
  }

  routineOf(declared: UserFunction): Routine {
    let routine = this.#routines.get(declared);
    if (!routine) {
      routine = new Routine(bodyToRun(declared), declared.parameters, this.newCompiler());
      this.#routines.set(declared, routine);
    }
    return routine;
  }

  cellOf(global: GlobalVariable): Cell {
    let cell = this.#cells.get(global);
    if (!cell) {
      const compute = (): Sequence =>
        this.dynamic.journal.shared(global.name.expanded, () => this.#initialValue(global));
      cell = this.#newCell(`$${showName(global.name)}`, compute);
      this.#cells.set(global, cell);
    }
    return cell;
  }

  /** Raises the errors of bound values that do not fit, whether or not the query reads them. */
  checkBindings(): void {
    if (this.program.context.types.length > 0) this.#context.get(START);
    for (const global of this.program.modules.flatMap(({ globals }) => globals)) {
      if (global.external && this.#variables.has(global.name.expanded))
        this.cellOf(global).get(global.position);
    }
  }

  findFunction(
    name: QName,
    arity: number,
    context: StaticContext,
    focus?: Focus,
  ): FunctionItem | undefined {
    const known = this.#references.get(context) ?? new Map<string, Evaluator>();
    const key = `${name.expanded}#${arity}`;
    let evaluate = known.get(key);
    if (!evaluate) {
      const closure = findFunctionReference(name, arity, context, START);
      if (!closure) return undefined;
      evaluate = this.newCompiler().value(closure);
      this.#references.set(context, known.set(key, evaluate));
    }
    return evaluate(Object.assign(new Frame(newSlots(0)), focus)) as FunctionItem;
  }

  functionItemOf(declared: UserFunction): FunctionItem {
    const module =
      this.program.modules.find(({ functions }) => functions.includes(declared)) ??
      this.program.modules[0];
    return this.findFunction(
      declared.name,
      declared.parameters.length,
      module.static,
    ) as FunctionItem;
  }

  /** A global value has its program's permission, whichever code is the first to ask for it. */
  #newCell(description: string, compute: () => Sequence): Cell {
    return new Cell(description, () => this.dynamic.access.runWith(this.#permission, compute));
  }

  #frameFor(expr: Expr, { slotCount }: Compiler): Frame {
    const frame = new Frame(newSlots(slotCount));
    const context = has(expr, USES_FOCUS) ? this.#context.get(expr.position) : undefined;
    return context === undefined
      ? frame
      : Object.assign(frame, { item: normalized(context), position: 1, size: 1 });
  }

  #initialContext(): Sequence {
    const { types, external, value, isSequence } = this.program.context;
    const given = external ? this.bindings.context : undefined;
    const context = given ?? (value && (this.evaluate(value) ?? []));
    if (context === undefined) return undefined;
    const mustBeItem = !isSequence && (given === undefined || this.options.strict);
    if (mustBeItem) requireType(normalized(context), one(ANY_ITEM), 'The context item');
    for (const type of types) requireType(normalized(context), type, 'The context item');
    return context;
  }

  #initialValue({ name, external, value, declaredType }: GlobalVariable): Sequence {
    const role = `$${showName(name)}`;
    if (external && this.#variables.has(name.expanded)) {
      const bound = this.#variables.get(name.expanded);
      if (!declaredType) return bound;
      return this.options.strict
        ? requireType(bound, declaredType, role)
        : convertBound(bound, declaredType, role);
    }
    if (value) return this.evaluate(value);
    throw new XyliteError('XPDY0002', `${role} is external, and no value is bound to it.`);
  }
}

function normalized(value: Sequence): Sequence {
  return isItemArray(value) ? sequenceOf(value) : value;
}

/** JavaScript has one kind of fraction, so it also serves where a decimal or a float is declared. */
function convertBound(value: Sequence, type: SequenceType, role: string): Sequence {
  const target = type.item.kind === 'atomic' ? type.item.type : undefined;
  if (target !== xs.decimal && target !== xs.float) return converterTo(type, role)(value);
  const items = toArray(value).map((item) =>
    item instanceof XsDouble && Number.isFinite(item.value)
      ? cast(toShortestDecimal(item), target)
      : item,
  );
  return converterTo(type, role)(sequenceOf(items));
}
