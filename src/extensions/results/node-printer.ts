import {
  ATTRIBUTE,
  COMMENT,
  DOCUMENT,
  ELEMENT,
  inScopeNamespaces,
  names,
  NAMESPACE,
  TEXT,
  tick,
  type MatchRecord,
  type NodeTable,
  type Pre,
  type XNode,
} from '../../interface/index.js';
import { hasChildElements, hasOwnText, type Forest } from './forest.js';
import type { Writer } from './page-writer.js';

export type MatchFinder = MatchRecord['rangesOf'];

export interface Printing {
  readonly writer: Writer;
  readonly forest: Forest;
  readonly indent: boolean;
  readonly matches?: MatchFinder;
}

interface OpenElement {
  readonly pre: Pre;
  /** Whether each child gets a line, in place of the whitespace around it. */
  readonly indents: boolean;
  readonly close?: () => void;
}

const MAX_INDENT = 40;
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const escape = (character: string): string => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`;

/**
 * Prints a node for the screen. Unlike the serializer it stops when the page is full, and records
 * which characters are which tokens and which nodes.
 */
export function printNode({ table, pre: top }: XNode, printing: Printing): void {
  const { writer, forest } = printing;
  const topKey = forest.keyOf(table, top);
  const open: OpenElement[] = [];
  const margin = table.kind[top] === DOCUMENT ? 1 : 0;
  const newLine = (): void =>
    writer.write(`\n${'  '.repeat(Math.min(open.length - margin, MAX_INDENT))}`);
  const track = (row: Pre): (() => void) | undefined =>
    topKey < 0 ? undefined : writer.startNode(topKey + row - top);
  const closeBefore = (row: Pre): void => {
    for (let last = open.at(-1); last && row >= table.end(last.pre); last = open.at(-1)) {
      open.pop();
      if (table.kind[last.pre] === ELEMENT) {
        if (last.indents) newLine();
        writer.write(`</${names.get(table.name[last.pre]).lexical}>`, 'tag');
      }
      last.close?.();
    }
  };

  let row = top;
  while (row < table.end(top) && !writer.full) {
    tick();
    const kind = table.kind[row];
    const parent = open.at(-1);
    if (kind > ELEMENT) {
      if (kind !== TEXT && parent?.indents && writer.offset > 0) newLine();
      const close = row === top ? track(row) : undefined;
      if (kind !== TEXT || !parent?.indents) printLeaf(table, row, printing);
      close?.();
      row++;
    } else {
      if (parent?.indents && writer.offset > 0) newLine();
      const close = kind === ELEMENT ? track(row) : undefined;
      const isEmpty = table.firstChild(row) === table.end(row);
      if (kind === ELEMENT) printStartTag(table, row, row === top, isEmpty, printing);
      const mayIndent = parent?.indents ?? printing.indent;
      const indents = mayIndent && hasChildElements(table, row) && !hasOwnText(table, row);
      if (isEmpty) close?.();
      else open.push({ pre: row, indents, close });
      row = table.firstChild(row);
    }
    closeBefore(row);
  }
}

function printStartTag(
  table: NodeTable,
  pre: Pre,
  isOutermost: boolean,
  isEmpty: boolean,
  printing: Printing,
): void {
  const { writer } = printing;
  writer.write(`<${names.get(table.name[pre]).lexical}`, 'tag');
  const declarations = isOutermost
    ? inScopeNamespaces(table, pre)
    : (table.namespaces.get(pre) ?? []).map(({ prefix, uri }) => [prefix, uri]);
  for (const [prefix, uri] of declarations) {
    writer.write(' ');
    printAttribute(prefix === '' ? 'xmlns' : `xmlns:${prefix}`, uri, writer);
  }
  for (let row = pre + 1, end = table.firstChild(pre); row < end; row++) {
    writer.write(' ');
    printLeaf(table, row, printing);
  }
  writer.write(isEmpty ? '/>' : '>', 'tag');
}

function printLeaf(table: NodeTable, pre: Pre, { writer, matches }: Printing): void {
  const kind = table.kind[pre];
  const name = names.get(table.name[pre]).lexical;
  const value = table.value(pre);
  if (kind === TEXT) printText(value, matches?.(table, pre) ?? [], writer);
  else if (kind === ATTRIBUTE) printAttribute(name, value, writer);
  else if (kind === NAMESPACE) printAttribute(name ? `xmlns:${name}` : 'xmlns', value, writer);
  else if (kind === COMMENT) writer.write(`<!--${value}-->`, 'comment');
  else writer.write(`<?${name}${value && ' '}${value}?>`, 'comment');
}

function printAttribute(name: string, value: string, writer: Writer): void {
  writer.write(`${name}=`, 'attribute');
  writer.write(`"${value.replace(/[&<"\t\n\r]/g, escape)}"`, 'string');
}

function printText(text: string, matches: ReturnType<MatchFinder>, writer: Writer): void {
  const escaped = (from: number, to?: number): string =>
    text.slice(from, to).replace(/[&<>\r]/g, escape);
  let written = 0;
  for (const [from, to] of matches) {
    writer.write(escaped(written, from));
    writer.write(escaped(Math.max(written, from), to), 'match');
    written = Math.max(written, to);
  }
  writer.write(escaped(written));
}
