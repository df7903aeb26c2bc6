import { element, ELEMENT, tick, XNode, type Outline } from '../../interface/index.js';
import { javaDouble } from '../common/java-double.js';
import { partsOf, type Geometry, type GeometryType } from './geometry.js';
import { inherited } from './gml-coordinates.js';
import { GML_NAMESPACE } from './gml-reader.js';

interface Dialect {
  positions(geometry: Geometry): Outline;
  readonly rings: readonly [outer: string, inner: string];
  readonly collections: Partial<Record<GeometryType, readonly [name: string, member: string]>>;
}

const GML_2: Dialect = {
  positions(geometry) {
    const tuples = geometry
      .getCoordinates()
      .map(({ x, y, z }) => (Number.isNaN(z) ? [x, y] : [x, y, z]).map(javaDouble).join(','));
    return element('gml:coordinates', {}, tuples.join(' '));
  },
  rings: ['outerBoundaryIs', 'innerBoundaryIs'],
  collections: {
    MultiPoint: ['MultiPoint', 'pointMember'],
    MultiLineString: ['MultiLineString', 'lineStringMember'],
    MultiPolygon: ['MultiPolygon', 'polygonMember'],
    GeometryCollection: ['MultiGeometry', 'geometryMember'],
  },
};

const GML_3: Dialect = {
  positions(geometry) {
    const coordinates = geometry.getCoordinates();
    const hasHeights = coordinates.every(({ z }) => !Number.isNaN(z));
    const numbers = coordinates.flatMap(({ x, y, z }) => (hasHeights ? [x, y, z] : [x, y]));
    const name = geometry.getGeometryType() === 'Point' ? 'gml:pos' : 'gml:posList';
    return element(name, { srsDimension: hasHeights ? 3 : undefined }, numbers.join(' '));
  },
  rings: ['exterior', 'interior'],
  collections: {
    ...GML_2.collections,
    MultiLineString: ['MultiCurve', 'curveMember'],
    MultiPolygon: ['MultiSurface', 'surfaceMember'],
  },
};

function dialectOf({ table, pre, name }: XNode): Dialect {
  if (name.uri !== GML_NAMESPACE) return GML_3;
  for (let row = pre + 1; row < pre + table.size[pre]; row++) {
    const local = table.kind[row] === ELEMENT ? new XNode(table, row).name.local : '';
    if (/^coord(inates)?$/.test(local)) return GML_2;
    if (/^(pos|posList|lowerCorner)$/.test(local)) return GML_3;
  }
  return GML_2;
}

function outlineOf(geometry: Geometry, dialect: Dialect, srsName?: string): Outline {
  tick(geometry.getNumPoints());
  const type = geometry.getGeometryType();
  const collection = dialect.collections[type];
  if (!collection && type !== 'Polygon') {
    return element(`gml:${type}`, { srsName }, dialect.positions(geometry));
  }
  const parts = partsOf(geometry).map((part, index) => {
    const property = collection?.[1] ?? dialect.rings[Math.min(index, 1)];
    return element(`gml:${property}`, {}, outlineOf(part, dialect));
  });
  return element(`gml:${collection?.[0] ?? type}`, { srsName }, parts);
}

/** The element name that a result of this type has beside `model`. */
export function typeNameOf(type: GeometryType, model: XNode): string {
  return dialectOf(model).collections[type]?.[0] ?? type;
}

/** In the version of GML and the reference system of `model`. An empty geometry gives nothing. */
export function writeGeometry(geometry: Geometry, model: XNode): XNode | undefined {
  if (geometry.isEmpty()) return undefined;
  return outlineOf(geometry, dialectOf(model), inherited(model, 'srsName')).toNode(model.name.uri);
}
