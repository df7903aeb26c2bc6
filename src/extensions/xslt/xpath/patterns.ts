/** A pattern becomes a condition on the context item, which is checked from its last step back. */
import {
  ANY_EFFECT,
  ANY_ITEM,
  ANY_NODE,
  ATTRIBUTE,
  BOOLEAN,
  checkNodeTest,
  COMMENT,
  DOCUMENT,
  ELEMENT,
  FN_NAMESPACE,
  has,
  isSubtype,
  literal,
  located,
  mayBePositional,
  NameResolver,
  PROCESSING_INSTRUCTION,
  quoted,
  recoded,
  standardCall,
  TEXT,
  typeOf,
  type Ast,
  type Compiler,
  type Condition,
  type Expr,
  type ItemType,
  type NodeKind,
  type NodeTest,
  type SourcePosition,
  type XyliteError,
} from '../../../interface/index.js';
import { focusedFunction, type Alternative } from '../model/components.js';
import { contextExpr, custom, PER_ITEM } from '../run/operations.js';
import type { SheetElement } from '../source/sheet-element.js';
import { Embedding, parseXPath, scannerAt } from './expressions.js';
import { namespaceTestOf } from './namespace-axis.js';
import { compileReach, nodeTestExpr, type Reach } from './pattern-conditions.js';
import { defaultPriority, isPredicatePattern } from './priorities.js';
import { refocused, withClearedAmbient, type Scope } from './scope.js';

const REACHES: Partial<Record<Ast.Axis, Reach>> = {
  child: 'parent',
  attribute: 'parent',
  self: 'self',
  descendant: 'ancestor',
  'descendant-or-self': 'ancestor-or-self',
};
const CHILD_KINDS: readonly NodeKind[] = [ELEMENT, TEXT, COMMENT, PROCESSING_INSTRUCTION];
const ROOTING_FUNCTIONS = ['doc', 'id', 'element-with-id', 'key', 'root'];

/** An item matches if it passes one of the tests, and then all the conditions. */
interface Match {
  /** Absent if it need not be a node. */
  readonly tests: readonly NodeTest[] | undefined;
  readonly conditions: readonly Expr[];
}

class PatternCompiler {
  readonly #embedding: Embedding;
  readonly #position: SourcePosition;
  /** Whether it evaluates an expression, whose error then means that there is no match. */
  #mayFail = false;

  constructor(
    private readonly text: string,
    private readonly element: SheetElement,
    scope: Scope,
  ) {
    this.#embedding = new Embedding(element, withClearedAmbient(refocused(scope, ANY_ITEM)), true);
    this.#position = element.position;
  }

