/** The two transforms that select with XPath. Their expressions come from whoever wrote the input. */
import {
  attributeValue,
  compileQuery,
  coreLibrary,
  DynamicContext,
  inScopeNamespaces,
  isFailure,
  toArray,
  XNode,
  XyliteError,
  type Ast,
  type Sequence,
} from '../../../interface/index.js';
import { calledName, fill, mainModule, mapSyntax, parseXPath } from '../../common/xpath-syntax.js';
import { fromXPath1, XPATH_1_FUNCTIONS, xpath1Helpers } from '../../common/xpath-1.js';
import { Selection } from './selection.js';
import { malformed } from './signature-element.js';

const EVERY_NODE = 'descendant-or-self::node()/(. | @*)[boolean($expression)]';
/** With those that stand for the namespace axis. */
const ALLOWED_FUNCTIONS = [...XPATH_1_FUNCTIONS, 'in-scope-prefixes', 'namespace-uri-for-prefix'];

/** Keeps the nodes for which the expression is true. */
export function applyXPath(xpath: XNode, selection: Selection): void {
  const kept = new Set(nodesOf(evaluate(xpath, EVERY_NODE, selection.top)).map(({ pre }) => pre));
  selection.update((row, wasIn) => wasIn && kept.has(row));
}

/** Each expression selects subtrees, which are intersected, subtracted or joined in turn. */
export function applyXPathFilter(xpaths: readonly XNode[], selection: Selection): void {
  const { top } = selection;
  const filter = new Selection(top);
  for (const xpath of xpaths) {
    const operation = attributeValue(xpath, 'Filter');
    const nodes = nodesOf(evaluate(xpath, '$expression', top.root()));
    if (operation === 'intersect') {
      const subtrees = new Selection(top, false);
      for (const node of nodes) subtrees.setSubtree(node, true);
      filter.update((row, wasIn) => wasIn && subtrees.has(row));
    } else if (operation === 'subtract' || operation === 'union') {
      for (const node of nodes) filter.setSubtree(node, operation === 'union');
    } else {
      throw malformed(`the XPath filter '${operation}' is unknown`);
    }
  }
  selection.update((row, wasIn) => wasIn && filter.has(row));
}

function nodesOf(value: Sequence): XNode[] {
  return toArray(value).filter((item) => item instanceof XNode);
}

/** It has the functions of XPath 1.0, and a context that leads to no data. */
function evaluate(xpath: XNode, frame: string, context: XNode): Sequence {
  const text = xpath.stringValue();
  try {
    const expression = fromXPath1(mapSyntax(parseXPath(text), confined), () => 'nodes');
    const query = compileQuery('', {
      syntax: mainModule([], fill(frame, { expression })),
      library: coreLibrary.with(xpath1Helpers),
      namespaces: [...inScopeNamespaces(xpath.table, xpath.pre)].filter(([prefix]) => prefix),
      variables: ['here'],
    });
    return query.run(new DynamicContext(), { context, variables: new Map([['here', xpath]]) });
  } catch (error) {
    if (!isFailure(error)) throw error;
    throw new XyliteError('experr:CX0004', `The XPath '${text}' fails: ${error.message}`);
  }
}

function confined(expr: Ast.Expr): Ast.Expr {
  if (calledName(expr) === 'here') return fill('$here');
  if (expr.kind !== 'call' && expr.kind !== 'function-reference') return expr;
  if (ALLOWED_FUNCTIONS.includes(calledName(expr) ?? '')) return expr;
  throw new XyliteError('XPST0017', `XPath 1.0 has no function ${expr.name.local}.`);
}
