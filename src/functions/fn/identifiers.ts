import { tick } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { ANY_ATTRIBUTE } from '../../indexes/selection.js';
import { keepsIndex } from '../../indexes/settings.js';
import { tokenIndex } from '../../indexes/value-index.js';
import { ATTRIBUTE, DOCUMENT } from '../../table/kinds.js';
import { names, XML_NAMESPACE } from '../../table/names.js';
import type { IdDeclaration, NodeTable, Pre } from '../../table/node-table.js';
import { isNCName, splitOnWhitespace, trimWhitespace } from '../../xdm/atomic/lexical.js';
import { inDocumentOrder } from '../../xdm/document-order.js';
import { XNode } from '../../xdm/node.js';
import type { Sequence } from '../../xdm/sequence.js';
import { contextual, type Builtin, type Call } from '../../xquery/plan/builtin.js';
import { ContextKey } from '../../xquery/context/dynamic-context.js';

/** A smaller document is scanned, as its table's index may cover thousands of others. */
const WORTH_AN_INDEX = 4096;

interface Scan {
  readonly version: number;
  readonly rowsByToken: ReadonlyMap<string, readonly Pre[]>;
}

/** For each table, by the row of a document. */
const scans = new ContextKey(() => new WeakMap<NodeTable, Map<Pre, Scan>>());

function documentOf(node: XNode | undefined): XNode {
  const root = node?.root();
  if (root?.kind === DOCUMENT) return root;
  throw new XyliteError('FODC0001', 'IDs can be looked up only in a tree with a document node.');
}

/** The rows of the document's attributes that have `token` in their value, in order. */
function attributesWith(call: Call, { table, pre }: XNode, token: string): readonly Pre[] {
  if (table.size[pre] > WORTH_AN_INDEX && keepsIndex(table, 'token')) {
    const rows = Array.from(tokenIndex(table, ANY_ATTRIBUTE).withToken(token));
    return rows.filter((row) => row > pre && row < table.end(pre));
  }
  const byTable = call.dynamic.get(scans);
  const byDocument = byTable.get(table) ?? new Map<Pre, Scan>();
  let scan = byDocument.get(pre);
  if (scan?.version !== table.version) {
    scan = scanAttributes(table, pre);
    byTable.set(table, byDocument.set(pre, scan));
  }
  return scan.rowsByToken.get(token) ?? [];
}

function scanAttributes(table: NodeTable, root: Pre): Scan {
  const rowsByToken = new Map<string, Pre[]>();
  for (let row = root; row < table.end(root); row++) {
    tick();
    if (table.kind[row] !== ATTRIBUTE) continue;
    for (const token of splitOnWhitespace(table.value(row))) {
      const rows = rowsByToken.get(token);
      if (rows) rows.push(row);
      else rowsByToken.set(token, [row]);
    }
  }
  return { version: table.version, rowsByToken };
}

function typeAt(call: Call, { table, pre }: XNode, row: Pre): IdDeclaration['type'] | undefined {
  const { local, uri, lexical } = names.get(table.name[row]);
  if (local === 'id' && uri === XML_NAMESPACE) return 'ID';
  const declarations = table.trees.get(pre)?.idDeclarations ?? [];
  if (declarations.length === 0 && !call.static.strict) return typeByName(local);
  const owner = names.get(table.name[table.parent(row)]).lexical;
  return declarations.find(({ element, attribute }) => element === owner && attribute === lexical)
    ?.type;
}

/** BaseX's rule, which serves documents without a DTD. */
function typeByName(local: string): IdDeclaration['type'] | undefined {
  if (/idref/i.test(local)) return 'IDREFS';
  return /id/i.test(local) ? 'ID' : undefined;
}

function id(call: Call, values: readonly string[], node: XNode | undefined): Sequence {
  const document = documentOf(node);
  const { table } = document;
  const elements: XNode[] = [];
  for (const wanted of values.flatMap(splitOnWhitespace).filter(isNCName)) {
    const first = attributesWith(call, document, wanted).find(
      (row) => typeAt(call, document, row) === 'ID' && trimWhitespace(table.value(row)) === wanted,
    );
    if (first !== undefined) elements.push(new XNode(table, table.parent(first)));
  }
  return inDocumentOrder(elements);
}

function idref(call: Call, values: readonly string[], node: XNode | undefined): Sequence {
  const document = documentOf(node);
  const wanted = values.map(trimWhitespace).filter(isNCName);
  const rows = wanted.flatMap((each) => attributesWith(call, document, each));
  const references = rows.filter((row) => typeAt(call, document, row)?.startsWith('IDREF'));
  return inDocumentOrder(references.map((row) => new XNode(document.table, row)));
}

const ON_CONTEXT = { contextDefault: true };

export const identifierFunctions: Builtin[] = [
  contextual('fn:id($arg as xs:string*, $node? as node()) as element()*', id, ON_CONTEXT),
  // The two differ only on elements that a schema types as IDs.
  contextual(
    'fn:element-with-id($arg as xs:string*, $node? as node()) as element()*',
    id,
    ON_CONTEXT,
  ),
  contextual('fn:idref($arg as xs:string*, $node? as node()) as node()*', idref, ON_CONTEXT),
];
