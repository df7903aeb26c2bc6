import { expect, test } from 'vitest';
import { useBrowser } from '../../support/browser.js';
import { CASES, READER, ROUTES, SOURCE } from './processor-cases.js';

const browser = useBrowser({
  routes: ROUTES,
  headers: { 'Access-Control-Allow-Origin': '*' },
  keepTabs: true,
});

/** Runs on the page. Gives what each way of calling makes, in Chromium's class and in ours. */
async function transformInBoth([source, stylesheets]: [string, string[]]) {
  const { XSLTProcessor: Ours } = await (window as any).importModule('xylite/xslt');
  const parse = (text: string) => new DOMParser().parseFromString(text, 'application/xml');
  const describe = (node: any): unknown => {
    if (node === null) return null;
    const attributes = [...(node.attributes ?? [])]
      .map((each) => `${each.name}=${each.value}`)
      .sort();
    const kind = `${node.constructor.name} ${node.nodeName} ${node.namespaceURI ?? node.contentType ?? ''}`;
    return [kind, ...attributes, node.nodeValue ?? [...node.childNodes].map(describe)];
  };
  const resultsOf = (Processor: any, stylesheet: string) => {
    const processor = new Processor();
    processor.importStylesheet(parse(stylesheet));
    processor.setParameter(null, 'given', 7);
    return {
      inPage: describe(processor.transformToFragment(parse(source), document)),
      inXml: describe(processor.transformToFragment(parse(source), parse('<a/>'))),
      document: describe(processor.transformToDocument(parse(source))),
      ofElement: describe(processor.transformToFragment(parse(source).documentElement, document)),
    };
  };
  return stylesheets.map((each) => ({
    native: resultsOf(XSLTProcessor, each),
    ours: resultsOf(Ours, each),
  }));
}

test("gives the same DOM as Chromium's own", async () => {
  const page = await browser.openTab();
  const results = await page.evaluate(transformInBoth, [SOURCE, Object.values(CASES)] as [
    string,
    string[],
  ]);
  Object.keys(CASES).forEach((name, index) => {
    const { native, ours } = results[index];
    expect.soft(JSON.stringify(ours, null, 1), name).toBe(JSON.stringify(native, null, 1));
  });
  expect(results.filter(({ native }) => native.inPage !== null).length).toBe(results.length - 2);
});

test('keeps parameters as the native one does', async () => {
  const page = await browser.openTab();
  const [native, ours] = await page.evaluate(async () => {
    const { XSLTProcessor: Ours } = await (window as any).importModule('xylite/xslt');
    return [XSLTProcessor, Ours].map((Processor) => {
      const processor = new Processor();
      const seen = [processor.transformToDocument(document)];
      for (const name of ['a', 'b', 'c']) processor.setParameter('urn:any', name, [name, 1]);
      processor.removeParameter(null, 'b');
      seen.push(processor.getParameter('', 'a'), processor.getParameter('', 'b'));
      processor.reset();
      return [...seen, processor.getParameter('', 'c')];
    });
  });
  expect(ours).toEqual(native);
  expect(ours).toContain('a,1');
});

test("document() reads from the page's origin, and from no other", async () => {
  const page = await browser.openTab();
  const texts = await page.evaluate(async (reader) => {
    const { XSLTProcessor: Ours } = await (window as any).importModule('xylite/xslt');
    const processor = new Ours();
    processor.importStylesheet(new DOMParser().parseFromString(reader, 'application/xml'));
    // The last is this same server under another name.
    return ['prices.xml', 'missing.xml', `http://localhost:${location.port}/prices.xml`].map(
      (address) => {
        processor.setParameter(null, 'address', address);
        return processor.transformToFragment(document, document).textContent;
      },
    );
  }, READER);
  expect(texts).toEqual(['3 €', '', '']);
});
