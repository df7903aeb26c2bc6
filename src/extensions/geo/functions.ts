import {
  base64Of,
  contextual,
  QName,
  quoted,
  tick,
  XyliteError,
  type Builtin,
  type Call,
  type Integer,
  type Sequence,
  type XNode,
} from '../../interface/index.js';
import type { Derivation, Geometry, GeometryType, Overlay, Relation } from './geometry.js';
import { inherited } from './gml-coordinates.js';
import { typeNameOf, writeGeometry } from './gml-writer.js';
import loadJsts from './jsts.deferred.js';
import { geometryOf } from './read-geometries.js';
import { wellKnownBinary, wellKnownText } from './well-known.js';

const CONSTRUCTS = { constructs: true };
const POINT: GeometryType[] = ['Point'];
const LINE: GeometryType[] = ['LineString', 'LinearRing'];
const POLYGON: GeometryType[] = ['Polygon'];

/** Reads the geometry, which must be of one of `types` if there are any, and works on it. */
function using<T>(
  call: Call,
  node: XNode,
  work: (geometry: Geometry) => T,
  types?: readonly GeometryType[],
): T {
  const jsts = loadJsts();
  jsts.countSteps(tick);
  try {
    const geometry = geometryOf(call, node);
    if (!types || types.includes(geometry.getGeometryType())) return work(geometry);
    throw new XyliteError(
      'geo:GEO0003',
      `Expected a ${types.join(' or ')}, not ${node.name.lexical}.`,
    );
  } catch (error) {
    if (!jsts.isRefusal(error)) throw error;
    throw new XyliteError('geo:GEO0002', `The geometry is not valid for this: ${error.message}.`);
  }
}

/** The algorithms for two geometries take no collection whose members overlap. */
function merged(geometry: Geometry): Geometry {
  return geometry.getGeometryType() === 'GeometryCollection' ? geometry.union() : geometry;
}

function usingBoth<T>(
  call: Call,
  first: XNode,
  second: XNode,
  work: (left: Geometry, right: Geometry) => T,
): T {
  return using(call, first, (left) => work(merged(left), merged(geometryOf(call, second))));
}

function property(
  name: string,
  type: string,
  read: (geometry: Geometry, node: XNode) => Sequence,
  types?: readonly GeometryType[],
): Builtin {
  return contextual(`geo:${name}($geometry as element()) as ${type}`, (call, node) =>
    using(call, node, (geometry) => read(geometry, node), types),
  );
}

function derived(
  name: string,
  derive: Derivation | ((geometry: Geometry) => Geometry),
  types?: readonly GeometryType[],
): Builtin {
  const write = (geometry: Geometry, node: XNode): Sequence =>
    writeGeometry(typeof derive === 'string' ? geometry[derive]() : derive(geometry), node);
  return { ...property(name, 'element()?', write, types), traits: CONSTRUCTS };
}

/** A function for the nth of something, counted from 1. */
function numbered(
  name: string,
  count: 'getNumGeometries' | 'getNumPoints' | 'getNumInteriorRing',
  pick: 'getGeometryN' | 'getPointN' | 'getInteriorRingN',
  types?: readonly GeometryType[],
): Builtin {
  const nth = (geometry: Geometry, number: Integer): Geometry => {
    if (number >= 1 && number <= geometry[count]()) return geometry[pick](Number(number) - 1);
    throw new XyliteError('geo:GEO0004', `There is no number ${number} of ${geometry[count]()}.`);
  };
  return contextual(
    `geo:${name}($geometry as element(), $number as xs:integer) as element()?`,
    (call, node, number) =>
      using(call, node, (geometry) => writeGeometry(nth(geometry, number), node), types),
    CONSTRUCTS,
  );
}

function relation(name: string, test: Relation): Builtin {
  return contextual(
    `geo:${name}($geometry1 as element(), $geometry2 as element()) as xs:boolean`,
    (call, first, second) => usingBoth(call, first, second, (left, right) => left[test](right)),
  );
}

function overlay(name: string, operation: Overlay): Builtin {
  return contextual(
    `geo:${name}($geometry1 as element(), $geometry2 as element()) as element()?`,
    (call, first, second) =>
      usingBoth(call, first, second, (left, right) => writeGeometry(left[operation](right), first)),
    CONSTRUCTS,
  );
}

