/** Steps with an `-or-self` axis or a choice of tests, as the union of plain steps. */
import {
  ANY_NODE,
  checkNodeTest,
  coerced,
  mayBePositional,
  parseAxis,
  parseKindTest,
  parseNameTest,
  parsePredicates,
  QName,
  reference,
  standardCall,
  variableFor,
  zeroOrMore,
  type Ast,
  type Expr,
  type LexicalScope,
  type NameResolver,
  type NodeTest,
  type Scanner,
  type SourcePosition,
} from '../../../interface/index.js';
import { positionTest } from './positions.js';
import { ADDED_KIND_TEST, parseAddedKindTest } from './types.js';

const OR_SELF = /(?:following|preceding)(?:-sibling)?(?=-or-self\s*::)/y;
const ADDED_TEST = new RegExp(
  `(?:@|[a-z-]+\\s*::)\\s*(?:\\((?!:)|\\{)|(?:(?:@|[a-z-]+\\s*::)\\s*)?(?:${ADDED_KIND_TEST})`,
  'y',
);
const REVERSE_AXIS = /^(parent|ancestor|preceding)/;

/** The plain tests that a written one stands for on an axis. */
type Tests = (axis: Ast.Axis, resolver: NameResolver) => NodeTest[];

export function parseAddedStep(scanner: Scanner): Ast.Expr | undefined {
  if (scanner.word() === '' && !scanner.rawSees('@')) return undefined;
  // In a default namespace of its own, a query of 3.1 may have functions of these names.
  if (scanner.hasFunctionNamespace && /^[gj]node$/.test(scanner.word())) return undefined;
  const position = scanner.position();
  const beside = scanner.rawMatch(OR_SELF) as Ast.Axis | '';
  if (beside === '' && scanner.rawMatch(ADDED_TEST) === '') return undefined;
  if (beside) scanner.expect(`${beside}-or-self`, '::');
  const written = beside || parseAxis(scanner);
  const axis = written ?? (scanner.sees('attribute') ? 'attribute' : 'child');
  if (scanner.sees('{'))
    throw scanner.error(
      'A computed node test belongs to paths over JSON, which are not supported.',
    );
  const isUnion = scanner.accept('(');
  const tests = isUnion ? scanner.list(parseTest, '|') : [parseTest(scanner)];
  if (isUnion) scanner.expect(')');
  const predicates = parsePredicates(scanner);
  const axes: Ast.Axis[] = beside ? [axis, 'self'] : [axis];
  const resolve = (scope: LexicalScope, input: Expr = scope.contextItem(position)): Expr => {
    const plainTests = tests.flatMap((test) => test(axis, scope.names));
    const nodes = coerced('require', input, zeroOrMore(ANY_NODE), 'The context of a step');
    return unionOfSteps({ nodes, axes, tests: plainTests, predicates, position }, scope);
  };
  return { kind: 'addition', position, resolve, isStep: true };
}

function parseTest(scanner: Scanner): Tests {
  if (scanner.seesAll('jnode', '(')) {
    throw scanner.error(
      'Paths over JSON are not supported. Use the operator ? on maps and arrays.',
    );
  }
  if (scanner.accept('gnode', '(', ')')) return () => [{}];
  const added = parseAddedKindTest(scanner);
  if (added) return (_axis, resolver) => added(resolver);
  const test = parseKindTest(scanner) ?? parseNameTest(scanner);
  return (axis, resolver) => [checkNodeTest(test, axis, resolver)];
}

interface CompoundStep {
  readonly nodes: Expr;
  readonly axes: readonly Ast.Axis[];
  readonly tests: readonly NodeTest[];
  readonly predicates: readonly Ast.Expr[];
  readonly position: SourcePosition;
}

function unionOfSteps(
  { nodes, axes, tests, predicates: written, position }: CompoundStep,
  scope: LexicalScope,
): Expr {
  const inner = scope.withFocus(ANY_NODE);
  const predicates = written.map((each) => positionTest(inner.check(each), scope));
  if (axes.length === 1 && tests.length === 1) {
    return { kind: 'step', input: nodes, axis: axes[0], test: tests[0], predicates, position };
  }
  const unionFrom = (input: Expr): Expr => {
    const operands = axes.flatMap((axis) =>
      tests.map((test): Expr => ({ kind: 'step', input, axis, test, predicates: [], position })),
    );
    return { kind: 'union', operands, position };
  };
  const filtered = (all: Expr): Expr =>
    predicates.reduce<Expr>(
      (input, predicate) => ({ kind: 'filter', input, predicate, position }),
      all,
    );
  if (predicates.some(mayBePositional)) {
    // Positions count from each context node, along the axis.
    const found = unionFrom(inner.contextItem(position));
    const along = REVERSE_AXIS.test(axes[0])
      ? standardCall('reverse', [found], scope.static, position)
      : found;
    return { kind: 'path', input: nodes, each: filtered(along), position };
  }
  const variable = variableFor(new QName('', 'nodes'), nodes);
  const result = filtered(unionFrom(reference(variable, position)));
  return { kind: 'flwor', clauses: [{ kind: 'let', variable, value: nodes }], result, position };
}