  alternatives(): Ast.Expr[] {
    const split = (ast: Ast.Expr): Ast.Expr[] =>
      ast.kind === 'union' ? ast.operands.flatMap(split) : [ast];
    try {
      return split(parseXPath(this.text, this.#position));
    } catch (error) {
      throw located(recoded(error, new Map([['XPST0003', 'XTSE0340']])), this.#position);
    }
  }

  /** @param isAlone Whether it is the whole pattern. */
  compile(ast: Ast.Expr, isAlone: boolean): { tests: Match['tests']; condition: Expr | undefined } {
    const isWritten =
      isAlone &&
      isPredicatePattern(ast) &&
      scannerAt(this.text, this.#position).character() !== '(';
    const { tests, conditions } = isWritten ? this.#anyItem(ast) : this.#match(ast);
    if (conditions.length === 0) return { tests, condition: undefined };
    const position = this.#position;
    const body = this.#embedding.finish(allOf(conditions, position));
    const catches = [{ tests: [{}], variables: new Map(), body: literal(false, position) }];
    return {
      tests,
      condition: this.#mayFail ? { kind: 'try', body, catches, position } : body,
    };
  }

  #anyItem(ast: Ast.Expr): Match {
    if (ast.kind !== 'filter') return { tests: undefined, conditions: [] };
    const filtered = this.#check(ast, ANY_ITEM);
    return { tests: undefined, conditions: [this.#call('exists', filtered)] };
  }

  /** @param origin What the node that it starts from must match, if it follows a slash. */
  #match(ast: Ast.Expr, origin?: Expr): Match {
    switch (ast.kind) {
      case 'step':
        return this.#step(ast, origin);
      case 'path':
        return this.#match(ast.right, this.#condition(this.#match(ast.left, origin)));
      case 'union': {
        const operands = ast.operands.map((each) => this.#condition(this.#match(each, origin)));
        return { tests: [{}], conditions: [{ kind: 'or', operands, position: this.#position }] };
      }
      case 'intersect':
      case 'except': {
        const [left, right] = [
          this.#match(ast.left, origin),
          this.#condition(this.#match(ast.right, origin)),
        ];
        if (!isChildStep(ast.left) || !isChildStep(ast.right))
          return this.#selected(ast, left, origin);
        const other = ast.kind === 'except' ? this.#call('not', right) : right;
        return { tests: left.tests, conditions: [...left.conditions, other] };
      }
      case 'filter': {
        const base = this.#match(ast.base, origin);
        const predicates = ast.predicates.map((each) => this.#check(each, ANY_NODE));
        if (predicates.some(mayBePositional)) return this.#selected(ast, base, origin);
        return { tests: base.tests, conditions: [...base.conditions, ...predicates] };
      }
      default:
        if (origin) throw this.#invalid();
        if (ast.kind === 'root') return { tests: [{ nodeKind: DOCUMENT }], conditions: [] };
        if (!this.#isRooted(ast)) throw this.#invalid();
        return {
          tests: [{}],
          conditions: [this.#reaching('self', undefined, this.#check(ast, ANY_NODE))],
        };
    }
  }

  #step(ast: Ast.Step, origin: Expr | undefined): Match {
    const reach = REACHES[ast.axis];
    if (!reach) throw this.#invalid();
    const tests = this.#testsOf(ast, origin === undefined);
    const conditions: Expr[] = [];
    // A mode looks at a node's name alone.
    if (tests.at(0)?.documentElement)
      conditions.push(nodeTestExpr(tests.splice(0, 1, { nodeKind: DOCUMENT }), this.#position));

    const focus: ItemType = tests.length === 1 ? { kind: 'node', test: tests[0] } : ANY_NODE;
    const predicates = ast.predicates.map((each) => this.#check(each, focus));
    if (!predicates.some(mayBePositional)) {
      if (origin || reach === 'ancestor') conditions.push(this.#reaching(reach, origin));
      return { tests, conditions: [...conditions, ...predicates] };
    }
    const position = this.#position;
    const alone = predicates.reduce<Expr>(
      (input, predicate) => ({ kind: 'filter', input, predicate, position }),
      contextExpr(focus, position),
    );
    const orphan = origin || reach !== 'parent' ? undefined : this.#call('exists', alone);
    return {
      tests,
      conditions: [
        ...conditions,
        this.#reaching(reach, origin, this.#check(ast, ANY_NODE), orphan),
      ],
    };
  }

  #testsOf(ast: Ast.Step, isFirst: boolean): NodeTest[] {
    if (ast.onNamespaceAxis) return [namespaceTestOf(ast) ?? []].flat();
    const { axis } = ast;
    const test = checkNodeTest(
      ast.test,
      axis,
      new NameResolver(this.#embedding.context.namespaces),
    );
    if (
      axis.endsWith('self') ||
      (test.nodeKind === DOCUMENT && isFirst && !this.text.includes('child::document-node'))
    )
      return [test];
    const kinds: readonly NodeKind[] = axis === 'attribute' ? [ATTRIBUTE] : CHILD_KINDS;
    if (test.nodeKind === undefined) return kinds.map((nodeKind) => ({ nodeKind }));
    return kinds.includes(test.nodeKind) ? [test] : [];
  }

  /** By the definition of a match: some node above selects it. */
  #selected(ast: Ast.Expr, { tests }: Match, origin: Expr | undefined): Match {
    return {
      tests,
      conditions: [this.#reaching('ancestor-or-self', origin, this.#check(ast, ANY_NODE))],
    };
  }

  #isRooted(ast: Ast.Expr): boolean {
    if (ast.kind !== 'call') return ast.kind === 'variable';
    const { uri, local } = new NameResolver(this.#embedding.context.namespaces).resolve(
      ast.name,
      FN_NAMESPACE,
    );
    const hasPlainArguments = ast.args.every(
      ({ kind }) => kind === 'literal' || kind === 'variable',
    );
    if (local === 'root' && ast.args.length > 0) return false;
    return uri === FN_NAMESPACE && ROOTING_FUNCTIONS.includes(local) && hasPlainArguments;
  }

  #reaching(reach: Reach, origin: Expr | undefined, selection?: Expr, orphan?: Expr): Expr {
    const position = this.#position;
    // Siblings are matched one after another, and share what their parent selects.
    const isKept = selection && reach === 'parent' && !has(selection, ANY_EFFECT);
    const operands = [
      contextExpr(ANY_NODE, position),
      origin ?? literal(true, position),
      isKept
        ? { kind: 'cached' as const, operand: selection, position }
        : (selection ?? literal(true, position)),
      orphan ?? literal(false, position),
    ];
    const condition = (given: readonly Expr[], compiler: Compiler): Condition =>
      compileReach(reach, selection !== undefined, given, compiler);
    const roles = [0, PER_ITEM, PER_ITEM, 0];
    return custom(
      { name: reach, type: BOOLEAN, roles, condition, value: condition },
      operands,
      position,
    );
  }

  #condition({ tests, conditions }: Match): Expr {
    const position = this.#position;
    return allOf(tests ? [nodeTestExpr(tests, position), ...conditions] : conditions, position);
  }

  #check(ast: Ast.Expr, focus: ItemType): Expr {
    this.#mayFail = true;
    return this.#embedding.check(ast, focus);
  }

  #call(name: string, operand: Expr): Expr {
    return standardCall(name, [operand], this.#embedding.context, this.#position);
  }

  #invalid(): XyliteError {
    return this.element.error(
      'XTSE0340',
      `${quoted(this.text)} is an expression, but not a pattern.`,
    );
  }
}

function isChildStep(ast: Ast.Expr): boolean {
  return ast.kind === 'step' && REACHES[ast.axis] === 'parent';
}

function allOf(conditions: readonly Expr[], position: SourcePosition): Expr {
  if (conditions.length === 1 && isSubtype(typeOf(conditions[0]), BOOLEAN)) return conditions[0];
  return { kind: 'and', operands: conditions, position };
}

/** The pattern in an attribute of a declaration, which sees no local variable. */
export function compileAlternatives(
  attribute: string,
  element: SheetElement,
  scope: Scope,
): Alternative[] {
  const compiler = new PatternCompiler(element.get(attribute) ?? '', element, scope);
  const alternatives = compiler.alternatives();
  return alternatives.flatMap((ast) => {
    const { tests, condition: body } = compiler.compile(ast, alternatives.length === 1);
    const condition = body && focusedFunction(body);
    const priority = defaultPriority(ast);
    return (tests ?? [undefined]).map((test) => ({ test, condition, priority }));
  });
}

/** The pattern in an attribute of an instruction, as a condition on the context item. */
export function patternIn(attribute: string, element: SheetElement, scope: Scope): Expr {
  const { position } = element;
  const compiler = new PatternCompiler(element.get(attribute) ?? '', element, scope);
  const alternatives = compiler.alternatives();
  const operands = alternatives.map((ast) => {
    const { tests, condition } = compiler.compile(ast, alternatives.length === 1);
    return allOf([tests ? nodeTestExpr(tests, position) : [], condition ?? []].flat(), position);
  });
  return operands.length === 1 ? operands[0] : { kind: 'or', operands, position };
}

/** What all the items that match are. */
export function typeOfMatches(alternatives: readonly Alternative[]): ItemType {
  if (alternatives.length === 0 || alternatives.some(({ test }) => !test)) return ANY_ITEM;
  const [{ nodeKind }, ...others] = alternatives.map(({ test }) => test as NodeTest);
  return others.every((test) => test.nodeKind === nodeKind)
    ? { kind: 'node', test: { nodeKind } }
    : ANY_NODE;
}
