/** EXSLT's common, math and sets. */
import {
  builtin,
  compareDocumentOrder,
  contextual,
  DOCUMENT,
  ELEMENT,
  firstItem,
  inDocumentOrder,
  isAtomic,
  isNumeric,
  LooseText,
  names,
  stringOf,
  toArray,
  XNode,
  XyliteError,
  type Builtin,
  type Call,
  type NameId,
  type Sequence,
} from '../../../../interface/index.js';
import { runOf, type Transformation } from '../../run/transformation.js';
import { numberOf, stringOfFirst } from '../../run/xpath1-values.js';
import { EXSLT_COMMON } from '../../source/names.js';

function nodeSet(call: Call, value: Sequence): Sequence {
  if (value === undefined || firstItem(value) instanceof XNode) return value;
  const document = runOf(call).trees.document(stringOfFirst(value), call.static.baseUri);
  return document.children();
}

function objectType(value: Sequence): string {
  if (typeof value === 'boolean') return 'boolean';
  if (isNumeric(value)) return 'number';
  if (isAtomic(value)) return 'string';
  const isFragment =
    value instanceof XNode && value.kind === DOCUMENT && value.table.text instanceof LooseText;
  if (isFragment) return 'RTF';
  return value === undefined || firstItem(value) instanceof XNode ? 'node-set' : 'external';
}

/** Elements with the texts, which are siblings in a new document. */
export function textElements(
  run: Transformation,
  texts: readonly (readonly [NameId, string])[],
): Sequence {
  const document = run.trees.collect((out) => {
    out.openDocument(undefined);
    for (const [name, text] of texts) {
      out.open(name, run.trees.bindings.ofName(name), undefined);
      out.text(text);
      out.close();
    }
    out.close();
  }) as XNode;
  return inDocumentOrder(document.children());
}

/** What `dyn:map` makes of its results. */
export function asExsltNodes(items: Sequence, run: Transformation): Sequence {
  const all = toArray(items);
  const texts = all.filter(isAtomic).map((value) => {
    const name = names.intern(ELEMENT, objectType(value), EXSLT_COMMON, 'exsl');
    return [name, value === false ? '' : stringOf(value)] as const;
  });
  const made = toArray(textElements(run, texts));
  return inDocumentOrder([...all, ...made].filter((item) => item instanceof XNode));
}

export const exsltCommonFunctions: Builtin[] = [
  contextual('Q{http://exslt.org/common}node-set($value as item()*) as node()*', nodeSet, {
    constructs: true,
  }),
  // Stylesheets for Internet Explorer have this name for it.
  contextual('Q{urn:schemas-microsoft-com:xslt}node-set($value as item()*) as node()*', nodeSet, {
    constructs: true,
  }),
  builtin('Q{http://exslt.org/common}object-type($value as item()*) as xs:string', objectType),
  // A direct call of these two becomes a node of the plan, which has the local variables.
  builtin(
    'Q{http://exslt.org/dynamic}evaluate($expression as xs:string) as item()*',
    refuseIndirectCall,
  ),
  builtin(
    'Q{http://exslt.org/dynamic}map($nodes as node()*, $expression as xs:string) as node()*',
    refuseIndirectCall,
  ),
];

function refuseIndirectCall(): never {
  throw new XyliteError(
    'XTDE1420',
    'dyn:evaluate and dyn:map cannot be called through a function item.',
  );
}

const MATH = 'Q{http://exslt.org/math}';
const CONSTANTS: Readonly<Record<string, string | undefined>> = {
  PI: '3.1415926535897932384',
  E: '2.7182818284590452353',
  SQRRT2: '1.4142135623730950488',
  LN2: '0.6931471805599453094',
  LN10: '2.3025850929940456840',
  LOG2E: '1.4426950408889634073',
  SQRT1_2: '0.7071067811865475244',
};

function numberIn(node: XNode): number {
  return numberOf(node.stringValue());
}

function extreme(nodes: readonly XNode[], choose: (a: number, b: number) => number): number {
  return nodes.length === 0 ? NaN : nodes.map(numberIn).reduce((a, b) => choose(a, b));
}

