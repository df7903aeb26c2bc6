/** Reads GML 2 and 3. Below the root, names count without their namespace, as in BaseX. */
import { attributeValue, childElements, XyliteError, type XNode } from '../../interface/index.js';
import { partsOf, type Coordinate, type Geometry, type GeometryFactory } from './geometry.js';
import { coordinatesOf, heldBy, unreadable } from './gml-coordinates.js';
import loadJsts from './jsts.deferred.js';

export const GML_NAMESPACE = 'http://www.opengis.net/gml';
const NAMESPACES = [GML_NAMESPACE, `${GML_NAMESPACE}/3.2`];

type Reader = (node: XNode, factory: GeometryFactory) => Geometry;

const isSame = (left: Coordinate, right: Coordinate): boolean =>
  left.x === right.x && left.y === right.y;

/** Those in the properties whose names match, and those that stand without a property. */
function membersOf(node: XNode, property: RegExp): XNode[] {
  return childElements(node).flatMap((child) => {
    if (property.test(child.name.local)) return heldBy(child);
    return READERS.has(child.name.local) ? child : [];
  });
}

function readMember(node: XNode): Geometry {
  const reader = READERS.get(node.name.local) ?? PIECES.get(node.name.local);
  if (!reader) throw unreadable(node, 'only points, straight lines and their polygons are known');
  return reader(node, loadJsts().factory);
}

/** The members, which must all have one dimension. Those of a nested collection count singly. */
function readMembers(node: XNode, property: RegExp, dimension: number): Geometry[] {
  return membersOf(node, property).flatMap((member) => {
    const geometry = readMember(member);
    if (geometry.getDimension() !== dimension) {
      throw unreadable(node, `it cannot hold a ${member.name.lexical}`);
    }
    return /^Multi|Collection/.test(geometry.getGeometryType()) ? partsOf(geometry) : geometry;
  });
}

/** The positions of lines that follow each other. */
function joinedLines(node: XNode): Coordinate[] {
  const joined: Coordinate[] = [];
  for (const line of readMembers(node, /^(segments|curveMember|baseCurve)$/, 1)) {
    const positions = line.getCoordinates();
    const end = joined.at(-1);
    if (end && !isSame(end, positions[0])) throw unreadable(node, 'its parts do not meet');
    for (const position of positions.slice(end ? 1 : 0)) joined.push(position);
  }
  return attributeValue(node, 'orientation') === '-' ? joined.reverse() : joined;
}

function line(node: XNode, positions: Coordinate[]): Geometry {
  if (positions.length < 2) throw unreadable(node, 'a line needs at least two positions');
  return loadJsts().factory.createLineString(positions);
}

function ring(node: XNode, positions: Coordinate[]): Geometry {
  if (positions.length < 4) throw unreadable(node, 'a ring needs at least four positions');
  if (!isSame(positions[0], positions[positions.length - 1])) {
    throw unreadable(node, 'a ring must end where it begins');
  }
  return loadJsts().factory.createLinearRing(positions);
}

const readPoint: Reader = (node, factory) => {
  const positions = coordinatesOf(node);
  if (positions.length === 1) return factory.createPoint(positions[0]);
  throw unreadable(node, `it has ${positions.length} positions, and not one`);
};

const readPolygon: Reader = (node, factory) => {
  const ringsIn = (members: XNode[]): Geometry[] =>
    members.map((member) => ring(member, readMember(member).getCoordinates()));
  const shells = ringsIn(membersOf(node, /^(outerBoundaryIs|exterior)$/));
  if (shells.length !== 1)
    throw unreadable(node, `it has ${shells.length} outer rings, and not one`);
  const holes = childElements(node).filter(({ name }) =>
    /^(innerBoundaryIs|interior)$/.test(name.local),
  );
  return factory.createPolygon(shells[0], ringsIn(holes.flatMap(heldBy)));
};

const readBox: Reader = (node, factory) => {
  const corners = coordinatesOf(node);
  if (corners.length !== 2) throw unreadable(node, `it has ${corners.length} corners, and not two`);
  return factory.createLineString(corners).getEnvelope();
};

const readLine: Reader = (node) => line(node, coordinatesOf(node));
const readCurve: Reader = (node) => line(node, joinedLines(node));
const readLines: Reader = (node, factory) =>
  factory.createMultiLineString(readMembers(node, /Members?$/, 1));
const readPolygons: Reader = (node, factory) =>
  factory.createMultiPolygon(readMembers(node, /Members?$/, 2));

/** Its patches may share edges, which those of a multi-polygon must not. */
const readSurface: Reader = (node, factory) => {
  const patches = readMembers(node, /^(patches|surfaceMember|baseSurface)$|Patches$/, 2);
  if (patches.length === 0) throw unreadable(node, 'it has no patches');
  return patches.length === 1 ? patches[0] : factory.createGeometryCollection(patches).union();
};

const READERS: ReadonlyMap<string, Reader> = new Map<string, Reader>([
  ['Point', readPoint],
  ['LineString', readLine],
  ['Curve', readCurve],
  ['CompositeCurve', readCurve],
  ['OrientableCurve', readCurve],
  ['LinearRing', (node) => ring(node, coordinatesOf(node))],
  ['Ring', (node) => ring(node, joinedLines(node))],
  ['Polygon', readPolygon],
  ['Surface', readSurface],
  ['CompositeSurface', readSurface],
  ['OrientableSurface', readSurface],
  ['Box', readBox],
  ['Envelope', readBox],
  ['MultiPoint', (node, factory) => factory.createMultiPoint(readMembers(node, /Members?$/, 0))],
  ['MultiLineString', readLines],
  ['MultiCurve', readLines],
  ['MultiPolygon', readPolygons],
  ['MultiSurface', readPolygons],
  [
    'MultiGeometry',
    (node, factory) =>
      factory.createGeometryCollection(membersOf(node, /Members?$/).map(readMember)),
  ],
]);

/** What curves and surfaces are made of. */
const PIECES: ReadonlyMap<string, Reader> = new Map([
  ['LineStringSegment', readLine],
  ['PolygonPatch', readPolygon],
  ['Triangle', readPolygon],
  ['Rectangle', readPolygon],
]);

export function readGeometry(node: XNode): Geometry {
  const { uri, local, lexical } = node.name;
  if (NAMESPACES.includes(uri) && READERS.has(local)) return readMember(node);
  const advice = READERS.has(local) ? ` Its namespace must be ${NAMESPACES.join(' or ')}.` : '';
  throw new XyliteError('geo:GEO0001', `The element ${lexical} is no GML geometry.${advice}`);
}
