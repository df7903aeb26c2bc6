/** The part of JSTS that is used. Its own declarations lack the methods that it adds as it loads. */

export interface Coordinate {
  readonly x: number;
  readonly y: number;
  /** NaN if there is none. */
  readonly z: number;
}

export type GeometryType =
  | 'Point'
  | 'LineString'
  | 'LinearRing'
  | 'Polygon'
  | 'MultiPoint'
  | 'MultiLineString'
  | 'MultiPolygon'
  | 'GeometryCollection';

export type Relation =
  | 'equalsTopo'
  | 'disjoint'
  | 'intersects'
  | 'touches'
  | 'crosses'
  | 'within'
  | 'contains'
  | 'overlaps';

export type Overlay = 'intersection' | 'union' | 'difference' | 'symDifference';
export type Derivation =
  'getEnvelope' | 'getBoundary' | 'getCentroid' | 'getInteriorPoint' | 'convexHull';

export interface Geometry
  extends
    Record<Relation, (other: Geometry) => boolean>,
    Record<Overlay, (other?: Geometry) => Geometry>,
    Record<Derivation, () => Geometry> {
  getGeometryType(): GeometryType;
  getDimension(): number;
  getArea(): number;
  getLength(): number;
  getNumPoints(): number;
  getCoordinates(): Coordinate[];
  getNumGeometries(): number;
  getGeometryN(index: number): Geometry;
  isEmpty(): boolean;
  isSimple(): boolean;
  relate(other: Geometry, pattern: string): boolean;
  distance(other: Geometry): number;
  buffer(distance: number): Geometry;
  /** Only of lines. */
  isClosed(): boolean;
  getPointN(index: number): Geometry;
  /** Only of polygons. */
  getExteriorRing(): Geometry;
  getNumInteriorRing(): number;
  getInteriorRingN(index: number): Geometry;
}

export interface GeometryFactory {
  createPoint(coordinate: Coordinate): Geometry;
  createLineString(coordinates: Coordinate[]): Geometry;
  createLinearRing(coordinates: Coordinate[]): Geometry;
  createPolygon(shell: Geometry, holes: Geometry[]): Geometry;
  createMultiPoint(members: Geometry[]): Geometry;
  createMultiLineString(members: Geometry[]): Geometry;
  createMultiPolygon(members: Geometry[]): Geometry;
  createGeometryCollection(members: Geometry[]): Geometry;
}

export interface Jsts {
  readonly factory: GeometryFactory;
  coordinate(x: number, y: number, z: number): Coordinate;
  /** Whether it is JSTS's way of refusing its input. */
  isRefusal(thrown: unknown): thrown is Error;
  /** Has the inner loops of its algorithms call `step`, which may throw to stop them. */
  countSteps(step: () => void): void;
}

/** The members of a collection, or the rings of a polygon. */
export function partsOf(geometry: Geometry): Geometry[] {
  if (geometry.getGeometryType() !== 'Polygon') {
    return Array.from({ length: geometry.getNumGeometries() }, (_, n) => geometry.getGeometryN(n));
  }
  const length = geometry.getNumInteriorRing();
  const holes = Array.from({ length }, (_, n) => geometry.getInteriorRingN(n));
  return [geometry.getExteriorRing(), ...holes];
}
