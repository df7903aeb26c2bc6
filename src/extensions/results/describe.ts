import {
  ATTRIBUTE,
  DOCUMENT,
  ELEMENT,
  KIND_NAMES,
  names,
  TEXT,
  XML_NAMESPACE,
  type NodeDescription,
  type NodeKey,
  type NodeName,
  type XNode,
} from '../../interface/index.js';
import { hasChildElements, isProse, type Forest } from './forest.js';

/** The attributes and children that most often tell one element from its like, best first. */
const CAPTION_NAMES = ['name', 'title', 'label', 'common', 'id', 'key'];
const CAPTION_LENGTH = 160;
const ROWS_SEARCHED = 200;
const MAX_DETAILS = 8;
const MAX_PATH_STEPS = 200;

/** The start of the string value, on one line. Its cost does not depend on the node's size. */
export function excerpt({ table, pre }: XNode, limit: number): string {
  const end = Math.min(table.end(pre), pre + limit + ROWS_SEARCHED);
  let text = '';
  for (let row = pre; row < end && text.length <= limit; row++) {
    if (row !== pre && table.kind[row] !== TEXT) continue;
    text = (text + table.value(row).slice(0, limit * 4)).replace(/[ \t\r\n]+/g, ' ');
  }
  text = text.trim();
  return text.length > limit ? `${text.slice(0, limit).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

/** A name test that needs no namespace declaration. */
export function stepOf({ kind, uri, local }: NodeName): string {
  const axis = kind === ATTRIBUTE ? '@' : '';
  if (uri === XML_NAMESPACE) return `${axis}xml:${local}`;
  return uri === '' ? axis + local : `${axis}*:${local}`;
}

export function labelOf({ kind, lexical }: NodeName): string {
  if (kind === ATTRIBUTE) return `@${lexical}`;
  return kind === ELEMENT ? lexical : `${KIND_NAMES[kind]}()`;
}

export function nameOf(forest: Forest, key: NodeKey): string {
  return forest.kind(key) === DOCUMENT ? forest.resource(key) : labelOf(forest.name(key));
}

export function isText({ table, pre, kind }: XNode): boolean {
  return kind !== ELEMENT || isProse(table, pre);
}

/** A few words that identify the node: its text, or else its name, title or the like. */
export function captionOf(forest: Forest, key: NodeKey): string {
  const node = forest.node(key);
  if (node.kind === DOCUMENT) return '';
  if (isText(node)) return excerpt(node, CAPTION_LENGTH);
  const fields = simpleFields(forest, key);
  for (const name of CAPTION_NAMES) {
    const field = fields.find((candidate) => candidate.name.local.toLowerCase() === name);
    if (field) return excerpt(field, CAPTION_LENGTH);
  }
  const parent = forest.parent(key);
  if (parent >= 0 && forest.kind(parent) === DOCUMENT) return forest.resource(key);
  return fields.length > 0 ? excerpt(fields[0], CAPTION_LENGTH) : '';
}

export function describe(forest: Forest, key: NodeKey): NodeDescription {
  return {
    key,
    name: nameOf(forest, key),
    caption: captionOf(forest, key),
    resource: forest.resource(key),
    path: pathOf(forest, key),
    details: simpleFields(forest, key)
      .map((field) => [labelOf(field.name), excerpt(field, 60)] as const)
      .filter(([, value]) => value !== '')
      .slice(0, MAX_DETAILS),
  };
}

/** The first attributes, and children that hold only text. */
function simpleFields(forest: Forest, key: NodeKey): XNode[] {
  const { table, pre } = forest.node(key);
  const end = Math.min(table.end(pre), pre + ROWS_SEARCHED);
  const fields = [];
  for (let row = pre + 1; row < end; row = table.end(row)) {
    const kind = table.kind[row];
    if (kind === ATTRIBUTE || (kind === ELEMENT && !hasChildElements(table, row))) {
      fields.push(forest.node(key + row - pre));
    }
  }
  return fields;
}

function pathOf(forest: Forest, key: NodeKey): string {
  const ancestry = forest.ancestry(key).slice(1);
  const steps = ancestry.slice(-MAX_PATH_STEPS).map((step) => positionalStep(forest.node(step)));
  return (ancestry.length > MAX_PATH_STEPS ? '//' : '/') + steps.join('/');
}

function positionalStep({ table, pre, kind, name }: XNode): string {
  if (kind === ATTRIBUTE) return stepOf(name);
  const parent = table.parent(pre);
  let position = 0;
  let alike = 0;
  for (let row = parent + 1; row < table.end(parent); row = table.end(row)) {
    if (table.kind[row] !== kind) continue;
    const sibling = names.get(table.name[row]);
    const matches = sibling.local === name.local && (name.uri !== '' || sibling.uri === '');
    if (matches || kind !== ELEMENT) alike++;
    if (row === pre) position = alike;
  }
  const test = kind === ELEMENT ? stepOf(name) : labelOf(name);
  return alike > 1 ? `${test}[${position}]` : test;
}
