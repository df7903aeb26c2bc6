/** Rendering and binding, in every browser. */
import { expect, test } from 'vitest';
import { useEveryBrowser } from '../../support/every-browser.js';

const TRUSTED_PAGE = `<!doctype html><meta charset="utf-8"><title>Strict</title>
  <meta http-equiv="Content-Security-Policy" content="require-trusted-types-for 'script'; trusted-types xylite">
  <script type="module" src="/start.js"></script><body></body>`;

const browser = useEveryBrowser({ routes: { '/trusted.html': TRUSTED_PAGE } });

const HOSTILE = `<div><script>ran.push('script')</script><SCRIPT>ran.push('capitals')</SCRIPT>
  <img src="/none" onerror="ran.push('image')" ONLOAD="ran.push('load')"/>
  <a href="javascript:ran.push('link')">link</a><iframe srcdoc="&lt;script>parent.ran.push('frame')&lt;/script>"/>
  <svg onload="ran.push('svg')"><script>ran.push('svg script')</script>
    <a xmlns:x="http://www.w3.org/1999/xlink" x:href="javascript:ran.push('xlink')"><text>t</text></a></svg>
  <h:script xmlns:h="http://www.w3.org/1999/xhtml">ran.push('prefix')</h:script>
  <noscript><p title="&lt;/noscript>&lt;img src=/none onerror=ran.push('noscript')>"/></noscript>
  <form action="/none"><input name="attributes"/></form><meta http-equiv="refresh" content="0;url=/none"/>
  <style>:host, b { position: fixed; inset: 0 }</style><b>end</b><p popover="">over</p></div>`;

