import {
  ATTRIBUTE,
  attributeValue,
  baseUriOf,
  describeValue,
  DOCUMENT,
  ELEMENT,
  isAtomic,
  stringOf,
  TEXT,
  XArray,
  XML_NAMESPACE,
  XNode,
  XyliteError,
  type Item,
} from '../../../interface/index.js';
import type { Mode, NoMatch } from '../model/components.js';
import { shownName } from '../source/names.js';
import { openCopyOfDocument } from '../trees/copy.js';
import type { OutputWriter } from '../trees/output-writer.js';
import type { Transformation } from './transformation.js';

/** What templates are applied to, after a built-in rule has written what comes first. */
export type Remainder = 'nothing' | 'members' | 'children' | 'content' | 'content of copy';

export function beginBuiltInRule(
  { onNoMatch, warnsOnNoMatch, name }: Mode,
  item: Item,
  out: OutputWriter,
  run: Transformation,
): Remainder {
  if (onNoMatch === 'fail' || warnsOnNoMatch) {
    const message = `No template rule of mode ${shownName(name)} matches ${describeValue(item)}.`;
    if (onNoMatch === 'fail') throw new XyliteError('XTDE0555', message);
    run.settings.onWarning?.(message);
  }
  if (!(item instanceof XNode)) return beginOtherItem(onNoMatch, item, out);

  const { kind } = item;
  switch (onNoMatch) {
    case 'text-only-copy':
      if (kind === TEXT || kind === ATTRIBUTE) out.text(item.stringValue());
      return kind <= ELEMENT ? 'children' : 'nothing';
    case 'shallow-copy':
      if (beginCopy(item, out, run, true)) return 'content of copy';
      return kind === DOCUMENT ? 'children' : 'nothing';
    case 'deep-copy':
      copyNode(item, out, true, undefined);
      return 'nothing';
    case 'shallow-skip':
      return kind <= ELEMENT ? 'content' : 'nothing';
    default:
      return kind === DOCUMENT ? 'children' : 'nothing';
  }
}

function beginOtherItem(onNoMatch: NoMatch, item: Item, out: OutputWriter): Remainder {
  if (item instanceof XArray && (onNoMatch === 'text-only-copy' || onNoMatch === 'shallow-skip'))
    return 'members';
  if (onNoMatch === 'deep-copy' || onNoMatch === 'shallow-copy') out.content(item);
  else if (onNoMatch === 'text-only-copy' && isAtomic(item)) out.text(stringOf(item));
  return 'nothing';
}

/** Writes a shallow copy, and tells whether that is open. A document inside a node leaves none. */
export function beginCopy(
  node: XNode,
  out: OutputWriter,
  run: Transformation,
  keepsNamespaces: boolean,
): boolean {
  const { table, pre, kind } = node;
  const name = table.name[pre];
  if (kind === ELEMENT) {
    const { bindings } = run.trees;
    const inScope = keepsNamespaces ? bindings.ofElement(table, pre) : bindings.ofName(name);
    out.open(name, inScope, out.isInNode ? undefined : baseUriOf(node));
    return true;
  }
  if (kind !== DOCUMENT) out.node(kind, name, table.value(pre));
  else if (out.isInNode) out.text('');
  else {
    openCopyOfDocument(out, table, pre, baseUriOf(node));
    return true;
  }
  return false;
}

/** A deep copy. An `xml:base` on it is relative to `baseUri`, if it gets no parent. */
export function copyNode(
  node: XNode,
  out: OutputWriter,
  keepsNamespaces: boolean,
  baseUri: string | undefined,
): void {
  if (out.isInNode) return out.copy(node.table, node.pre, keepsNamespaces);
  const hasOwnBase =
    node.kind === ELEMENT && attributeValue(node, 'base', XML_NAMESPACE) !== undefined;
  out.copy(node.table, node.pre, keepsNamespaces, hasOwnBase ? baseUri : baseUriOf(node));
}