function relate(call: Call, first: XNode, second: XNode, pattern: string): boolean {
  return usingBoth(call, first, second, (left, right) => {
    if (/^[TF*012]{9}$/i.test(pattern)) return left.relate(right, pattern.toUpperCase());
    throw new XyliteError('geo:GEO0006', `${quoted(pattern)} is not nine of T, F, *, 0, 1 and 2.`);
  });
}

/** The number that ends a name such as `EPSG:4326`, or 0. */
function referenceSystem(node: XNode): number {
  return Number(/(?<!\d)\d{1,9}$/.exec(inherited(node, 'srsName')?.trim() ?? '')?.[0] ?? 0);
}

export const geoFunctions: Builtin[] = [
  property('dimension', 'xs:integer', (geometry) => geometry.getDimension()),
  property(
    'geometry-type',
    'xs:QName',
    (geometry, node) =>
      new QName(node.name.uri, typeNameOf(geometry.getGeometryType(), node), 'gml'),
  ),
  property('srid', 'xs:integer', (_, node) => referenceSystem(node)),
  property('as-text', 'xs:string', wellKnownText),
  property('as-binary', 'xs:base64Binary', (geometry) => base64Of(wellKnownBinary(geometry))),
  property('is-simple', 'xs:boolean', (geometry) => geometry.isSimple()),
  property('num-geometries', 'xs:integer', (geometry) => geometry.getNumGeometries()),
  property('num-points', 'xs:integer', (geometry) => geometry.getNumPoints()),
  property('length', 'xs:double', (geometry) => geometry.getLength()),
  property('area', 'xs:double', (geometry) => geometry.getArea()),
  property('x', 'xs:double', (point) => point.getCoordinates()[0].x, POINT),
  property('y', 'xs:double', (point) => point.getCoordinates()[0].y, POINT),
  property('z', 'xs:double', (point) => point.getCoordinates()[0].z, POINT),
  property('is-closed', 'xs:boolean', (line) => line.isClosed(), [...LINE, 'MultiLineString']),
  property('is-ring', 'xs:boolean', (line) => line.isClosed() && line.isSimple(), LINE),
  property('num-interior-ring', 'xs:integer', (polygon) => polygon.getNumInteriorRing(), POLYGON),

  derived('envelope', 'getEnvelope'),
  derived('boundary', 'getBoundary'),
  derived('centroid', 'getCentroid'),
  derived('point-on-surface', 'getInteriorPoint'),
  derived('convex-hull', 'convexHull'),
  derived('start-point', (line) => line.getPointN(0), LINE),
  derived('end-point', (line) => line.getPointN(line.getNumPoints() - 1), LINE),
  derived('exterior-ring', (polygon) => polygon.getExteriorRing(), POLYGON),
  numbered('geometry-n', 'getNumGeometries', 'getGeometryN'),
  numbered('point-n', 'getNumPoints', 'getPointN', LINE),
  numbered('interior-ring-n', 'getNumInteriorRing', 'getInteriorRingN', POLYGON),
  contextual(
    'geo:buffer($geometry as element(), $distance as xs:double) as element()?',
    (call, node, distance) =>
      using(call, node, (geometry) => {
        if (Number.isFinite(distance)) return writeGeometry(geometry.buffer(distance), node);
        throw new XyliteError('geo:GEO0006', 'The distance of a buffer must be finite.');
      }),
    CONSTRUCTS,
  ),

  relation('equals', 'equalsTopo'),
  ...(
    ['disjoint', 'intersects', 'touches', 'crosses', 'within', 'contains', 'overlaps'] as const
  ).map((name) => relation(name, name)),
  contextual(
    'geo:relate($geometry1 as element(), $geometry2 as element(), $matrix as xs:string) as xs:boolean',
    relate,
  ),
  contextual(
    'geo:distance($geometry1 as element(), $geometry2 as element()) as xs:double',
    (call, first, second) => using(call, first, (left) => left.distance(geometryOf(call, second))),
  ),
  overlay('intersection', 'intersection'),
  overlay('union', 'union'),
  overlay('difference', 'difference'),
  overlay('sym-difference', 'symDifference'),
];
