import { tick } from '../../errors/watchdog.js';
import { serialize } from '../../formats/serialize/serialize.js';
import { isNumeric } from '../../xdm/atomic/numeric.js';
import { stringValueOf } from '../../xdm/atomize.js';
import { FunctionItem } from '../../xdm/function-item.js';
import { XNode } from '../../xdm/node.js';
import { itemAt, type Item } from '../../xdm/sequence.js';
import { defuseCsv } from './csv.js';
import type { KeptResult } from './kept-result.js';
import { printNode, type Printing } from './node-printer.js';
import { PageWriter } from './page-writer.js';
import type { TextPage, TextRequest, TokenType } from './protocol.js';
import type { Scene } from './scene.js';

const PAGE_ITEMS = 1000;
const INDENTED = new Map([['indent', 'yes']]);

/** Named groups say which type of token a match is. */
const DATA_TOKENS =
  /(?<attribute>"[^"\n]*"(?=\s*:))|(?<string>"[^"\n]*")|(?<number>(?<![\w.])-?\d[\d.eE+-]*)/g;
const MARKUP_TOKENS =
  /(?<comment><[!?][^<>]*>)|(?<tag><\/?[^\s<>/]+|\/?>)|(?<attribute>(?<= )[^\s<>=]+=(?="))|(?<string>(?<==)"[^"<]*")/g;
const TOKENS_BY_METHOD: Record<string, RegExp | undefined> = {
  json: DATA_TOKENS,
  adaptive: DATA_TOKENS,
  basex: MARKUP_TOKENS,
  xml: MARKUP_TOKENS,
  xhtml: MARKUP_TOKENS,
  html: MARKUP_TOKENS,
};

const EXTENSIONS: Record<string, string | undefined> = {
  json: 'json',
  csv: 'csv',
  xml: 'xml',
  html: 'html',
  xhtml: 'xhtml',
};

export function textPage(
  scene: Scene,
  result: KeptResult | undefined,
  request: TextRequest,
): TextPage {
  const writer = new PageWriter();
  const printing = { writer, scene, indent: request.indent, matches: result?.evaluation.matches };
  const { items, print } = contentOf(request.source, result, printing);
  const { from } = request;
  let item = from.item;
  for (; item < items && item < from.item + PAGE_ITEMS && writer.hasRoom; item++) {
    writer.startItem(item, item === from.item ? from.offset : 0);
    print(item);
  }
  const following = item < items ? { item, offset: 0 } : undefined;
  const next = writer.full ? { item: item - 1, offset: writer.offset } : following;
  return { ...writer.finish(), items, lastItem: item - 1, next };
}

function contentOf(
  source: TextRequest['source'],
  result: KeptResult | undefined,
  printing: Printing,
): { items: number; print(index: number): void } {
  const { forest, scope } = printing.scene;
  if (source === 'database') {
    const print = (index: number): void => printNode(forest.node(scope.roots[index]), printing);
    return { items: scope.roots.length, print };
  }
  if (result?.method === undefined) {
    const print = (index: number): void =>
      printItem(itemAt(result?.evaluation.value, index), printing);
    return { items: result?.length ?? 0, print };
  }
  const { serialized, method } = result;
  const print = (): void => printTokens(serialized, TOKENS_BY_METHOD[method], printing.writer);
  return { items: serialized === '' ? 0 : 1, print };
}

function printItem(item: Item, printing: Printing): void {
  const { writer, indent } = printing;
  if (item instanceof XNode) printNode(item, printing);
  else if (item instanceof FunctionItem) {
    printTokens(serialize(item, indent ? INDENTED : undefined), DATA_TOKENS, writer);
  } else writer.write(stringValueOf(item), isNumeric(item) ? 'number' : undefined);
}

function printTokens(text: string, tokens: RegExp | undefined, writer: PageWriter): void {
  let written = 0;
  for (const match of tokens ? text.matchAll(tokens) : []) {
    tick();
    if (writer.full) return;
    const type = Object.entries(match.groups ?? {}).find(([, part]) => part !== undefined)?.[0];
    writer.write(text.slice(written, match.index));
    writer.write(match[0], type as TokenType);
    written = match.index + match[0].length;
  }
  writer.write(text.slice(written));
}

export function resultFile(
  result: KeptResult | undefined,
  forClipboard = false,
): { blob: Blob; extension: string } {
  const text = result?.serialized ?? '';
  const isOneNode = result?.evaluation.value instanceof XNode && text.startsWith('<');
  const extension = EXTENSIONS[result?.method ?? ''] ?? (isOneNode ? 'xml' : 'txt');
  return {
    blob: new Blob([extension === 'csv' && !forClipboard ? defuseCsv(text) : text]),
    extension,
  };
}
