/** Where the checker asks the extension `xquery4` for the rules that XQuery 4.0 adds. */
import type { SourcePosition } from '../../errors/xylite-error.js';
import { ExtensionPoint } from '../../registry/extension-point.js';
import type { QName } from '../../xdm/atomic/atomic.js';
import type { ItemType, SequenceType } from '../../xdm/sequence-type.js';
import type { CheckedModule } from '../plan/declarations.js';
import type { Expr } from '../plan/expr.js';
import type { FunctionLookup } from '../plan/library.js';
import type { StaticContext } from '../plan/static-context.js';
import type * as Ast from '../syntax/ast.js';
import type { LexicalScope } from './lexical-scope.js';

export interface AddedRules {
  /** `base` with the drafts' functions, as a module sees it. */
  library(base: FunctionLookup, module: Ast.Versioned): FunctionLookup;
  /** Why a function of the drafts is not there, if this is one. */
  explainAbsence(name: QName): string | undefined;
  /** Checks the module's types, and gives the functions that construct their values. */
  constructorsOf(module: CheckedModule): Ast.FunctionDeclaration[];
  namedType(name: QName, context: StaticContext, position: SourcePosition): ItemType | undefined;
  /** The type, made to convert values by the new coercion rules. */
  coercing(type: SequenceType): SequenceType;
  keywordCall(ast: Ast.FunctionCall, scope: LexicalScope): Expr;
  /** In a revised module, what a checked expression means beyond what 3.1 allows. */
  revise(expr: Expr, scope: LexicalScope): Expr;
}

export const addedRules = new ExtensionPoint<AddedRules>();

/** Nothing, in a module of XQuery 3.1. */
export function rulesOf(module: Ast.Versioned | undefined): AddedRules | undefined {
  return module?.version === undefined ? undefined : addedRules.first();
}

/** The checked form of an addition, whose type follows from where the parser has put it. */
export function resolveAddition(ast: Ast.Addition, context: unknown, input?: Expr): unknown {
  return ast.resolve(context as never, input as never);
}
