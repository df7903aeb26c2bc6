/** The OGC's well-known text and binary forms, in two dimensions. */
import { tick, toShortestDecimal, XsDouble } from '../../interface/index.js';
import { partsOf, type Geometry, type GeometryType } from './geometry.js';

const TYPE_CODES: Record<GeometryType, number> = {
  Point: 1,
  LineString: 2,
  LinearRing: 2,
  Polygon: 3,
  MultiPoint: 4,
  MultiLineString: 5,
  MultiPolygon: 6,
  GeometryCollection: 7,
};
const BIG_ENDIAN = 0;

const hasParts = (geometry: Geometry): boolean =>
  TYPE_CODES[geometry.getGeometryType()] >= TYPE_CODES.Polygon;

function withoutExponent(value: number): string {
  const text = String(value);
  return text.includes('e') ? String(toShortestDecimal(new XsDouble(value))) : text;
}

function textBody(geometry: Geometry): string {
  if (geometry.isEmpty()) return 'EMPTY';
  tick(geometry.getNumPoints());
  const partText = geometry.getGeometryType() === 'GeometryCollection' ? wellKnownText : textBody;
  const parts = hasParts(geometry)
    ? partsOf(geometry).map(partText)
    : geometry.getCoordinates().map(({ x, y }) => `${withoutExponent(x)} ${withoutExponent(y)}`);
  return `(${parts.join(', ')})`;
}

export function wellKnownText(geometry: Geometry): string {
  return `${geometry.getGeometryType().toUpperCase()} ${textBody(geometry)}`;
}

export function wellKnownBinary(geometry: Geometry): Uint8Array {
  const bytes: number[] = [];
  const field = new DataView(new ArrayBuffer(8));
  const take = (length: number): void => {
    for (let index = 0; index < length; index++) bytes.push(field.getUint8(index));
  };
  const writeCount = (count: number): void => {
    field.setUint32(0, count);
    take(4);
  };
  const writeBody = (part: Geometry): void => {
    const type = part.getGeometryType();
    if (hasParts(part)) {
      const parts = partsOf(part);
      writeCount(parts.length);
      return parts.forEach(type === 'Polygon' ? writeBody : write);
    }
    if (type !== 'Point') writeCount(part.getNumPoints());
    for (const value of part.getCoordinates().flatMap(({ x, y }) => [x, y])) {
      tick();
      field.setFloat64(0, value);
      take(8);
    }
  };
  const write = (part: Geometry): void => {
    bytes.push(BIG_ENDIAN);
    writeCount(TYPE_CODES[part.getGeometryType()]);
    writeBody(part);
  };
  write(geometry);
  return Uint8Array.from(bytes);
}
