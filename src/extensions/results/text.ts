import {
  FunctionItem,
  isNumeric,
  itemAt,
  lowerBound,
  serialize,
  stringValueOf,
  tick,
  XNode,
  type Item,
  type TextPage,
  type TextRequest,
  type TokenType,
} from '../../interface/index.js';
import { defuseCsv } from './csv.js';
import type { KeptResult } from './kept-result.js';
import { printNode, type Printing } from './node-printer.js';
import type { Writer } from './page-writer.js';
import type { Scene } from './scene.js';
import { pageOf, type Printable } from './text-pages.js';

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
  const style = {
    forest: scene.forest,
    indent: request.indent,
    matches: result?.evaluation.matches,
  };
  const content =
    request.source === 'database' ? documentsOf(scene, style) : itemsOf(result, style);
  return pageOf(content, scene, request);
}

type Style = Omit<Printing, 'writer'>;

function documentsOf({ forest, scope: { roots } }: Scene, style: Style): Printable {
  return {
    items: roots.length,
    print: (index, writer) => printNode(forest.node(roots[index]), { ...style, writer }),
    find: (key) => lowerBound(roots, key + 1) - 1,
  };
}

function itemsOf(result: KeptResult | undefined, style: Style): Printable {
  if (result?.method === undefined) {
    return {
      items: result?.length ?? 0,
      print: (index, writer) =>
        printItem(itemAt(result?.evaluation.value, index), { ...style, writer }),
      find: (key) => result?.indexOfItemAround(style.forest.node(key)) ?? -1,
    };
  }
  const { serialized, method } = result;
  return {
    items: serialized === '' ? 0 : 1,
    print: (_index, writer) => printTokens(serialized, TOKENS_BY_METHOD[method], writer),
    find: () => -1,
  };
}

function printItem(item: Item, printing: Printing): void {
  const { writer, indent } = printing;
  if (item instanceof XNode) printNode(item, printing);
  else if (item instanceof FunctionItem) {
    printTokens(serialize(item, indent ? INDENTED : undefined), DATA_TOKENS, writer);
  } else writer.write(stringValueOf(item), isNumeric(item) ? 'number' : undefined);
}

function printTokens(text: string, tokens: RegExp | undefined, writer: Writer): void {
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
