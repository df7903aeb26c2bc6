/** Final results and their serialization parameters. */
import {
  DOCUMENT,
  ELEMENT,
  firstItem,
  formatCharacterMap,
  isAllWhitespace,
  serialize,
  serializeNode,
  TEXT,
  toArray,
  XNode,
  type Parameters,
  type Sequence,
} from '../../../interface/index.js';
import { readBoolean } from '../source/names.js';
import type { OutputWriter } from '../trees/output-writer.js';
import type { FinalResult, Transformation } from './transformation.js';

const XHTML = 'http://www.w3.org/1999/xhtml';
const NAME_LISTS = ['cdata-section-elements', 'suppress-indentation'];

/** Lists of names and character maps add up; any other later parameter wins. */
export function mergeParameters(earlier: Parameters, later: Parameters): Map<string, string> {
  const merged = new Map(earlier);
  for (const [name, value] of later) {
    const before = merged.get(name);
    if (before && NAME_LISTS.includes(name)) merged.set(name, `${before} ${value}`);
    else if (before && name === 'use-character-maps') merged.set(name, joinMaps(before, value));
    else if (name === 'item-separator' && value === '#absent') merged.delete(name);
    else merged.set(name, value);
  }
  return merged;
}

function joinMaps(...maps: string[]): string {
  const entries = maps.flatMap((map) => (map ? (JSON.parse(map) as [string, string][]) : []));
  return formatCharacterMap(new Map(entries));
}

export function isNameList(parameter: string): boolean {
  return NAME_LISTS.includes(parameter);
}

/** Whether the result is a document, rather than the items as they come. */
function buildsTree(run: Transformation, parameters: Parameters): boolean {
  if (run.settings.deliversRaw) return false;
  const method = parameters.get('method');
  return (
    readBoolean(parameters.get('build-tree') ?? '') ?? (method !== 'json' && method !== 'adaptive')
  );
}

/** A writer for a final result. Only an item separator needs the items before they are content. */
export function openResult(
  run: Transformation,
  parameters: Parameters,
  uri?: string,
): OutputWriter {
  const out = run.trees.fresh();
  if (buildsTree(run, parameters) && !parameters.has('item-separator')) out.openDocument(uri);
  return out;
}

export function closeResult(
  run: Transformation,
  out: OutputWriter,
  parameters: Parameters,
  uri?: string,
): FinalResult {
  if (out.isInNode) out.close();
  const items = out.take();
  const separator = parameters.get('item-separator');
  if (separator === undefined || !buildsTree(run, parameters)) return { value: items, parameters };

  out.openDocument(uri);
  toArray(items).forEach((item, index) => {
    if (index > 0) out.text(separator);
    out.content(item);
  });
  out.close();
  return { value: out.take(), parameters };
}

function defaultMethod(value: Sequence, isBackwards: boolean): string {
  const first = firstItem(value);
  if (!(first instanceof XNode)) return 'xml';
  for (const node of first.kind === DOCUMENT ? first.children() : [first]) {
    if (node.kind === TEXT && !isAllWhitespace(node.stringValue())) break;
    if (node.kind !== ELEMENT) continue;
    const { uri, local } = node.name;
    if (uri === '' && local.toLowerCase() === 'html') return 'html';
    return uri === XHTML && local === 'html' && !isBackwards ? 'xhtml' : 'xml';
  }
  return 'xml';
}

/** Marks a result of XSLT 1.0. If it is `yes` and not `explicit`, an XHTML page is plain XML. */
export const BACKWARDS = 'backwards';

/** XSLT's defaults, then what the caller gives, and over both what the stylesheet says. */
export function serializationOf(
  { value, parameters }: FinalResult,
  given: Parameters = new Map(),
): Parameters {
  const chosen = new Map([...given, ...parameters]);
  const method = chosen.get('method') ?? defaultMethod(value, chosen.get(BACKWARDS) === 'yes');
  const isHtml = method === 'html' || method === 'xhtml';
  const defaults = new Map([['method', method]]);
  if (method === 'xml' || method === 'xhtml' || method === 'adaptive')
    defaults.set('omit-xml-declaration', 'no');
  if (isHtml) defaults.set('indent', 'yes').set('escape-uri-attributes', 'yes');
  const hasVersion = chosen.has('version') || chosen.has('doctype-public') || chosen.has(BACKWARDS);
  if (method === 'html' && !hasVersion) defaults.set('html-version', '5.0');
  chosen.delete('build-tree');
  chosen.delete(BACKWARDS);
  return new Map([...defaults, ...chosen]);
}

export function isEmptyResult({ value }: FinalResult): boolean {
  if (!(value instanceof XNode)) return value === undefined;
  return value.kind === DOCUMENT && value.table.size[value.pre] === 1;
}

/** The text of a message; its markup, if it holds more than text. */
export function messageText(message: XNode): string {
  const isText = message.children().every(({ kind }) => kind === TEXT);
  return isText ? message.stringValue() : serializeNode(message);
}

export function serializeResult(result: FinalResult, given?: Parameters): string {
  const parameters = serializationOf(result, given);
  const mark = readBoolean(parameters.get('byte-order-mark') ?? '') ? '\uFEFF' : '';
  return mark + serialize(result.value, parameters);
}
