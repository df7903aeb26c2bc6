import { describe, expect, it } from 'vitest';
import { useBrowser } from '../support/browser.js';

const browser = useBrowser();

describe('Files in a browser', () => {
  it('stores each format and encoding as the same data, and exports it unharmed', async () => {
    const page = await browser.openTab();
    const { stored, reloaded, warnings } = await page.evaluate(async () => {
      const bytes = (text: string) => Uint8Array.from(text, (each) => each.charCodeAt(0));
      const files = {
        'bom.xml': new Blob(['\ufeff<!DOCTYPE a><a>\ufeffx&#13;</a>']),
        'japanese.xml': bytes('<?xml version="1.0" encoding="Shift_JIS"?><a>\x93\xfa</a>'),
        'legacy.csv': bytes('Prices\r\n\r\nname;price\r\nZo\xeb;2 \x80\r\n'),
        'wide.json': bytes('\xff\xfe[\x001\x00]\x00'),
        'page.html': '<title/><p>a<br>',
      };
      const before = await xylite.open({ name: 'formats' });
      const results = [];
      for (const [path, file] of Object.entries(files))
        results.push(await before.db('a').put(path, file));
      await before.close();

      const store = await xylite.open({ name: 'formats' });
      await store.db('b').put('', await store.db('a').export());
      const contents = (name: string) =>
        Promise.all(Object.keys(files).map((path) => store.db(name).get(path)));
      return {
        stored: await contents('a'),
        reloaded: await contents('b'),
        warnings: results[2].warnings,
      };
    });
    expect(stored).toEqual([
      '<!DOCTYPE a><a>\ufeffx&#xD;</a>',
      '<a>日</a>',
      '<csv><record><name>Zoë</name><price>2 €</price></record></csv>',
      '<json type="array"><_ type="number">1</_></json>',
      '<html><head><title/></head><body><p>a<br/></p></body></html>',
    ]);
    expect(reloaded).toEqual(stored);
    expect(warnings.join()).toMatch(/windows-1252.*Prices/);
  });

  it('unpacks bzip2, and finds a DTD among files that are read later', async () => {
    const page = await browser.openTab();
    const texts = await page.evaluate(async () => {
      const packed = atob('QlpoOTFBWSZTWa4SVBYAAAGZAAAAoAUgACAAMM0Aw0UJkbi7kinChIVwkqCw');
      const db = (await xylite.open({ storage: 'memory' })).db('files');
      await db.putAll([
        new File([Uint8Array.from(packed, (each) => each.charCodeAt(0))], 'a.xml.bz2'),
        new File(['<!DOCTYPE b SYSTEM "b.dtd"><b>&part;</b>'], 'b.xml'),
        new File(['<!ENTITY part "Part One">'], 'b.dtd'),
      ]);
      return db.query('string(/a), string(/b)');
    });
    expect(texts).toEqual(['1', 'Part One']);
  });

  it('leaves the database as it was after a parse error or a limit', async () => {
    const page = await browser.openTab();
    const { errors, kept } = await page.evaluate(async () => {
      const db = (await xylite.open({ name: 'refusals' })).db('a');
      await db.put('a.xml', '<old/>');
      const errors = [];
      for (const xml of ['<a>\nAT&T</a>', '<a><a><a/></a></a>']) {
        const attempt = db.put('a.xml', xml, { limits: { depth: 2 } });
        errors.push(
          await attempt.catch(({ code, line, column }: Record<string, unknown>) => ({
            code,
            line,
            column,
          })),
        );
      }
      return { errors, kept: await db.get('a.xml') };
    });
    expect(errors).toEqual([
      { code: 'FODC0006', line: 2, column: 3 },
      { code: 'xylite:limit', line: 1, column: 7 },
    ]);
    expect(kept).toBe('<old/>');
  });

  it('persists a 50 MB text node and 100,000 nested elements', async () => {
    const page = await browser.openTab();
    const isSame = await page.evaluate(async () => {
      const xml = '<a>'.repeat(100_000) + 'QUJD'.repeat(12_500_000) + '</a>'.repeat(100_000);
      const before = await xylite.open({ name: 'large' });
      await before.db('a').put('a.xml', new Blob([xml]));
      await before.close();
      return (await (await xylite.open({ name: 'large' })).db('a').get('a.xml')) === xml;
    });
    expect(isSame).toBe(true);
  });
});
