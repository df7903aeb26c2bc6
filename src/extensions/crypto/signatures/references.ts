/** Works out what a `Reference` signs. It never looks outside the node that is being checked. */
import {
  ATTRIBUTE,
  attributeValue,
  copyTree,
  DOCUMENT,
  names,
  tick,
  XNode,
  type Pre,
} from '../../../interface/index.js';
import { canonicalizations, ENVELOPED, XPATH, XPATH_FILTER } from './algorithms.js';
import { canonicalize } from './canonical-xml.js';
import { Selection } from './selection.js';
import { algorithmUri, inclusivePrefixes, malformed } from './signature-element.js';
import { onlyPart, partsOf } from './signature-element.js';
import { applyXPath, applyXPathFilter } from './xpath-transforms.js';

export interface Referenced {
  readonly selection: Selection;
  /** What the digest is taken of. */
  readonly text: string;
}

/** Without a DTD, these names are what marks an id. */
const ID_NAMES = ['Id', 'ID', 'id', 'AssertionID'];
const ID_POINTER = /^#xpointer\(id\((['"])(.*)\1\)\)$/;

/** An element that has no document of its own is copied, so that it inherits no `xml:lang`. */
export function asOwnDocument(node: XNode): XNode {
  const parent = node.parent();
  return parent && parent.kind !== DOCUMENT ? new XNode(copyTree(node.table, node.pre), 0) : node;
}

export function refersToWhole(reference: XNode): boolean {
  return ['', '#xpointer(/)'].includes(attributeValue(reference, 'URI') ?? '-');
}

/** `undefined` if its id names no element of `input`, or several. */
export function dereference(
  reference: XNode,
  signature: XNode,
  input: XNode,
): Referenced | undefined {
  const selection = selectionOf(reference, input);
  if (!selection) return undefined;
  const transforms = partsOf(partsOf(reference, 'Transforms').at(0), 'Transform');
  for (const transform of transforms) {
    const uri = algorithmUri(transform);
    const method = canonicalizations.find(uri);
    if (uri === ENVELOPED) selection.setSubtree(signature, false);
    else if (uri === XPATH) applyXPath(onlyPart(transform, 'XPath'), selection);
    else if (uri === XPATH_FILTER) applyXPathFilter(partsOf(transform, 'XPath', uri), selection);
    else if (!method) throw malformed(`the transform ${uri} is not supported`);
    else if (transform !== transforms.at(-1)) throw malformed('a transform follows canonical XML');
    else return { selection, text: canonicalize(selection, method, inclusivePrefixes(transform)) };
  }
  return { selection, text: canonicalize(selection, canonicalizations.named('inclusive')) };
}

function selectionOf(reference: XNode, input: XNode): Selection | undefined {
  const uri = attributeValue(reference, 'URI');
  if (uri === undefined || !/^(#|$)/.test(uri)) {
    throw malformed(`it refers to '${uri ?? ''}', which is outside the document`);
  }
  const top = refersToWhole(reference)
    ? (input.parent() ?? input)
    : elementWithId(input, ID_POINTER.exec(uri)?.[2] ?? uri.slice(1));
  const selection = top && new Selection(top);
  if (!uri.startsWith('#xpointer(')) selection?.dropComments();
  return selection;
}

export function elementsWithId({ table, pre }: XNode, id: string): Pre[] {
  const found = new Set<Pre>();
  tick(table.size[pre]);
  for (let row = pre, end = table.end(pre); row < end; row++) {
    if (table.kind[row] !== ATTRIBUTE) continue;
    const isId = ID_NAMES.includes(names.get(table.name[row]).local);
    if (isId && table.value(row) === id) found.add(table.parent(row));
  }
  return [...found];
}

function elementWithId(input: XNode, id: string): XNode | undefined {
  const rows = elementsWithId(input, id);
  return rows.length === 1 ? new XNode(input.table, rows[0]) : undefined;
}
