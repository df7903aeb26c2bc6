/** The children of an element, as one expression. */
import { literal, type Expr, type LetClause } from '../../../interface/index.js';
import { failure, letExpr, sequenceExpr } from '../run/operations.js';
import { isDocumentInstruction, isExtensionInstruction } from '../source/names.js';
import type { SheetElement, SheetNode } from '../source/sheet-element.js';
import { roleOf } from '../source/syntax.js';
import { misplacedElement } from '../source/validate.js';
import { expressionIn } from '../xpath/expressions.js';
import { inner, withLocal, type Scope } from '../xpath/scope.js';
import { compileValueTemplate } from '../xpath/value-templates.js';
import { compileConditionalContent, compileWherePopulated } from './conditional-content.js';
import { compileChoose, compileForEach, compileXslIf, compileXslTry } from './control.js';
import { compileCopy, compileCopyOf } from './copies.js';
import { compileDocument, compileElement, compileLiteralElement } from './elements.js';
import { compileAnalyzeString, compileForEachGroup } from './grouping.js';
import { compileBreak, compileIterate, compileNextIteration } from './iterate.js';
import {
  compileAttribute,
  compileComment,
  compileNamespace,
  compileProcessingInstruction,
  compileValueOf,
  compileXslText,
  textExpr,
} from './leaves.js';
import { compileEvaluate, compileMapEntry, compileXslMap } from './maps-and-evaluate.js';
import { compileMerge, compileSourceDocument } from './merging.js';
import { compileAssert, compileMessage } from './messages.js';
import { compileNumber } from './numbering.js';
import { compileExsltDocument, compileResultDocument } from './results.js';
import { compilePerformSort } from './sorting.js';
import { compileApplyTemplates, compileCallTemplate, compileNextRule } from './templates.js';
import { compileExsltResult, compileLocalVariable } from './variables.js';

type InstructionCompiler = (element: SheetElement, scope: Scope) => Expr;

const INSTRUCTIONS: Readonly<Record<string, InstructionCompiler | undefined>> = {
  'analyze-string': compileAnalyzeString,
  'apply-imports': compileNextRule,
  'apply-templates': compileApplyTemplates,
  assert: compileAssert,
  attribute: compileAttribute,
  break: compileBreak,
  'call-template': compileCallTemplate,
  choose: compileChoose,
  comment: compileComment,
  copy: compileCopy,
  'copy-of': compileCopyOf,
  document: compileDocument,
  element: compileElement,
  evaluate: compileEvaluate,
  fallback: compileIgnoredFallback,
  'for-each': compileForEach,
  'for-each-group': compileForEachGroup,
  fork: (element, scope) => compileContent(element, inner(scope)),
  if: compileXslIf,
  iterate: compileIterate,
  map: compileXslMap,
  'map-entry': compileMapEntry,
  merge: compileMerge,
  message: compileMessage,
  namespace: compileNamespace,
  'next-iteration': compileNextIteration,
  'next-match': compileNextRule,
  number: compileNumber,
  'perform-sort': compilePerformSort,
  'processing-instruction': compileProcessingInstruction,
  'result-document': compileResultDocument,
  sequence: (element, scope) => selectOrContent(element, inner(scope), 'XTSE3185'),
  'source-document': compileSourceDocument,
  text: compileXslText,
  try: compileXslTry,
  'value-of': compileValueOf,
  'where-populated': compileWherePopulated,
};

export function compileContent(
  parent: SheetElement,
  scope: Scope,
  children: readonly SheetNode[] = parent.children,
): Expr {
  const isConditional = (child: SheetNode): boolean =>
    isXsl(child, 'on-empty') || isXsl(child, 'on-non-empty');
  if (children.some(isConditional)) return compileConditionalContent(parent, scope, children);

  const last = children.findLastIndex((child) => !isXsl(child, 'fallback'));
  /** Each run of variables, with the instructions that follow it. */
  const runs = [{ clauses: [] as LetClause[], parts: [] as Expr[] }];
  let current = scope;
  children.forEach((child, index) => {
    let run = runs[runs.length - 1];
    if (typeof child === 'string' || child.xsl !== 'variable') {
      run.parts.push(compileChild(child, parent, index === last ? current : inner(current)));
      return;
    }
    if (run.parts.length > 0) runs.push((run = { clauses: [], parts: [] }));
    const clause = compileLocalVariable(child, current);
    run.clauses.push(clause);
    current = withLocal(current, clause.variable);
  });
  return runs.reduceRight<Expr>(
    (rest, { clauses, parts }) => letExpr(clauses, sequenceExpr([...parts, rest], parent.position)),
    literal(undefined, parent.position),
  );
}

export function isXsl(node: SheetNode, xsl: string): boolean {
  return typeof node !== 'string' && node.xsl === xsl;
}

export function compileChild(child: SheetNode, parent: SheetElement, scope: Scope): Expr {
  if (typeof child === 'string') return textExpr(textIn(child, parent, scope));
  const instruction = roleOf(child.xsl) && INSTRUCTIONS[child.xsl];
  if (instruction) return instruction(child, scope);
  const isExtension = child.inherited.extensions.has(child.name.uri);
  if (!child.xsl && !isExtension) return compileLiteralElement(child, scope);
  if (isExtensionInstruction(child.name))
    return isDocumentInstruction(child.name)
      ? compileExsltDocument(child, scope)
      : compileExsltResult(child, scope);

  const fallbacks = child.all('fallback').map((each) => compileContent(each, inner(scope)));
  if (fallbacks.length > 0) return sequenceExpr(fallbacks, child.position);
  if (child.xsl && !scope.package.shared.asXslt1) throw misplacedElement(child);
  return failure(
    'XTDE1450',
    `The instruction ${child} is not available, and has no xsl:fallback.`,
    child.position,
  );
}

/** The string of a text node in the stylesheet. */
export function textIn(text: string, parent: SheetElement, scope: Scope): Expr {
  return parent.inherited.expandsText
    ? compileValueTemplate(text, parent.withoutBackwards, scope)
    : literal(text, parent.position);
}

/** Its static errors count although it never runs. */
function compileIgnoredFallback(element: SheetElement, scope: Scope): Expr {
  compileContent(element, inner(scope));
  return literal(undefined, element.position);
}

/** @param code The error for having both. */
export function selectOrContent(element: SheetElement, scope: Scope, code: string): Expr {
  if (!element.has('select')) return compileContent(element, scope);
  if (element.hasContent)
    throw element.error(code, `${element} cannot have both select and content.`);
  return expressionIn('select', element, scope);
}
