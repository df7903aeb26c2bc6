/** Runs one of DocBook's outputs in Xylite and in xsltproc. */
import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parse, serialize } from 'parse5';
import { parseXml } from '../../../src/engine.js';
import { compileStylesheet } from '../../../src/xslt.js';
import { DOCBOOK_XSL, docbookBook } from '../../support/docbook.js';
import { canonicalXml } from '../qt3/xml-tree.js';

export const OUTPUTS =
  `html/docbook html/chunk xhtml/docbook xhtml/chunk xhtml-1_1/docbook xhtml5/docbook
  xhtml5/chunk fo/docbook manpages/docbook epub/docbook epub3/chunk htmlhelp/htmlhelp javahelp/javahelp
  eclipse/eclipse roundtrip/dbk2wordml`.split(/\s+/);

const resolver = {
  resource(uri: string) {
    const path = uri.startsWith('file:///') ? fileURLToPath(uri) : '';
    return existsSync(path) && statSync(path).isFile()
      ? { content: readFileSync(path) }
      : undefined;
  },
};

/** The same text for the same nodes, without generated ids, the time, and the serializer's layout. */
function comparable(file: string, text: string): string {
  const stable = text
    .replace(/\b(id[mp]?\d+|t\d+n\d+)|(?<=[-_.a-z])(id[mp]?\d+|t\d+n\d+)/g, 'ID')
    // libxml2's serializer adds these to XHTML 1.0.
    .replace(/( xml:lang="en"[^<>]*?) lang="en"|lang="en" (?=[^<>]*xml:lang)/g, '$1')
    .replace(/\d{4}-\d\d-\d\dT[\d:]+Z/, 'NOW');
  if (!/^\s*</.test(stable)) return stable;
  const body = stable
    .replace(/<!DOCTYPE[^>]*>/, '')
    .replace(/<meta (http-equiv="Content-Type"|charset)[^>]*>/g, '');
  const isXml = /^<\?xml|xmlns=/.test(stable) || file.endsWith('.xml');
  return (isXml ? canonicalXml(body) : serialize(parse(body)))
    .replace(/\s*\n\s*(?=<)|(?<=>)\s*\n\s*/g, '')
    .trim();
}

/** Each file that they make, by its path. */
export function runBoth(
  output: string,
  xsltproc: string,
): { ours: Record<string, string>; theirs: Record<string, string> } {
  const folder = mkdtempSync(join(tmpdir(), 'xylite-docbook-'));
  try {
    const [book, stylesheet] = [join(folder, 'book.xml'), `${DOCBOOK_XSL}/${output}.xsl`];
    const results = join(folder, 'out');
    writeFileSync(book, docbookBook(2));
    const params: Record<string, string> = { 'chunker.output.encoding': 'UTF-8' };
    if (output.startsWith('roundtrip'))
      params['wordml.template'] = `${DOCBOOK_XSL}/roundtrip/template.xml`;
    const flags = Object.entries(params).flatMap((pair) => ['--stringparam', ...pair]);
    execFileSync(xsltproc, ['--nonet', ...flags, '-o', join(results, 'main'), stylesheet, book], {
      stdio: 'pipe',
    });

    const sheet = compileStylesheet(readFileSync(stylesheet), {
      baseUri: pathToFileURL(stylesheet).href,
      resolver,
      asXslt1: true,
    });
    const baseOutputUri = pathToFileURL(join(results, 'main')).href;
    const result = sheet.transform(
      parseXml(readFileSync(book), { uri: pathToFileURL(book).href }),
      { params, baseOutputUri },
    );

    const [ours, theirs]: Record<string, string>[] = [{}, {}];
    for (const [uri, document] of [[baseOutputUri, result] as const, ...result.documents]) {
      const file = fileURLToPath(uri).slice(results.length + 1);
      const isEmpty = document.toJS()[0]?.toString() === '';
      const text = isEmpty ? '' : comparable(file, document.serialize());
      if (text !== '') ours[file] = text;
    }
    for (const file of readdirSync(results, { recursive: true }) as string[]) {
      if (!statSync(join(results, file)).isFile()) continue;
      const bytes = readFileSync(join(results, file));
      const isLatin =
        /ISO-8859-1|windows-1252/i.test(bytes.toString('latin1', 0, 400)) ||
        /\.hh[pck]$/.test(file);
      const text = comparable(file, bytes.toString(isLatin ? 'latin1' : 'utf8'));
      if (text !== '') theirs[file] = text;
    }
    return { ours, theirs };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
