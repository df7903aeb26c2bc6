/** What a compiled stylesheet consists of. None of it holds anything of a run. */
import {
  ANY_EFFECT,
  ANY_SEQUENCE,
  literal,
  matchesNodeTest,
  optimizerOf,
  QName,
  tick,
  type CallSite,
  type Collation,
  type Expr,
  type GlobalVariable,
  type NameId,
  type NodeTable,
  type NodeTest,
  type Pre,
  type SequenceType,
  type SourcePosition,
  type UserFunction,
  type Variable,
} from '../../../interface/index.js';
import { XSLT_NAMESPACE } from '../source/names.js';
import { hiddenVariable, Opaque } from './opaque.js';

const optimizeBody = optimizerOf(() => undefined, true);
const optimizeValue = optimizerOf(() => undefined, false);

/** A function of the plan whose body is filled in later, and optimized when it first runs. */
export function newFunction(
  name: QName,
  parameters: readonly Variable[],
  position: SourcePosition,
  result = ANY_SEQUENCE,
): UserFunction {
  return {
    name,
    annotations: [],
    isPrivate: false,
    parameters,
    signature: { parameters: parameters.map(({ type }) => type), result },
    updating: false,
    body: literal(undefined, position),
    optimizer: optimizeBody,
    resultType: result,
    effects: ANY_EFFECT,
    position,
  };
}

/** An expression that is evaluated with a focus of its own, such as a pattern or a key's value. */
export function focusedFunction(body: Expr, parameters: readonly Variable[] = []): UserFunction {
  const name = new QName(XSLT_NAMESPACE, 'expression', 'xsl');
  return { ...newFunction(name, parameters, body.position), body };
}

export class Global implements GlobalVariable {
  readonly annotations = [];
  readonly isPrivate = false;
  readonly external = false;
  written: Expr | undefined = undefined;
  #optimized: Expr | undefined = undefined;

  constructor(
    readonly name: QName,
    readonly position: SourcePosition,
    public type: SequenceType,
  ) {}

  get value(): Expr | undefined {
    return (this.#optimized ??= this.written && optimizeValue(this.written));
  }
}

export interface TemplateParameter {
  readonly name: QName;
  readonly type: SequenceType | undefined;
  readonly isTunnel: boolean;
  readonly isRequired: boolean;
}

/** Every template has these hidden parameters, in this order. */
export const AMBIENT = hiddenVariable('ambient');
export const ARGUMENTS = hiddenVariable('arguments');
export const RULE = hiddenVariable('rule');
export const OUTPUT = hiddenVariable('output');
const TEMPLATE_PARAMETERS = [AMBIENT, ARGUMENTS, RULE, OUTPUT];

/** A template, an attribute set or a function of EXSLT. It has the focus of its caller. */
export class Template {
  readonly name: QName;
  readonly site: CallSite;
  /** Gives its body, which is checked when it is first asked for. */
  define: () => Expr = () => literal(undefined, this.site);
  /** Whether it is of an XSLT 1.0 library, and was not checked with the stylesheet. */
  isDeferred = false;
  #function: UserFunction | undefined = undefined;
  #parameters: readonly TemplateParameter[] | undefined = undefined;

  constructor(
    name: QName | string,
    position: SourcePosition,
    private readonly readParameters: () => readonly TemplateParameter[] = () => [],
  ) {
    this.name = typeof name === 'string' ? new QName(XSLT_NAMESPACE, 'template', 'xsl') : name;
    const { line, column, uri } = position;
    this.site = { name: `template ${String(name)}`, line, column, uri };
  }

  get parameters(): readonly TemplateParameter[] {
    return (this.#parameters ??= this.readParameters());
  }

  checked(): UserFunction {
    if (!this.#function) {
      const body = this.define();
      this.#function = newFunction(this.name, TEMPLATE_PARAMETERS, this.site);
      this.#function.body = body;
    }
    return this.#function;
  }
}

/** One alternative of a pattern. */
export interface Alternative {
  /** What every node that matches passes; absent if other items may match too. */
  readonly test: NodeTest | undefined;
  /** Whether the context item matches; absent if the test says it all. */
  readonly condition: UserFunction | undefined;
  readonly priority: number;
}

/** The declarations of a module and of those that it includes. */
export interface Level {
  precedence: number;
  /** The lowest precedence among the levels that it imports. */
  lowestImport: number;
}

export class Rule extends Opaque {
  constructor(
    readonly template: Template,
    readonly pattern: Alternative,
    readonly level: Level,
    readonly priority: number,
    /** The place of its template among the declarations. */
    readonly order: number,
  ) {
    super();
  }

  /** Positive if it wins over the other. */
  compare(other: Rule): number {
    return this.compareRank(other) || this.order - other.order;
  }

  compareRank(other: Rule): number {
    return this.level.precedence - other.level.precedence || this.priority - other.priority;
  }
}

export type NoMatch =
  'text-only-copy' | 'shallow-copy' | 'deep-copy' | 'shallow-skip' | 'deep-skip' | 'fail';

export class Mode {
  readonly rules: Rule[] = [];
  onNoMatch: NoMatch = 'text-only-copy';
  failsOnConflict = false;
  warnsOnConflict = false;
  warnsOnNoMatch = false;
  /** Whether it takes only nodes that a schema has typed, of which there are none. */
  isTyped = false;
  accumulators: ReadonlySet<Accumulator> = new Set();
  /** For items that no rule matches. It is made when first needed. */
  builtIn: Template | undefined = undefined;
  readonly #rulesByName = new Map<NameId, readonly Rule[]>();

  constructor(readonly name: string) {}

  /** The rules that may match a node with the name of this one, the strongest first. */
  rulesFor(table: NodeTable, pre: Pre): readonly Rule[] {
    const name = table.name[pre];
    let rules = this.#rulesByName.get(name);
    if (!rules) {
      tick(this.rules.length);
      rules = this.#ranked(({ test }) => !test || matchesNodeTest(table, pre, test));
      this.#rulesByName.set(name, rules);
    }
    return rules;
  }

  rulesForOtherItems(): readonly Rule[] {
    return this.#ranked(({ test }) => !test);
  }

  #ranked(mayMatch: (pattern: Alternative) => boolean): Rule[] {
    const rules = this.rules.filter(({ pattern }) => mayMatch(pattern));
    return rules.sort((left, right) => right.compare(left));
  }
}

export interface KeyDefinition {
  readonly pattern: readonly Alternative[];
  readonly use: UserFunction;
  /** As in XSLT 1.0, where all keys are strings. */
  readonly comparesText: boolean;
}

export interface Key {
  readonly name: QName;
  readonly collation: Collation;
  readonly isComposite: boolean;
  readonly definitions: KeyDefinition[];
}

export interface AccumulatorRule {
  readonly pattern: readonly Alternative[];
  readonly isAtEnd: boolean;
  /** Its parameter is `$value`. */
  readonly value: UserFunction;
}

export interface Accumulator {
  readonly name: QName;
  initial?: UserFunction;
  /** The last one first. */
  readonly rules: AccumulatorRule[];
}
