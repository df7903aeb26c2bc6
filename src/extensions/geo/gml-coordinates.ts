/** Reads the positions of a point, a line or a box, in any of GML's spellings. */
import {
  attributeValue,
  childElements,
  quoted,
  tick,
  XyliteError,
  type XNode,
} from '../../interface/index.js';
import type { Coordinate } from './geometry.js';
import loadJsts from './jsts.deferred.js';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function unreadable(node: XNode, problem: string): XyliteError {
  return new XyliteError('geo:GEO0002', `The ${node.name.lexical} cannot be read: ${problem}.`);
}

/** An attribute such as `srsName`, which holds for all that is inside its element. */
export function inherited(node: XNode, name: string): string | undefined {
  for (let each: XNode | undefined = node; each; each = each.parent()) {
    const value = attributeValue(each, name);
    if (value !== undefined) return value;
  }
  return undefined;
}

const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];

function positionOf(node: XNode, texts: readonly string[]): Coordinate {
  tick();
  if (texts.length < 2) throw unreadable(node, `${quoted(texts.join())} has no second number`);
  const [x, y, z = NaN] = texts.map((text) => {
    if (NUMBER.test(text) && Number.isFinite(Number(text))) return Number(text);
    throw unreadable(node, `${quoted(text)} is no number`);
  });
  return loadJsts().coordinate(x, y, z);
}

/** GML 2's `1,2 3,4`, whose three kinds of mark may be others. */
function readTuples(node: XNode): Coordinate[] {
  const mark = (name: string, usual: string): string => attributeValue(node, name) || usual;
  const [decimal, inTuple, betweenTuples] = [
    mark('decimal', '.'),
    mark('cs', ','),
    mark('ts', ' '),
  ];
  const split = (text: string, separator: string): string[] =>
    separator.trim() === '' ? wordsOf(text) : text.split(separator).map((part) => part.trim());
  // People write spaces after the commas, which must not end a tuple.
  const parts = split(node.stringValue(), inTuple);
  return split(parts.join(inTuple), betweenTuples)
    .filter((tuple) => tuple !== '')
    .map((tuple) => split(tuple, inTuple).map((number) => number.replace(decimal, '.')))
    .map((numbers) => positionOf(node, numbers));
}

function readList(node: XNode): Coordinate[] {
  const numbers = wordsOf(node.stringValue());
  const count = attributeValue(node, 'count');
  const stated = attributeValue(node, 'dimension') ?? inherited(node, 'srsDimension');
  const dimension = Number(stated ?? (count ? numbers.length / Number(count) : 2));
  if (!Number.isInteger(dimension) || dimension < 2 || numbers.length % dimension !== 0) {
    throw unreadable(node, `${numbers.length} numbers make no positions of dimension ${dimension}`);
  }
  return Array.from({ length: numbers.length / dimension }, (_, index) =>
    positionOf(node, numbers.slice(index * dimension, (index + 1) * dimension)),
  );
}

export function coordinatesOf(parent: XNode): Coordinate[] {
  return childElements(parent).flatMap((node) => {
    switch (node.name.local) {
      case 'coordinates':
        return readTuples(node);
      case 'posList':
        return readList(node);
      case 'pos':
      case 'lowerCorner':
      case 'upperCorner':
        return positionOf(node, wordsOf(node.stringValue()));
      case 'coord':
        return positionOf(
          node,
          childElements(node).map((axis) => axis.stringValue().trim()),
        );
      case 'pointProperty':
      case 'pointRep':
        return heldBy(node).flatMap(coordinatesOf);
      default:
        return [];
    }
  });
}

/** The geometries inside a property such as `gml:pointMember`. */
export function heldBy(property: XNode): XNode[] {
  if (!property.attributes().some(({ name }) => name.local === 'href')) {
    return childElements(property);
  }
  throw unreadable(property, 'it refers to a geometry by a link, which is not followed');
}