function nodesAtExtreme(
  nodes: readonly XNode[],
  choose: (a: number, b: number) => number,
): Sequence {
  const wanted = extreme(nodes, choose);
  return nodes.filter((node) => numberIn(node) === wanted);
}

export const exsltMathFunctions: Builtin[] = [
  builtin(`${MATH}min($nodes as node()*) as xs:double`, (nodes) => extreme(nodes, Math.min)),
  builtin(`${MATH}max($nodes as node()*) as xs:double`, (nodes) => extreme(nodes, Math.max)),
  builtin(`${MATH}lowest($nodes as node()*) as node()*`, (nodes) =>
    nodesAtExtreme(nodes, Math.min),
  ),
  builtin(`${MATH}highest($nodes as node()*) as node()*`, (nodes) =>
    nodesAtExtreme(nodes, Math.max),
  ),
  ...(['abs', 'sqrt', 'log', 'exp', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const).map(
    (name) =>
      builtin(`${MATH}${name}($number as xs:double) as xs:double` as const, (number) =>
        Math[name](number),
      ),
  ),
  builtin(`${MATH}power($base as xs:double, $power as xs:double) as xs:double`, Math.pow),
  builtin(`${MATH}atan2($y as xs:double, $x as xs:double) as xs:double`, Math.atan2),
  builtin(
    `${MATH}constant($name as xs:string, $precision as xs:double) as xs:double`,
    (name, precision) =>
      Object.hasOwn(CONSTANTS, name)
        ? Number(CONSTANTS[name]?.slice(0, Math.max(precision, 1)))
        : NaN,
  ),
  contextual(`${MATH}random() as xs:double`, (call) => call.dynamic.journal.random.double(), {
    nondeterministic: true,
  }),
];

const SETS = 'Q{http://exslt.org/sets}';

function membersOf(nodes: readonly XNode[]): (node: XNode) => boolean {
  const keyOf = ({ table, pre }: XNode): string => `${table.order} ${pre}`;
  const keys = new Set(nodes.map(keyOf));
  return (node) => keys.has(keyOf(node));
}

function distinct(nodes: readonly XNode[]): Sequence {
  const firsts = new Map<string, XNode>();
  for (const node of toArray(inDocumentOrder(nodes)) as readonly XNode[]) {
    const text = node.stringValue();
    if (!firsts.has(text)) firsts.set(text, node);
  }
  return inDocumentOrder([...firsts.values()]);
}

/** The nodes on one side of the first of the others, which must be among them. */
function beside(nodes: readonly XNode[], others: readonly XNode[], side: number): Sequence {
  const limit = firstItem(inDocumentOrder(others)) as XNode | undefined;
  if (!limit) return inDocumentOrder(nodes);
  if (!nodes.some((node) => node.is(limit))) return undefined;
  return inDocumentOrder(
    nodes.filter((node) => Math.sign(compareDocumentOrder(node, limit)) === side),
  );
}

export const exsltSetFunctions: Builtin[] = [
  builtin(
    `${SETS}difference($nodes as node()*, $others as node()*) as node()*`,
    (nodes, others) => {
      const isOther = membersOf(others);
      return inDocumentOrder(nodes.filter((node) => !isOther(node)));
    },
  ),
  builtin(
    `${SETS}intersection($nodes as node()*, $others as node()*) as node()*`,
    (nodes, others) => inDocumentOrder(nodes.filter(membersOf(others))),
  ),
  builtin(
    `${SETS}has-same-node($nodes as node()*, $others as node()*) as xs:boolean`,
    (nodes, others) => nodes.some(membersOf(others)),
  ),
  builtin(`${SETS}distinct($nodes as node()*) as node()*`, distinct),
  builtin(`${SETS}leading($nodes as node()*, $others as node()*) as node()*`, (nodes, others) =>
    beside(nodes, others, -1),
  ),
  builtin(`${SETS}trailing($nodes as node()*, $others as node()*) as node()*`, (nodes, others) =>
    beside(nodes, others, 1),
  ),
];
