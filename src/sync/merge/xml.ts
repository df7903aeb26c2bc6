/** The three-way merge of XML documents. What neither side has touched keeps its spelling. */
import { MalformedMarkup, readMarkup, type Markup } from '../common/markup.js';
import { mapThree, mergeContent, type Three } from './content.js';
import { areSame } from './same-nodes.js';
import { Conflict } from './subsequence.js';
import { mergeWords, pick } from './text.js';

const DECLARATION = /^\ufeff?(<\?xml\s[^>]*>)?/;
const ONLY_CDATA = /^<!\[CDATA\[([^]*)\]\]>$/;

const TAG_END = /\s*\/?>$/;

/** The start tag without its end. */
function mergeStartTags(elements: Three<Markup>, name: string): string {
  const tags = mapThree(elements, ({ startTag }) => startTag.replace(TAG_END, ''));
  return pick(...tags, () => {
    const lists = mapThree(elements, (element) => element.attributes());
    const names = new Set(lists.flatMap((list) => [...list.keys()]));
    const sources = Array.from(names, (attribute) => {
      const versions = mapThree(lists, (list) => list.get(attribute));
      const value = pick(...mapThree(versions, (version) => version?.value));
      return versions.find((version) => version?.value === value)?.source ?? '';
    });
    return `<${name}${sources.join('')}`;
  });
}

function mergeChildren(elements: Three<Markup>): string {
  const contents = mapThree(elements, ({ content }) => content);
  return pick(...contents, () => {
    const data = mapThree(contents, (content) => ONLY_CDATA.exec(content)?.[1] ?? ']]>');
    if (!data.some((text) => text.includes(']]>'))) return `<![CDATA[${mergeWords(...data)}]]>`;
    const children = mapThree(elements, (element) => element.children());
    return mergeContent(children, mergeNode);
  });
}

function mergeNode(nodes: Three<Markup>): string {
  const sources = mapThree(nodes, ({ source }) => source);
  return pick(...sources, () => {
    if (nodes[0].kind !== 'element') return mergeWords(...sources);
    const name = pick(...mapThree(nodes, (node) => node.name));
    const [start, content] = [mergeStartTags(nodes, name), mergeChildren(nodes)];
    return content === '' ? `${start}/>` : `${start}>${content}</${name}>`;
  });
}

function readDocument(text: string): { declaration: string; newline: string; nodes: Markup[] } {
  const [start, declaration = ''] = DECLARATION.exec(text) as RegExpExecArray;
  const rest = text.slice(start.length);
  const hasReturns = rest.includes('\r');
  const nodes = readMarkup(hasReturns ? rest.replace(/\r\n?/g, '\n') : rest);
  return { declaration, newline: hasReturns ? '\r\n' : '\n', nodes };
}

function mergeTopLevel(lists: Three<Markup[]>): string {
  const roots = mapThree(lists, (nodes) => nodes.filter(({ kind }) => kind === 'element'));
  if (roots.some(({ length }) => length !== 1)) return mergeContent(lists, mergeNode);
  // A root is the same root, whatever has become of its name and its id.
  const rootAt = (nodes: Markup[]): number => nodes.findIndex(({ kind }) => kind === 'element');
  const before = mapThree(lists, (nodes) => nodes.slice(0, rootAt(nodes)));
  const after = mapThree(lists, (nodes) => nodes.slice(rootAt(nodes) + 1));
  const root = mergeNode(mapThree(roots, ([only]) => only));
  return mergeContent(before, mergeNode) + root + mergeContent(after, mergeNode);
}

/** Gives `undefined` for a conflict, for malformed markup, and for nesting that exhausts the stack. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (thrown) {
    // Firefox has an error of its own for the stack.
    const isTooDeep = thrown instanceof RangeError || (thrown as Error).name === 'InternalError';
    if (thrown instanceof Conflict || thrown instanceof MalformedMarkup || isTooDeep)
      return undefined;
    throw thrown;
  }
}

/**
 * Merges two versions of a document that both come from `base`. Gives `undefined` if they
 * conflict. The result does not depend on which of the two is which.
 */
export function mergeXml(base: string, ours: string, theirs: string): string | undefined {
  const merge = (): string => {
    // Ties go to the first side, so the text decides which that is.
    const texts: Three<string> = ours < theirs ? [base, ours, theirs] : [base, theirs, ours];
    const documents = mapThree(texts, readDocument);
    const declarations = mapThree(documents, ({ declaration }) => declaration);
    const newline = pick(...mapThree(documents, (document) => document.newline));
    const content = mergeTopLevel(mapThree(documents, ({ nodes }) => nodes));
    const declaration = pick(...declarations, () => declarations[2]);
    return declaration + (newline === '\n' ? content : content.replaceAll('\n', newline));
  };
  return attempt(() => pick(base, ours, theirs, merge));
}

/** Whether two documents differ only in spelling. */
export function isSameXml(left: string, right: string): boolean {
  const nodesOf = (text: string): Markup[] =>
    readDocument(text).nodes.filter(({ kind, source }) => kind !== 'text' || source.trim() !== '');
  return attempt(() => areSame(nodesOf(left), nodesOf(right))) ?? false;
}
