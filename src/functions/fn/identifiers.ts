import { tick } from '../../errors/watchdog.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { ATTRIBUTE, DOCUMENT } from '../../table/kinds.js';
import { names, XML_NAMESPACE, type NodeName } from '../../table/names.js';
import type { IdDeclaration, NodeTable, Pre } from '../../table/node-table.js';
import { isNCName, trimWhitespace } from '../../xdm/atomic/lexical.js';
import { inDocumentOrder } from '../../xdm/document-order.js';
import { XNode } from '../../xdm/node.js';
import type { Sequence } from '../../xdm/sequence.js';
import { contextual, type Builtin, type Call } from '../../xquery/builtin.js';
import { splitOnWhitespace } from './regexes.js';

/** One document's identifiers, worked out on first use and again after an update. */
interface Identifiers {
  readonly version: number;
  readonly byName: boolean;
  /** The first element with each ID. */
  readonly elements: Map<string, Pre>;
  /** The attributes that refer to each ID. */
  readonly references: Map<string, Pre[]>;
}

const known = new WeakMap<NodeTable, Map<Pre, Identifiers>>();

function identifiersOf(call: Call, node: XNode | undefined): Identifiers {
  const { table, pre, kind } = (node as XNode).root();
  if (kind !== DOCUMENT) {
    throw new XyliteError('FODC0001', 'IDs can be looked up only in a tree with a document node.');
  }
  const declarations = table.trees.get(pre)?.idDeclarations ?? [];
  const byName = !call.static.strict && declarations.length === 0;
  const documents = known.get(table) ?? new Map<Pre, Identifiers>();
  known.set(table, documents);
  let identifiers = documents.get(pre);
  if (identifiers?.version !== table.version || identifiers.byName !== byName) {
    identifiers = collect(table, pre, byName, declarations);
    documents.set(pre, identifiers);
  }
  return identifiers;
}

function collect(
  table: NodeTable,
  root: Pre,
  byName: boolean,
  declarations: readonly IdDeclaration[],
): Identifiers {
  const elements = new Map<string, Pre>();
  const references = new Map<string, Pre[]>();
  const declared = new Map(declarations.map((each) => [`${each.element} ${each.attribute}`, each]));
  const typeAt = (row: Pre): IdDeclaration['type'] | undefined => {
    const name = names.get(table.name[row]);
    if (name.local === 'id' && name.uri === XML_NAMESPACE) return 'ID';
    if (byName) return typeByName(name);
    const element = names.get(table.name[table.parent(row)]);
    return declared.get(`${element.lexical} ${name.lexical}`)?.type;
  };
  for (let row = root; row < table.end(root); row++) {
    tick();
    const type = table.kind[row] === ATTRIBUTE ? typeAt(row) : undefined;
    if (type === 'ID') {
      const id = trimWhitespace(table.value(row));
      if (!elements.has(id)) elements.set(id, table.parent(row));
    } else if (type !== undefined) {
      for (const id of splitOnWhitespace(table.value(row))) {
        if (!references.get(id)?.push(row)) references.set(id, [row]);
      }
    }
  }
  return { version: table.version, byName, elements, references };
}

/** BaseX's rule, which serves documents without a DTD. */
function typeByName({ local }: NodeName): IdDeclaration['type'] | undefined {
  if (/idref/i.test(local)) return 'IDREFS';
  return /id/i.test(local) ? 'ID' : undefined;
}

function id(call: Call, values: readonly string[], node: XNode | undefined): Sequence {
  const { elements } = identifiersOf(call, node);
  const wanted = values.flatMap((value) => splitOnWhitespace(value)).filter(isNCName);
  return nodesAtRows(
    node as XNode,
    wanted.flatMap((each) => elements.get(each) ?? []),
  );
}

function idref(call: Call, values: readonly string[], node: XNode | undefined): Sequence {
  const { references } = identifiersOf(call, node);
  const wanted = values.map(trimWhitespace).filter(isNCName);
  return nodesAtRows(
    node as XNode,
    wanted.flatMap((each) => references.get(each) ?? []),
  );
}

function nodesAtRows({ table }: XNode, rows: readonly Pre[]): Sequence {
  return inDocumentOrder(rows.map((row) => new XNode(table, row)));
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
