/** Does for an XML document what a browser with XSLT does: applies its `<?xml-stylesheet?>`. */
import { XyliteError } from '../errors/xylite-error.js';
import { decodeText } from '../formats/common/decode.js';
import type { BrowserOutput } from './browser-output.js';
import { sameOriginResolver } from './same-origin.js';
import type { Stylesheet } from './stylesheet.js';
import { compileForPage, documentOf, report, transformForPage } from './xslt-processor.js';

const XHTML = 'http://www.w3.org/1999/xhtml';
const XSLT_TYPE = /^(text\/xsl|application\/xslt\+xml|(text|application)\/xml)$/i;

/** The address in the first instruction that names an XSLT stylesheet. */
function stylesheetHref(): string | undefined {
  for (const node of Array.from(document.childNodes)) {
    if (!(node instanceof ProcessingInstruction) || node.target !== 'xml-stylesheet') continue;
    const { documentElement: link } = new DOMParser().parseFromString(
      `<link ${node.data}/>`,
      'application/xml',
    );
    const isAlternative = link.getAttribute('alternate') === 'yes';
    if (XSLT_TYPE.test(link.getAttribute('type') ?? '') && !isAlternative)
      return link.getAttribute('href') ?? undefined;
  }
  return undefined;
}

function stylesheetAt(href: string): Stylesheet {
  const embedded =
    href.startsWith('#') && document.querySelector(`[id="${CSS.escape(href.slice(1))}"]`);
  if (embedded) return compileForPage(embedded, document.URL);
  const address = new URL(href, document.URL).href;
  const { content, encoding } = sameOriginResolver.resource?.(address) ?? {};
  if (!(content instanceof Uint8Array))
    throw new XyliteError('XTSE0165', `There is no stylesheet at ${address}.`);
  return compileForPage(encoding ? decodeText(content, encoding) : content, address);
}

/** @param script The element that has loaded this code, which is no part of the source. */
export async function applyStylesheetOfDocument(script: Element | null): Promise<void> {
  if (document.contentType === 'text/html') return;
  if (document.readyState === 'loading')
    await new Promise((resolve) =>
      document.addEventListener('DOMContentLoaded', resolve, { once: true }),
    );
  const href = stylesheetHref();
  if (href === undefined) return;

  let output: BrowserOutput;
  try {
    script?.remove();
    output = transformForPage(stylesheetAt(href), document, {});
  } catch (error) {
    return report(error);
  }
  if (output.method === 'html') createHtmlElements();
  // The parser has marked the scripts as run, so putting them in runs none.
  document.documentElement.replaceWith(documentOf(output).documentElement);
  await runScripts();
}

/** The document stays an XML one, whose `createElement` would give a page's scripts no HTML. */
function createHtmlElements(): void {
  const createElement = (name: string, options?: ElementCreationOptions): Element =>
    document.createElementNS(XHTML, name.toLowerCase(), options);
  Object.assign(document, { createElement });
}

/** In order, and then the events that they may be waiting for. */
async function runScripts(): Promise<void> {
  for (const parsed of Array.from(document.getElementsByTagNameNS(XHTML, 'script'))) {
    const script = document.createElementNS(XHTML, 'script') as HTMLScriptElement;
    for (const { name, value } of Array.from(parsed.attributes)) script.setAttribute(name, value);
    script.textContent = parsed.textContent;
    const isLoaded = new Promise((resolve) => {
      script.addEventListener('load', resolve);
      script.addEventListener('error', resolve);
    });
    parsed.replaceWith(script);
    // The browser loads no other, and so tells of no other.
    const isCode =
      /^(|module|(text|application)\/(java|ecma)script)$/i.test(script.type) && !script.noModule;
    if (script.src && isCode) await isLoaded;
  }
  document.dispatchEvent(new Event('DOMContentLoaded', { bubbles: true }));
  if (document.readyState === 'complete') dispatchEvent(new Event('load'));
}
