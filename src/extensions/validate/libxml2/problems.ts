/** Turns libxml2's messages into problems, with the places of the elements that they are about. */
import { tick, XNode } from '../../../interface/index.js';
import { startTagPositions, usesEntities } from '../base/markup.js';
import { elementRows, NodePaths, pathName } from '../base/node-places.js';
import type { Problem } from '../base/problem.js';
import type { Source } from '../base/source.js';
import type { Instance, Pointer } from './instance.js';
import type { Message } from './libxml2.js';

/** The offsets in `xmlNode` and `xmlNs`. */
const NODE = { type: 4, name: 8, children: 12, parent: 20, next: 24, namespace: 36 };
const NAMESPACE_URI = 8;
const ELEMENT_TYPE = 1;

export interface Place {
  /** In document order, from 0. */
  readonly number: number;
  readonly path: string;
}

interface Parent {
  readonly pointer: Pointer;
  readonly path: string;
  readonly counts: Map<string, number>;
}

/** The places of the messages' elements, found in one walk. */
export function placesIn(
  libxml2: Instance,
  document: Pointer,
  messages: readonly Message[],
): Map<Pointer, Place> {
  const wanted = new Set(messages.map(({ node }) => node).filter(Boolean));
  const places = new Map<Pointer, Place>();
  const nameOf = nameReader(libxml2);
  const parents: Parent[] = [{ pointer: document, path: '', counts: new Map() }];
  let node = libxml2.word(document, NODE.children);
  for (let number = 0; places.size < wanted.size && (node !== 0 || parents.length > 1);) {
    const { pointer, path: parentPath, counts } = parents[parents.length - 1];
    if (node === 0) {
      parents.pop();
      node = libxml2.word(pointer, NODE.next);
    } else if (libxml2.word(node, NODE.type) !== ELEMENT_TYPE) {
      node = libxml2.word(node, NODE.next);
    } else {
      const name = nameOf(node);
      counts.set(name, (counts.get(name) ?? 0) + 1);
      const path = `${parentPath}/${name}[${counts.get(name)}]`;
      if (wanted.has(node)) places.set(node, { number, path });
      number++;
      parents.push({ pointer: node, path, counts: new Map() });
      node = libxml2.word(node, NODE.children);
    }
  }
  return places;
}

/** Names are interned, so few have to be decoded. */
function nameReader(libxml2: Instance): (element: Pointer) => string {
  const known = new Map<Pointer, string>();
  const stringAt = (pointer: Pointer): string => {
    if (!known.has(pointer)) known.set(pointer, libxml2.stringAt(pointer));
    return known.get(pointer) as string;
  };
  return (element) => {
    const namespace = libxml2.word(element, NODE.namespace);
    const uri = namespace === 0 ? '' : stringAt(libxml2.word(namespace, NAMESPACE_URI));
    return pathName(uri, stringAt(libxml2.word(element, NODE.name)));
  };
}

export function problemOf({ isWarning, isFatal, text, file, line, column }: Message): Problem {
  const severe = isFatal ? 'fatal' : 'error';
  const place = { uri: file || undefined, line: line || undefined, column: column || undefined };
  return { level: isWarning ? 'warning' : severe, message: text, ...place };
}

export function placedProblems(
  messages: readonly Message[],
  places: ReadonlyMap<Pointer, Place>,
  { text, node: top, uri }: Source,
): Problem[] {
  const hasEntities = !top && usesEntities(text);
  // libxml2 keeps no columns, and lines only up to 65,535.
  const numbers = new Set(Array.from(places.values(), ({ number }) => number));
  const positions = startTagPositions(text, hasEntities ? new Set() : numbers);
  const rows = top && places.size > 0 ? elementRows(top) : [];
  const paths = new NodePaths();
  return messages.map((message) => {
    tick();
    const place = places.get(message.node);
    if (!place) return { ...problemOf(message), uri: message.file || uri };
    const node = top && new XNode(top.table, rows[place.number]);
    const position = positions.get(place.number);
    const path = node ? paths.of(node) : place.path;
    return { ...problemOf(message), ...position, uri, path, node };
  });
}
