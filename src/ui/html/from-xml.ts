/** Copies XML into the namespaces that a browser renders, without a detour through markup. */

const HTML = 'http://www.w3.org/1999/xhtml';
const SVG = 'http://www.w3.org/2000/svg';
const MATHML = 'http://www.w3.org/1998/Math/MathML';
const XMLNS = 'http://www.w3.org/2000/xmlns/';

/** What an element in no namespace is taken for is what HTML's parser would take it for. */
function namespaceFor({ namespaceURI, localName }: Element, parent: Node): string {
  if (namespaceURI) return namespaceURI;
  if (localName === 'svg') return SVG;
  if (localName === 'math') return MATHML;
  const around = parent as Partial<Element>;
  return around.localName === 'foreignObject' ? HTML : (around.namespaceURI ?? HTML);
}

function copyAttributes(from: Element, to: Element): void {
  for (const { namespaceURI, name, value } of from.attributes) {
    try {
      if (name === 'xml:lang') to.setAttribute('lang', value);
      else if (!namespaceURI) to.setAttribute(name, value);
      else if (namespaceURI !== XMLNS) to.setAttributeNS(namespaceURI, name, value);
    } catch {
      // The page's Trusted Types refuse it, as they do an event handler.
    }
  }
}

/** Appends the element's counterpart, if it has one, and gives the parent for its content. */
function appendElement(element: Element, parent: Node): Node {
  const namespace = namespaceFor(element, parent);
  const name = namespace === HTML ? element.localName.toLowerCase() : element.localName;
  const isFrame = namespace === HTML && ['html', 'head', 'body'].includes(name);
  if (isFrame || ![HTML, SVG, MATHML].includes(namespace)) return parent;
  const copy = parent.ownerDocument!.createElementNS(namespace, name);
  copyAttributes(element, copy);
  parent.appendChild(copy);
  return copy instanceof HTMLTemplateElement ? copy.content : copy;
}

/** An element of another vocabulary leaves its content. Comments and instructions leave nothing. */
export function appendAsHtml(xml: Node, fragment: DocumentFragment): void {
  const pending: [Node, Node][] = [[xml, fragment]];
  while (pending.length > 0) {
    const [node, parent] = pending.pop()!;
    const isText = [node.TEXT_NODE, node.CDATA_SECTION_NODE, node.ATTRIBUTE_NODE] as number[];
    if (isText.includes(node.nodeType)) {
      parent.appendChild(fragment.ownerDocument.createTextNode(node.nodeValue!));
      continue;
    }
    const isElement = node.nodeType === node.ELEMENT_NODE;
    const inner = isElement ? appendElement(node as Element, parent) : parent;
    for (let child = node.lastChild; child; child = child.previousSibling) {
      pending.push([child, inner]);
    }
  }
}
