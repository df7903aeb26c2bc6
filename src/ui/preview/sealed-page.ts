/**
 * Makes the page that a preview's frame shows. Three guards stand in a row: the sandbox, which
 * gives the page an origin of its own and no scripts; a content security policy; and DOMPurify, for
 * the requests that no policy governs, such as a `preconnect`.
 */
import createPurifier from 'dompurify';

export interface Allowances {
  readonly scripts: boolean;
  readonly network: boolean;
}

const XHTML = 'http://www.w3.org/1999/xhtml';
const SVG = 'http://www.w3.org/2000/svg';
const XLINK = 'http://www.w3.org/1999/xlink';

const PAGE_STYLE = `:where(html) { background: #fff; color: #1d2422; font-family: system-ui, sans-serif }
  :where(body > svg) { max-width: 100%; height: auto }`;
const WRAPPER_STYLE =
  'html, body, iframe { display: block; width: 100%; height: 100%; margin: 0; border: 0 }';

export function sandboxFor({ scripts, network }: Allowances): string {
  const links = 'allow-popups allow-popups-to-escape-sandbox';
  return [scripts && 'allow-scripts', network && links].filter(Boolean).join(' ');
}

function policyFor({ scripts, network }: Allowances): string {
  const sources = `${network ? '* ' : ''}data: blob: 'unsafe-inline'`;
  const scriptSources = scripts ? `${sources} 'unsafe-eval'` : "'none'";
  const frames = network ? '*' : "'none'";
  return `default-src ${sources}; script-src ${scriptSources}; frame-src ${frames}; object-src 'none'; form-action 'none'`;
}

const escaped = (text: string): string =>
  text.replace(/[&"<]/g, (character) => `&#${character.charCodeAt(0)};`);

/**
 * A page's own policy does not stop it from leaving for another address, but its parent's does. So
 * the markup goes into a frame inside a page that has only the policy, which it inherits too.
 */
export function sealedPage(markup: string, allowances: Allowances): string {
  const page = parse(markup);
  if (!allowances.scripts) purify(page, allowances);
  redirectLinks(page, allowances);
  const style = Object.assign(page.createElement('style'), { textContent: PAGE_STYLE });
  page.head.prepend(style);
  return `<!doctype html><html lang="en"><title>Preview</title>
    <meta http-equiv="Content-Security-Policy" content="${policyFor(allowances)}">
    <meta name="referrer" content="no-referrer"><style>${WRAPPER_STYLE}</style>
    <iframe title="Result" sandbox="${sandboxFor(allowances)}"
      srcdoc="${escaped(`<!doctype html>${page.documentElement.outerHTML}`)}"></iframe>`;
}

/** Nodes come serialized as XML, whose `<div/>` or `<script/>` HTML's parser would leave open. */
function parse(markup: string): Document {
  const parser = new DOMParser();
  const content = markup.replace(/^\s*(<\?xml\s[^>]*>)?\s*(<!DOCTYPE[^>[]*>)?/i, '');
  const xml = parser.parseFromString(`<result>${content}</result>`, 'application/xml');
  if (xml.querySelector('parsererror')) return parser.parseFromString(markup, 'text/html');
  const inert = document.implementation.createHTMLDocument();
  for (const node of xml.documentElement.childNodes) copyAsHtml(node, inert.body, XHTML);
  // Parsing puts a head, a body or a table's rows in their places.
  return parser.parseFromString(`<!doctype html>${inert.body.innerHTML}`, 'text/html');
}

function copyAsHtml(node: Node, parent: Element, inherited: string): void {
  if (node instanceof Text) parent.append(node.data);
  if (!(node instanceof Element)) return;
  const namespace = node.localName === 'svg' || inherited === SVG ? SVG : XHTML;
  const name = namespace === SVG ? node.localName : node.localName.toLowerCase();
  const copy = parent.ownerDocument.createElementNS(namespace, name);
  for (const { namespaceURI, localName, name: written, value } of node.attributes) {
    if (!written.startsWith('xmlns')) copy.setAttribute(namespaceURI ? localName : written, value);
  }
  parent.append(copy);
  const content = name === 'foreignObject' ? XHTML : namespace;
  for (const child of node.childNodes) copyAsHtml(child, copy, content);
}

function purify(page: Document, { network }: Allowances): void {
  createPurifier().sanitize(page.documentElement, {
    IN_PLACE: true,
    WHOLE_DOCUMENT: true,
    // The policy decides what these may load.
    ADD_TAGS: network ? ['use', 'link'] : ['use'],
    // The frame shares nothing with the playground, so a name such as `title` harms nothing.
    SANITIZE_DOM: false,
  });
}

/** A link leads to its place in the page; or, where the network is allowed, to a new tab. */
function redirectLinks(page: Document, { network }: Allowances): void {
  for (const link of page.querySelectorAll('a, area')) {
    const address = link.getAttribute('href') ?? link.getAttributeNS(XLINK, 'href');
    if (address === null) continue;
    link.removeAttributeNS(XLINK, 'href');
    link.removeAttribute('target');
    if (address.startsWith('#')) {
      link.setAttribute('href', `about:srcdoc${address}`);
    } else if (network) {
      link.setAttribute('href', address);
      link.setAttribute('target', '_blank');
    } else {
      link.setAttribute('href', 'about:srcdoc#/');
      link.setAttribute('title', `${address} (the network is off)`);
    }
  }
}
