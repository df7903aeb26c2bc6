import { ATTRIBUTE, type NodeKind } from '../../../table/kinds.js';
import type { NameId } from '../../../table/names.js';
import { XNode } from '../../../xdm/node.js';
import { isCallOf } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import type { StaticContext } from '../../plan/static-context.js';
import type { Compiler, Frame } from '../base/compiler.js';
import { constructedName } from './node-names.js';

/** The name in a constructor. Like `Operand`, it spares the common case a call. */
export class ConstructorName {
  readonly #isLiteral: boolean;
  readonly #compute: (frame: Frame) => NameId;
  /** A bad name is a dynamic error, so a literal is not looked at before the constructor runs. */
  #known: NameId = -1;

  constructor(expr: Expr, kind: NodeKind, context: StaticContext, compiler: Compiler) {
    this.#isLiteral = expr.kind === 'literal';
    this.#compute =
      expr.kind === 'literal'
        ? () => constructedName(expr.value, kind, context)
        : compileName(expr, kind, context, compiler);
  }

  get(frame: Frame): NameId {
    if (this.#known >= 0) return this.#known;
    const name = this.#compute(frame);
    if (this.#isLiteral) this.#known = name;
    return name;
  }
}

function compileName(
  expr: Expr,
  kind: NodeKind,
  context: StaticContext,
  compiler: Compiler,
): (frame: Frame) => NameId {
  const namesake =
    expr.kind === 'builtin-call' && isCallOf(expr, 'fn:node-name') ? expr.args[0] : undefined;
  if (kind <= ATTRIBUTE && (namesake?.kind === 'variable' || namesake?.kind === 'context')) {
    const evaluateNode = compiler.value(namesake);
    const evaluateName = compiler.value(expr);
    return (frame) => {
      const node = evaluateNode(frame);
      if (node instanceof XNode && node.kind === kind) return node.table.name[node.pre];
      return constructedName(evaluateName(frame), kind, context);
    };
  }
  const evaluate = compiler.value(expr);
  const byText = new Map<string, NameId>();
  return (frame) => {
    const value = evaluate(frame);
    if (typeof value !== 'string') return constructedName(value, kind, context);
    let name = byText.get(value);
    if (name === undefined) {
      name = constructedName(value, kind, context);
      byText.set(value, name);
    }
    return name;
  };
}
