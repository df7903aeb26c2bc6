import {
  bodyToRun,
  callHeight,
  Frame,
  isolated,
  literal,
  newSlots,
  resolveUri,
  RowTest,
  Runtime,
  START,
  XNode,
  type DynamicContext,
  type Item,
  type NodeTable,
  type Parameters,
  type Pre,
  type Program,
  type RunningProgram,
  type Sequence,
  type UserFunction,
} from '../../../interface/index.js';
import type { Arguments } from '../model/ambient.js';
import type { Alternative } from '../model/components.js';
import type { SheetContext } from '../model/package.js';
import { NamespaceNodes } from '../trees/namespace-nodes.js';
import { OutputPool } from '../trees/output-pool.js';

export interface FinalResult {
  readonly value: Sequence;
  readonly parameters: Parameters;
}

export interface RunSettings {
  readonly dynamic: DynamicContext;
  readonly context?: Item;
  /** The values of stylesheet parameters, by expanded name. */
  readonly parameters?: ReadonlyMap<string, Sequence>;
  readonly baseOutputUri?: string;
  /** Gets the document node of each `xsl:message`. */
  readonly onMessage?: (message: XNode) => void;
  readonly onWarning?: (warning: string) => void;
  readonly checksAssertions?: boolean;
  /** Whether results are the items as they come, whatever their output definition says. */
  readonly deliversRaw?: boolean;
}

/** Names a part of a transformation's state, so that this file need not know them all. */
export class RunKey<T> {
  constructor(readonly create: (run: Transformation) => T) {}
}

/** One run of a stylesheet. */
export class Transformation extends Runtime {
  readonly trees: OutputPool;
  /** By URI; that of the principal result is the base output URI, or ''. */
  readonly results = new Map<string, FinalResult | undefined>();
  /** What the last instruction of a body leaves for the code around that body, which takes it. */
  tailCall: Sequence = undefined;
  iteration: 'break' | Arguments | undefined = undefined;
  readonly #parts = new Map<RunKey<unknown>, unknown>();

  constructor(
    private readonly context: SheetContext,
    readonly settings: RunSettings,
  ) {
    const { shared } = context.package;
    const program: Program = {
      modules: [{ static: context, functions: [], globals: [] }],
      context: { types: [], external: true },
      mixUpdates: false,
      body: literal(undefined, START),
    };
    const options = { library: shared.library, strict: true };
    super(program, options, settings.dynamic, { context: settings.context });
    this.trees = new OutputPool(shared.asXslt1);
  }

  /** Without a base output URI, the stylesheet's own address serves to make one absolute. */
  resultUri(href: string, within?: string): string {
    const { baseOutputUri } = this.settings;
    const base = within ?? baseOutputUri ?? this.context.baseUri;
    if (href === '') return baseOutputUri ?? '';
    return base === undefined ? href : resolveUri(href, base);
  }

  part<T>(key: RunKey<T>): T {
    if (!this.#parts.has(key)) this.#parts.set(key, key.create(this));
    return this.#parts.get(key) as T;
  }

  /** Evaluates a `focusedFunction` for an item. A deep call never interrupts it. */
  evaluatorOf(declared: UserFunction): (item: Item, argument?: Sequence) => Sequence {
    const routine = this.routineOf(declared);
    const evaluate = (item: Item, argument?: Sequence): Sequence =>
      routine.run(frameAt(item, newSlots(routine.slotCount, argument)));
    if (callHeight(declared.body) === 0) return evaluate;
    return (item, argument) => isolated(() => evaluate(item, argument));
  }

  /** Whether an item that has passed the test of a pattern matches it. */
  matcherOf({ condition }: Alternative): ((item: Item) => boolean) | undefined {
    if (!condition) return undefined;
    const known = this.part(MATCHERS);
    let matches = known.get(condition);
    if (!matches) {
      const compiler = this.newCompiler();
      const holds = compiler.condition(bodyToRun(condition));
      const test = (item: Item): boolean => holds(frameAt(item, newSlots(compiler.slotCount)));
      matches = callHeight(condition.body) === 0 ? test : (item) => isolated(() => test(item));
      known.set(condition, matches);
    }
    return matches;
  }

  /** Whether a row matches any alternative of a pattern. */
  rowMatcherOf(pattern: readonly Alternative[]): (table: NodeTable, pre: Pre) => boolean {
    const alternatives = pattern.map((each) => ({
      test: new RowTest(each.test ?? {}),
      matches: this.matcherOf(each),
    }));
    return (table, pre) => {
      for (const { test, matches } of alternatives) {
        if (test.matches(table, pre) && (!matches || matches(new XNode(table, pre)))) return true;
      }
      return false;
    };
  }
}

const MATCHERS = new RunKey(() => new Map<UserFunction, (item: Item) => boolean>());

export const NAMESPACE_NODES = new RunKey(() => new NamespaceNodes());

function frameAt(item: Item, slots: Sequence[]): Frame {
  const frame = new Frame(slots);
  frame.item = item;
  frame.position = frame.size = 1;
  return frame;
}

export function runOf({ runtime }: { readonly runtime: RunningProgram }): Transformation {
  return runtime as Transformation;
}
