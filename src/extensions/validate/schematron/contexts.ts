/** Turns a rule's context, an XSLT pattern, into an expression for all nodes that it matches. */
import type { Ast } from '../../../interface/index.js';
import { calledName, fill, mapSyntax } from '../../common/xpath-syntax.js';

export const CURRENT = '$Q{urn:xylite:schematron}current';

/** Its focus is the root. */
export function matchedBy(pattern: Ast.Expr): Ast.Expr {
  if (!usesCurrent(pattern)) return fromRoot(pattern);
  // In a pattern, `current()` is the node that is being matched, so each must be tried alone.
  const candidates = fromRoot(withoutPredicates(pattern));
  const test = `exists(${CURRENT} intersect ${CURRENT}/ancestor-or-self::node()/$pattern)`;
  return fill(`for ${CURRENT} in $candidates return ${CURRENT}[${test}]`, { candidates, pattern });
}

function usesCurrent(pattern: Ast.Expr): boolean {
  let found = false;
  mapSyntax(pattern, (expr) => {
    found ||= calledName(expr) === 'current';
    return expr;
  });
  return found;
}

function withoutPredicates(pattern: Ast.Expr): Ast.Expr {
  return mapSyntax(pattern, (expr) => {
    if (expr.kind === 'step') return { ...expr, predicates: [] };
    if (expr.kind === 'except') return expr.left;
    return expr.kind === 'filter' ? expr.base : expr;
  });
}

/** `a/b | /c` → `//a/b | /c`, which the optimizer knows better than `//(a/b | /c)`. */
function fromRoot(pattern: Ast.Expr): Ast.Expr {
  switch (pattern.kind) {
    case 'union':
      return { ...pattern, operands: pattern.operands.map(fromRoot) };
    case 'path':
      return { ...pattern, left: fromRoot(pattern.left) };
    case 'root':
    case 'call':
    case 'variable':
      return pattern;
    default: {
      const isDocument = pattern.kind === 'step' && pattern.test.kind === 'document-test';
      if (isDocument) return { ...pattern, axis: 'self' };
      const base = pattern.kind === 'filter' ? pattern.base : pattern;
      const isAnyNode = base.kind === 'context-item';
      return fill(isAnyNode ? '(//. | //@*)/$pattern' : '//$pattern', { pattern });
    }
  }
}

/** The local names of which a document must have one for the pattern to match, if it has such. */
export function lastNamesOf(pattern: Ast.Expr): string[] | undefined {
  if (pattern.kind === 'path') return lastNamesOf(pattern.right);
  if (pattern.kind === 'union') {
    const names = pattern.operands.map(lastNamesOf);
    return names.every((each) => each !== undefined) ? names.flat() : undefined;
  }
  const isNamed = pattern.kind === 'step' && pattern.test.kind === 'name-test';
  return isNamed ? [pattern.test.name.local] : undefined;
}
