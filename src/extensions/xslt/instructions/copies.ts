/** `xsl:copy` and `xsl:copy-of`. */
import {
  describeValue,
  DOCUMENT,
  ELEMENT,
  isEmptyLiteral,
  isMany,
  itemAt,
  lengthOf,
  located,
  one,
  Operand,
  tick,
  typeOf,
  XNode,
  XyliteError,
  type Expr,
} from '../../../interface/index.js';
import { copyWithAccumulators } from '../run/accumulators.js';
import { beginCopy, copyNode } from '../run/built-in-rules.js';
import { emitting, forEachExpr, mapped, requiredContext, sequenceExpr } from '../run/operations.js';
import { runOf } from '../run/transformation.js';
import type { SheetElement } from '../source/sheet-element.js';
import type { OutputWriter } from '../trees/output-writer.js';
import { expressionIn, optionalExpression } from '../xpath/expressions.js';
import { inner, refocused, type Scope } from '../xpath/scope.js';
import { compileContent } from './sequence-constructor.js';
import { attributeSetsOf } from './templates.js';

export function compileCopy(element: SheetElement, scope: Scope): Expr {
  const select = optionalExpression('select', element, scope);
  if (!select) return copyOfContext(element, scope);
  const single = mapped('copied item', { ...typeOf(select), min: 0, max: 1 }, select, (value) => {
    if (!isMany(value)) return value;
    throw new XyliteError('XTTE3180', `xsl:copy takes one item, not ${describeValue(value)}.`);
  });
  return forEachExpr(single, copyOfContext(element, refocused(scope, typeOf(select).item)));
}

function copyOfContext(element: SheetElement, scope: Scope): Expr {
  const { position } = element;
  const keepsNamespaces = element.flag('copy-namespaces', true);
  const withholds = !element.flag('inherit-namespaces', true);
  const operands = [
    requiredContext(scope.focus, 'XTTE0945', 'xsl:copy', position),
    sequenceExpr(attributeSetsOf(element, scope), position),
    compileContent(element, inner(scope)),
  ];
  const { focus } = scope;
  const type = one(
    focus.kind === 'node' ? { kind: 'node', test: { nodeKind: focus.test.nodeKind } } : focus,
  );
  return emitting({ name: 'copy', type }, operands, position, ([context, sets, body], compiler) => {
    const run = runOf(compiler);
    const itemOf = new Operand(context, compiler);
    const writeSets = isEmptyLiteral(sets) ? undefined : compiler.writer(sets);
    const write = compiler.writer(body);
    /** Gives the writer in which the copy is open, if it can have content. */
    const begin = compiler.once((frame, out: OutputWriter) => {
      const item = itemOf.get(frame);
      if (!(item instanceof XNode)) return void out.content(item);
      const target = item.kind === DOCUMENT && out.isInNode ? run.trees.take() : out;
      if (!beginCopy(item, target, run, keepsNamespaces)) return undefined;
      if (withholds) target.withholdNamespaces();
      return target;
    });
    return (frame, out) => {
      try {
        const target = begin(frame, out);
        if (!target) return;
        if (writeSets && (itemOf.get(frame) as XNode).kind === ELEMENT) writeSets(frame, target);
        write(frame, target);
        target.close();
        if (target !== out) out.content(run.trees.finish(target));
      } catch (error) {
        throw located(error, position);
      }
    };
  });
}

export function compileCopyOf(element: SheetElement, scope: Scope): Expr {
  const { position, inherited } = element;
  const select = expressionIn('select', element, scope);
  const keepsNamespaces = element.flag('copy-namespaces', true);
  const keepsAccumulators = element.flag('copy-accumulators');
  return emitting(
    { name: 'copy-of', type: typeOf(select) },
    [select],
    position,
    ([operand], compiler) => {
      const itemsOf = new Operand(operand, compiler);
      const run = runOf(compiler);
      return (frame, out) => {
        const items = itemsOf.get(frame);
        try {
          for (let index = 0, length = lengthOf(items); index < length; index++) {
            tick();
            const item = itemAt(items, index);
            if (!(item instanceof XNode)) out.content(item);
            else if (!keepsAccumulators) copyNode(item, out, keepsNamespaces, inherited.baseUri);
            else out.content(copyWithAccumulators(run, item, keepsNamespaces, inherited.baseUri));
          }
        } catch (error) {
          throw located(error, position);
        }
      };
    },
  );
}
