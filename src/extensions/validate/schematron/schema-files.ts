/** The documents that a Schematron schema consists of. */
import {
  attributeValue,
  childElements,
  isFailure,
  parseXmlDocument,
  resolveUri,
  tick,
  XML_NAMESPACE,
  XNode,
  XyliteError,
  type NodeTable,
} from '../../../interface/index.js';
import { elementRows, positionsOf } from '../base/node-places.js';
import { brokenSchema, type BrokenSchema, type Problem } from '../base/problem.js';
import { schemaText, tryRead, type Reach, type Source } from '../base/source.js';

export const SCHEMATRON_NAMESPACES = [
  'http://purl.oclc.org/dsdl/schematron',
  'http://www.ascc.net/xml/schematron',
];
export const XSLT_NAMESPACE = 'http://www.w3.org/1999/XSL/Transform';

/** An element's name if it is Schematron's, or `xsl:` and its name if it is XSLT's. */
export function kindOf({ name: { uri, local } }: XNode): string | undefined {
  if (SCHEMATRON_NAMESPACES.includes(uri)) return local;
  return uri === XSLT_NAMESPACE ? `xsl:${local}` : undefined;
}

/** It outlives the query that compiled the schema, and so holds nothing of that. */
export class SchemaFiles {
  readonly #sources = new Map<NodeTable, Source>();
  readonly #byAddress = new Map<string, XNode>();

  /** A copy of its own, which no update reaches. */
  parse(source: Source): XNode {
    const [text, { uri }] = [schemaText(source), source];
    try {
      const document = parseXmlDocument(text, { uri });
      this.#sources.set(document.table, { text, uri });
      return document;
    } catch (error) {
      if (!isFailure(error)) throw error;
      throw brokenSchema(error.message, { uri, line: error.line, column: error.column });
    }
  }

  /** An element's children, with what `include` and `extends` refer to in their places. */
  children(parent: XNode, reach: Reach, path: readonly XNode[] = []): XNode[] {
    return childElements(parent).flatMap((child) => this.#expanded(child, reach, path));
  }

  placeOf(element: XNode): Partial<Problem> {
    const { text, uri } = this.#sources.get(element.table) as Source;
    return { uri, ...positionsOf([element], element.root(), text)[0] };
  }

  broken(element: XNode, message: string): BrokenSchema {
    return brokenSchema(message, this.placeOf(element));
  }

  #expanded(element: XNode, reach: Reach, path: readonly XNode[]): XNode[] {
    tick();
    const kind = kindOf(element);
    const href = attributeValue(element, 'href');
    if (href === undefined || (kind !== 'include' && kind !== 'extends')) return [element];
    if (path.some((each) => each.is(element)))
      throw this.broken(element, `'${href}' includes itself.`);
    const target = this.#target(element, href, reach);
    const isWrapper = kind === 'extends' || kindOf(target) === 'schema';
    const longer = [...path, element];
    return isWrapper ? this.children(target, reach, longer) : this.#expanded(target, reach, longer);
  }

  #target(reference: XNode, href: string, reach: Reach): XNode {
    const [address, id] = href.split('#');
    const document = address === '' ? reference.root() : this.#load(reference, address, reach);
    const hasId = (element: XNode): boolean =>
      [attributeValue(element, 'id'), attributeValue(element, 'id', XML_NAMESPACE)].includes(id);
    const elements = elementRows(document).map((row) => new XNode(document.table, row));
    const target = id ? elements.find(hasId) : elements[0];
    if (target) return target;
    throw this.broken(reference, `Nothing in '${address}' has the id '${id}'.`);
  }

  #load(reference: XNode, written: string, reach: Reach): XNode {
    const { uri } = this.#sources.get(reference.table) as Source;
    const address = uri === undefined ? written : resolveUri(written, uri);
    if (!this.#byAddress.has(address)) {
      const source = tryRead(reach, address);
      if (source instanceof XyliteError) throw this.broken(reference, source.message);
      this.#byAddress.set(address, this.parse(source));
    }
    return this.#byAddress.get(address) as XNode;
  }
}
