import {
  checkLength,
  ELEMENT,
  hasUnescapedText,
  TEXT,
  textParts,
  tick,
  type NodeKind,
  type NodeTable,
  type Pre,
} from '../../../interface/index.js';
import type { InScopeBindings } from './namespace-context.js';
import type { OutputWriter } from './output-writer.js';

export interface CopyRules {
  readonly keepsNamespaces: boolean;
  /** For a copy that gets no parent. */
  readonly baseUri: string | undefined;
  readonly bindings: InScopeBindings;
}

/** Writes a deep copy of a node. Inside another node, a document stands for its children. */
export function copyInto(
  writer: OutputWriter,
  source: NodeTable,
  pre: Pre,
  rules: CopyRules,
): void {
  const kind = source.kind[pre] as NodeKind;
  if (kind > ELEMENT) return copyLeaf(writer, source, pre, rules.baseUri);
  tick(source.size[pre]);
  checkLength(writer.builder.table.length + source.size[pre]);
  if (kind === ELEMENT) return copyElement(writer, source, pre, rules);

  const isRoot = !writer.isInNode;
  if (isRoot) openCopyOfDocument(writer, source, pre, rules.baseUri);
  for (let child = pre + 1; child < source.end(pre); child = source.end(child)) {
    if (source.kind[child] === ELEMENT) copyElement(writer, source, child, rules);
    else copyLeaf(writer, source, child, undefined);
  }
  if (isRoot) writer.close();
}

/** The copy keeps what the DTD has said about IDs and entities. */
export function openCopyOfDocument(
  writer: OutputWriter,
  source: NodeTable,
  pre: Pre,
  baseUri: string | undefined,
): void {
  writer.openDocument(baseUri);
  const info = source.trees.get(pre);
  const { table, open } = writer.builder;
  if (info?.doctype) table.trees.set(open, { ...info, documentUri: undefined, baseUri });
}

function copyLeaf(writer: OutputWriter, source: NodeTable, row: Pre, baseUri?: string): void {
  const kind = source.kind[row] as NodeKind;
  const value = source.value(row);
  if (kind !== TEXT || !hasUnescapedText(source))
    return writer.node(kind, source.name[row], value, baseUri);
  textParts(source, row).forEach((part, index) =>
    index % 2 === 0 ? writer.builder.text(part) : writer.unescapedText(part),
  );
}

function copyElement(writer: OutputWriter, source: NodeTable, pre: Pre, rules: CopyRules): void {
  const { builder, context } = writer;
  const { keepsNamespaces, bindings } = rules;
  const hasPlainText = !hasUnescapedText(source);
  const isPlain = source.namespaces.isEmpty && context.defaultUri === '' && !context.withholds;
  if (isPlain && hasPlainText && writer.isInNode) {
    builder.copyRows(source, pre);
    return;
  }

  const inScope = keepsNamespaces ? bindings.ofElement(source, pre) : undefined;
  writer.open(source.name[pre], inScope ?? bindings.ofName(source.name[pre]), rules.baseUri);
  // Then the declarations below mean the same in the copy.
  const defaultUri = inScope?.find(({ prefix }) => prefix === '')?.uri ?? '';
  const copiesRows = keepsNamespaces && hasPlainText && writer.context.defaultUri === defaultUri;

  const ends = [source.end(pre)];
  for (let row = pre + 1; ends.length > 0;) {
    if (row === ends[ends.length - 1]) {
      ends.pop();
      writer.close();
    } else if (source.kind[row] !== ELEMENT) {
      copyLeaf(writer, source, row++);
    } else if (copiesRows) {
      builder.copyRows(source, row);
      row = source.end(row);
    } else {
      const name = source.name[row];
      const declared = keepsNamespaces ? source.namespaces.get(row) : undefined;
      writer.open(name, declared ?? bindings.ofName(name), undefined);
      ends.push(source.end(row++));
    }
  }
}