const DANGER = /<script|<iframe|<form|<meta|popover|javascript:|<[^>"]*("[^"]*"[^>"]*)* on\w+=/i;

declare const ran: string[], shop: any, field: any, binding: any, element: any, results: number;

// The tests reach WebKit through `eval`, which Trusted Types forbid.
const PAGES = browser.name === 'webkit' ? ['/'] : ['/', '/trusted.html'];

test.for(PAGES)('toHTML on %s makes HTML and no script', async (path) => {
  const tab = await browser.openTab(path);
  const shown = await tab.evaluate(async (hostile) => {
    Object.assign(window, { ran: [] });
    const { toHTML } = await importModule('/xylite/render.js');
    const store = await xylite.open({ storage: 'memory' });
    const show = async (query: string, options?: object) => {
      const holder = document.body.appendChild(document.createElement('div'));
      holder.append(toHTML(await store.query(query, { variables: { hostile } }), options));
      return holder;
    };
    const markup = [];
    for (const query of [
      `<p><b/>a<br/>b</p>, '<i>', 1`,
      '<tr><td xml:lang="de">1</td></tr>',
      'document { <html><head><title>T</title></head><body><p>x</p></body></html> }',
      '<t:p xmlns:t="urn:t">a<em>b</em><!--c--></t:p>',
      '<script>1</script>',
    ]) {
      markup.push((await show(query)).innerHTML);
    }
    const drawing = await show('<svg viewBox="0 0 1 1"><circle r="1"/></svg>');
    const attack = await show('parse-xml($hostile)');
    return {
      markup,
      isDrawn: drawing.querySelector('[viewBox] circle') instanceof SVGCircleElement,
      hostile: attack.innerHTML,
      style: (await show('<style>x {{}}</style>', { styles: true })).innerHTML,
      unsanitized: (await show('<form/>', { sanitize: false })).innerHTML,
      ran,
    };
  }, HOSTILE);
  expect(shown).toMatchObject({
    markup: [
      '<p><b></b>a<br>b</p>&lt;i&gt; 1',
      '<tr><td lang="de">1</td></tr>',
      '<p>x</p>',
      'a<em>b</em>',
      '',
    ],
    isDrawn: true,
    style: '<style>x {}</style>',
    unsanitized: '<form></form>',
    ran: [],
  });
  expect(shown.hostile).toContain('<b>end</b>');
  expect(shown.hostile).not.toMatch(DANGER);
  expect(shown.hostile).not.toContain('<style');
});

async function withElement(name: string, properties: object) {
  const tab = await browser.openTab();
  await tab.evaluate(
    async ([name, properties, hostile]) => {
      const store = await xylite.open({ name });
      const shop = store.db('shop');
      await shop.put('books.xml', '<books><book>Emma &lt;i></book></books>');
      await shop.put('hostile.xml', hostile);
      await importModule('/xylite/elements.js');
      const element = document.createElement('xylite-query');
      Object.assign(element, { store, db: 'shop', ...properties });
      Object.assign(window, { shop, element, ran: [], results: 0 });
      element.addEventListener('xylite-result', () => Reflect.set(window, 'results', results + 1));
      document.body.append(element);
    },
    [name, properties, HOSTILE] as const,
  );
  const content = () =>
    tab.evaluate(() => {
      const root = element.shadowRoot?.querySelector('xylite-html-result')?.shadowRoot;
      const page = root?.querySelector('div > div')?.shadowRoot;
      return root?.querySelector('.notice')?.textContent ?? page?.innerHTML ?? '';
    });
  const set = (changes: object) => tab.evaluate((all) => void Object.assign(element, all), changes);
  return { tab, content, set };
}

test('<xylite-query> renders HTML, keeps it current and sanitizes it unless told not to', async () => {
  const query = `//book ! (<p part="book">{ string() }</p>, string())`;
  const { tab, content, set } = await withElement('html', { output: 'html', query });
  await expect.poll(content).toBe('<p part="book">Emma &lt;i&gt;</p>Emma &lt;i&gt;');
  await tab.evaluate(() => shop.query(`replace value of node //book with 'Kim'`));
  await expect.poll(content).toBe('<p part="book">Kim</p>Kim');

  await set({ query: '1 div 0' });
  await expect.poll(content).toContain('FOAR0001');
  await set({ query: '/div' });
  await expect.poll(content).toContain('<b>end</b>');
  expect(await content()).not.toMatch(DANGER);
  const isCovered = () => document.elementFromPoint(2, innerHeight - 2) === element;
  expect(await tab.evaluate(isCovered)).toBe(false);
  expect(await tab.evaluate(() => ran)).toEqual([]);

  await set({ query: `<img src="/none" onerror="ran.push('allowed')"/>` });
  await expect.poll(content).toBe('<img src="/none">');
  await set({ unsanitized: true });
  await expect.poll(() => tab.evaluate(() => ran)).toEqual(['allowed']);
});

test('<xylite-query> applies a stylesheet, with its variables, and follows a stored one', async () => {
  const sheet = (body: string) => `
    <xsl:stylesheet xmlns:xsl="http://www.w3.org/1999/XSL/Transform" version="1.0">
      <xsl:param name="label"/><xsl:template match="book">${body}</xsl:template></xsl:stylesheet>`;
  const { tab, content, set } = await withElement('stylesheet', {
    query: '//book',
    variables: { label: 'in' },
    stylesheet: sheet(`<p><xsl:value-of select="concat(., ' ', $label, ' ', name(..))"/></p>`),
  });
  await expect.poll(content).toBe('<p>Emma &lt;i&gt; in books</p>');

  await set({ stylesheet: 'shop/book.xsl' });
  await expect.poll(content).toContain('book.xsl');
  const unescaped = '<xsl:value-of select="." disable-output-escaping="yes"/>';
  const stored = sheet(`<html><body><p onclick="ran.push(1)">${unescaped}</p></body></html>`);
  await tab.evaluate((text) => shop.put('book.xsl', text), stored);
  await expect.poll(content).toBe('<p>Emma <i></i></p>');
});

test('equal variables do not run a query again, and ones changed in place do', async () => {
  const properties = { output: 'html', query: 'sum($list)', variables: { list: [1, 2] } };
  const { tab, content } = await withElement('variables', properties);
  await expect.poll(content).toBe('3');
  const isRunning = await tab.evaluate(async () => {
    element.variables = { list: [1, 2] };
    await element.updateComplete;
    return element.exploration.running !== undefined;
  });
  expect(isRunning).toBe(false);
  await tab.evaluate(() => {
    element.variables.list.push(4);
    element.variables = { ...element.variables };
  });
  await expect.poll(content).toBe('7');
  expect(await tab.evaluate(() => results)).toBe(2);
});

test('two tabs type into one node at once, and each keeps its keys in order', async () => {
  const tabs = [await browser.openTab(), await browser.openTab()];
  for (const tab of tabs) {
    await tab.evaluate(async () => {
      const shop = (await xylite.open({ name: 'typing' })).db('shop');
      if (!(await shop.get('a.xml').catch(() => ''))) await shop.put('a.xml', '<note>|</note>');
      const { bindField } = await importModule('xylite/bind');
      const field = document.body.appendChild(document.createElement('textarea'));
      Object.assign(window, { shop, field, binding: bindField(field, shop, '/note') });
    });
    await expect.poll(() => tab.evaluate(() => field.value)).toBe('|');
  }
  const texts = ['the quick brown fox jumps', 'OVER A LAZY DOG AND BACK'];
  const type = async (text: string) => {
    for (const letter of text) {
      field.setRangeText(letter, field.selectionStart, field.selectionEnd, 'end');
      field.dispatchEvent(new Event('input'));
      if (letter === ' ') await shop.query('1');
    }
    await binding.save();
  };
  for (const [caret, tab] of tabs.entries()) {
    await tab.evaluate((at) => (field.focus(), field.setSelectionRange(at, at)), caret);
  }
  await Promise.all(tabs.map((tab, index) => tab.evaluate(type, texts[index])));
  for (const tab of tabs) {
    await expect.poll(() => tab.evaluate(() => field.value)).toBe(texts.join('|'));
  }
  expect(await tabs[0].evaluate(() => shop.query('string(/note)'))).toEqual([texts.join('|')]);
});

test('checkboxes, radios and selects are bound, and a composition is left alone', async () => {
  const tab = await browser.openTab();
  const seen = await tab.evaluate(async () => {
    const db = (await xylite.open({ storage: 'memory' })).db('form');
    await db.put('a.xml', '<a done="1" size="m" kind="y">ab</a>');
    const { bindField } = await importModule('xylite/bind');
    document.body.innerHTML = `<input type="checkbox"><input type="radio" name="size" value="s">
      <input type="radio" name="size" value="m"><select><option>x<option>y</select><input>`;
    const fields = [...document.querySelectorAll<any>('input, select')];
    const [done, small, medium, kind, text] = fields;
    const bindings = ['/a/@done', '/a/@size', '/a/@size', '/a/@kind', '/a'].map((query, index) =>
      bindField(fields[index], db, query),
    );
    const until = (index: number, value: string) =>
      new Promise((resolve) =>
        bindings[index].subscribe((now: string) => now === value && resolve(now)),
      );
    await until(4, 'ab');
    const first = [done.checked, small.checked, medium.checked, kind.value];
    done.click();
    small.click();

    text.dispatchEvent(new Event('compositionstart'));
    text.value = 'abに';
    text.dispatchEvent(new Event('input'));
    await db.query(`replace value of node /a with 'Xab'`);
    await until(4, 'Xab');
    const composing = text.value;
    text.dispatchEvent(new Event('compositionend'));
    await Promise.all(bindings.map((each) => each.save()));
    return [first, composing, text.value, await db.serialize('/a')];
  });
  expect(seen).toEqual([
    [true, false, true, 'y'],
    'abに',
    'Xabに',
    '<a done="false" size="s" kind="y">Xabに</a>',
  ]);
});
