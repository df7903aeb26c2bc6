import {
  ANY_ARRAY,
  ANY_NODE,
  atomicItem,
  BOOLEAN,
  coerced,
  INTEGER,
  located,
  mapOperands,
  one,
  typeOf,
  xs,
  XyliteError,
  zeroOrMore,
  type Ast,
  type BoundsPlan,
  type Expr,
  type FilterPlan,
  type FullText,
  type FullTextChecker,
  type FullTextHost,
  type FullTextPlan,
  type LibraryFunction,
  type SelectionPlan,
  type SequenceType,
} from '../../../interface/index.js';
import { declaredMatchOptions, withOptions, type MatchOptions } from './options.js';

const DOUBLE = one(atomicItem(xs.double));
const STRINGS = zeroOrMore(atomicItem(xs.string));

/** The functions that report on the matches made while their first argument is evaluated. */
const OBSERVERS: ReadonlySet<string> = new Set(['ft:mark', 'ft:extract', 'ft:count', 'ft:score']);

export const searchChecker: FullTextChecker = {
  containsText: checkContainsText,
  scoreOf: checkScoreOf,
  scoredInput: checkScoredInput,
  scoredItem: checkScoredItem,
  itemScore: checkItemScore,
  observeMatches,
};

function checkContainsText(ast: Ast.ContainsText, host: FullTextHost): FullText {
  const { position } = ast;
  const checker = new SelectionChecker(host, host.check(ast.source));
  try {
    const selection = checker.selection(ast.selection, declaredMatchOptions(host.matchOptions));
    const ignored =
      ast.ignored && checker.operand(ast.ignored, zeroOrMore(ANY_NODE), 'The content to ignore');
    const plan = { kind: 'contains', selection, ignored, static: host.static } as const;
    const { operands } = checker;
    return { kind: 'full-text', position, plan, operands, type: BOOLEAN, scoring: false };
  } catch (error) {
    throw located(error, position);
  }
}

function checkScoreOf(value: Expr): Expr {
  return recording('score', value, DOUBLE);
}

function checkScoredInput(input: Expr): Expr {
  return recording('scored-items', input, zeroOrMore(ANY_ARRAY));
}

function checkScoredItem(pair: Expr, input: Expr): Expr {
  return node('scored-item', pair, { ...typeOf(pair), item: typeOf(input).item });
}

function checkItemScore(pair: Expr): Expr {
  return node('item-score', pair, DOUBLE);
}

function observeMatches(callee: LibraryFunction, args: readonly Expr[]): readonly Expr[] {
  if (!OBSERVERS.has(callee.builtin.name)) return args;
  return [recording('observe', args[0], typeOf(args[0])), ...args.slice(1)];
}

type WrapperKind = Exclude<FullTextPlan['kind'], 'contains'>;

function node(kind: WrapperKind, operand: Expr, type: SequenceType): FullText {
  const { position } = operand;
  return { kind: 'full-text', position, plan: { kind }, operands: [operand], type, scoring: false };
}

function recording(kind: WrapperKind, operand: Expr, type: SequenceType): FullText {
  return { ...node(kind, pinned(operand), type), scoring: true };
}

/** Keeps the optimizer from folding a search, or moving it away from the recorder. */
function pinned(expr: Expr): Expr {
  const inner = mapOperands(expr, pinned);
  return inner.kind === 'full-text' ? { ...inner, scoring: true } : inner;
}

class SelectionChecker {
  readonly operands: Expr[];

  constructor(
    private readonly host: FullTextHost,
    source: Expr,
  ) {
    this.operands = [source];
  }

  operand(ast: Ast.Expr, type: SequenceType, role: string): number {
    return this.operands.push(coerced('convert', this.host.check(ast), type, role)) - 1;
  }

  selection(ast: Ast.Selection, options: MatchOptions): SelectionPlan {
    const inner = (operand: Ast.Selection): SelectionPlan => this.selection(operand, options);
    switch (ast.kind) {
      case 'words': {
        const value = this.operand(ast.value, STRINGS, 'The search words');
        const occurs = ast.occurs && this.#bounds(ast.occurs);
        return { kind: 'words', value, mode: ast.mode, options, occurs };
      }
      case 'ftor':
      case 'ftand':
      case 'not-in':
        return { kind: ast.kind, operands: ast.operands.map(inner) };
      case 'ftnot':
        return { kind: ast.kind, operand: inner(ast.operand) };
      case 'using':
        for (const name of ast.options.extensions ?? []) this.host.resolveName(name, '');
        return this.selection(ast.operand, withOptions(options, ast.options));
      case 'weight': {
        const weight = this.operand(ast.weight, DOUBLE, 'A weight');
        return { kind: ast.kind, operand: inner(ast.operand), weight };
      }
      case 'filtered': {
        const operand = inner(ast.operand);
        return { kind: ast.kind, operand, filters: ast.filters.map((each) => this.#filter(each)) };
      }
      case 'selection-extension':
        for (const { name } of ast.pragmas) this.host.resolveName(name, '');
        if (ast.operand) return inner(ast.operand);
        throw new XyliteError(
          'XQST0079',
          'The pragma is unknown, and no selection follows it.',
          ast.position,
        );
    }
  }

  #filter(ast: Ast.PositionFilter): FilterPlan {
    if (ast.kind === 'window') {
      return { ...ast, size: this.operand(ast.size, INTEGER, 'The size of a window') };
    }
    return ast.kind === 'distance' ? { ...ast, bounds: this.#bounds(ast.bounds) } : ast;
  }

  #bounds({ min, max }: Ast.Bounds): BoundsPlan {
    const bound = (ast: Ast.Expr | undefined): number | undefined =>
      ast && this.operand(ast, INTEGER, 'A bound of a full-text range');
    const lower = bound(min);
    return { min: lower, max: max === min ? lower : bound(max) };
  }
}
