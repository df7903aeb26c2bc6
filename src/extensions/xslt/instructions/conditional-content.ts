/** `xsl:where-populated`, `xsl:on-empty` and `xsl:on-non-empty`. */
import {
  ANY_SEQUENCE,
  BOOLEAN,
  DOCUMENT,
  ELEMENT,
  isAtomic,
  QName,
  reference,
  sequenceOf,
  stringOf,
  TEXT,
  toArray,
  variableFor,
  XArray,
  XMap,
  XNode,
  type Expr,
  type Item,
  type LetClause,
  type Sequence,
} from '../../../interface/index.js';
import { ifExpr, letExpr, mapped, sequenceExpr } from '../run/operations.js';
import { XSLT_NAMESPACE } from '../source/names.js';
import type { SheetElement, SheetNode } from '../source/sheet-element.js';
import { inner, withLocal, type Scope } from '../xpath/scope.js';
import { compileChild, compileContent, isXsl, selectOrContent } from './sequence-constructor.js';
import { compileLocalVariable } from './variables.js';

function isDeemedEmpty(item: Item): boolean {
  if (item instanceof XNode)
    return item.kind <= ELEMENT
      ? item.table.firstChild(item.pre) === item.table.end(item.pre)
      : item.stringValue() === '';
  if (item instanceof XMap) return item.size === 0;
  if (item instanceof XArray)
    return item.members().every((member) => toArray(member).every(isDeemedEmpty));
  return isAtomic(item) && stringOf(item) === '';
}

export function compileWherePopulated(element: SheetElement, scope: Scope): Expr {
  return mapped('where-populated', ANY_SEQUENCE, compileContent(element, inner(scope)), (items) =>
    sequenceOf(toArray(items).filter((item) => !isDeemedEmpty(item))),
  );
}

/** Whether it would add nothing to the content of a node. */
function isVacuous(items: Sequence): boolean {
  return toArray(items).every((item) => {
    if (item instanceof XArray) return item.members().every(isVacuous);
    if (item instanceof XNode)
      return (item.kind === DOCUMENT || item.kind === TEXT) && isDeemedEmpty(item);
    return isAtomic(item) && stringOf(item) === '';
  });
}

/** Each ordinary instruction gets a variable, and at the end those decide what is given. */
export function compileConditionalContent(
  parent: SheetElement,
  outer: Scope,
  children: readonly SheetNode[],
): Expr {
  const { position } = parent;
  const clauses: LetClause[] = [];
  const ordinary: Expr[] = [];
  const all: Expr[] = [];
  let whenEmpty: Expr | undefined;
  let scope = inner(outer);
  for (const child of children) {
    if (isXsl(child, 'fallback')) continue;
    if (whenEmpty)
      throw parent.error('XTSE0010', `xsl:on-empty must be the last instruction in ${parent}.`);
    const element = child as SheetElement;
    if (isXsl(child, 'on-empty')) {
      whenEmpty = selectOrContent(element, scope, 'XTSE3185');
    } else if (isXsl(child, 'on-non-empty')) {
      all.push(selectOrContent(element, scope, 'XTSE3185'));
    } else if (isXsl(child, 'variable')) {
      const clause = compileLocalVariable(element, scope);
      clauses.push(clause);
      scope = withLocal(scope, clause.variable);
    } else {
      const value = compileChild(child, parent, scope);
      const variable = variableFor(new QName(XSLT_NAMESPACE, 'part'), value);
      clauses.push({ kind: 'let', variable, value });
      ordinary.push(reference(variable, position));
      all.push(reference(variable, position));
    }
  }
  const given = sequenceExpr(ordinary, position);
  const isEmpty = mapped('is vacuous', BOOLEAN, given, isVacuous);
  return letExpr(clauses, ifExpr(isEmpty, whenEmpty ?? given, sequenceExpr(all, position)));
}
