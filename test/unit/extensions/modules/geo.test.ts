import { expect, it } from 'vitest';
import { geo } from '../../../../src/extensions/geo.js';
import { answerOf, storeWith } from './stores.js';

const GML = 'http://www.opengis.net/gml';
const PROLOG = `declare default element namespace '${GML}';`;
const ring = (positions: string) => `<LinearRing><posList>${positions}</posList></LinearRing>`;
const square = (x: number, size = 2, name = 'Polygon') =>
  `<${name}><exterior>${ring(`${x} 0 ${x + size} 0 ${x + size} ${size} ${x} ${size} ${x} 0`)}</exterior></${name}>`;
const segment = (positions: string) =>
  `<LineStringSegment><posList>${positions}</posList></LineStringSegment>`;
const POINT = '<Point><pos>1 2</pos></Point>';
const BOWTIE = `<Polygon><exterior>${ring('0 0 2 2 2 0 0 2 0 0')}</exterior></Polygon>`;

it.each([
  ['<Point><coordinates cs=";" decimal=",">1,5;2</coordinates></Point>', 'POINT (1.5 2)'],
  [
    '<LineString><coordinates> 0, 0\n1 ,1e-7 </coordinates></LineString>',
    'LINESTRING (0 0, 1 0.0000001)',
  ],
  [
    '<LineString><coordinates cs=" " ts=",">0 0, 1 1</coordinates></LineString>',
    'LINESTRING (0 0, 1 1)',
  ],
  [
    '<LineString srsDimension="3"><posList>0 0 5 1 1 6</posList></LineString>',
    'LINESTRING (0 0, 1 1)',
  ],
  [
    `<LineString><pos>0 0</pos><pointProperty>${POINT}</pointProperty></LineString>`,
    'LINESTRING (0 0, 1 2)',
  ],
  [
    `<Curve><segments>${segment('0 0 1 1')}${segment('1 1 2 0')}</segments></Curve>`,
    'LINESTRING (0 0, 1 1, 2 0)',
  ],
  [`<Point xmlns="${GML}/3.2"><name>Well</name><pos>1 2</pos></Point>`, 'POINT (1 2)'],
  [
    '<Envelope><lowerCorner>0 0</lowerCorner><upperCorner>1 2</upperCorner></Envelope>',
    'POLYGON ((0 0, 0 2, 1 2, 1 0, 0 0))',
  ],
  [
    `<MultiPoint><pointMembers>${POINT}${POINT}</pointMembers></MultiPoint>`,
    'MULTIPOINT ((1 2), (1 2))',
  ],
  [
    `<MultiSurface><surfaceMember>${square(0)}</surfaceMember></MultiSurface>`,
    'MULTIPOLYGON (((0 0, 2 0, 2 2, 0 2, 0 0)))',
  ],
  [
    `<MultiGeometry><geometryMember>${POINT}</geometryMember></MultiGeometry>`,
    'GEOMETRYCOLLECTION (POINT (1 2))',
  ],
  ['<MultiCurve/>', 'MULTILINESTRING EMPTY'],
  ['<Point xmlns=""><pos>1 2</pos></Point>', 'geo:GEO0001'],
  ['<Point/>', 'geo:GEO0002'],
  ['<Point><pos>1 north</pos></Point>', 'geo:GEO0002'],
  ['<Point><pos>1 1e999</pos></Point>', 'geo:GEO0002'],
  ['<LineString><posList>0 0 1</posList></LineString>', 'geo:GEO0002'],
  [ring('0 0 1 0 1 1 0 1'), 'geo:GEO0002'],
  ['<Curve><segments><Arc><posList>0 0 1 1 2 0</posList></Arc></segments></Curve>', 'geo:GEO0002'],
  [`<MultiPoint><pointMember>${square(0)}</pointMember></MultiPoint>`, 'geo:GEO0002'],
  ['<MultiPoint><pointMember href="#a"/></MultiPoint>', 'geo:GEO0002'],
])('reads %s', async (gml, answer) => {
  expect(await answerOf(await storeWith(geo), `${PROLOG} geo:as-text(${gml})`)).toBe(answer);
});

it.each([
  [
    'geo:centroid(<LineString srsName="EPSG:4326"><coordinates>0,0 2,3e7</coordinates></LineString>)',
    `<gml:Point xmlns:gml="${GML}" srsName="EPSG:4326"><gml:coordinates>1.0,1.5E7</gml:coordinates></gml:Point>`,
  ],
  [
    `geo:centroid(${square(0)})`,
    `<gml:Point xmlns:gml="${GML}"><gml:pos>1 1</gml:pos></gml:Point>`,
  ],
  [
    `geo:union(${square(0)}, ${square(5)}) ! (local-name(), geo:area(.), geo:geometry-type(.))`,
    'MultiSurface\n8\ngml:MultiSurface',
  ],
  [`geo:area(geo:sym-difference(${square(0)}, ${square(1)}))`, '4'],
  [
    `geo:length(<Surface><patches>${square(0, 2, 'PolygonPatch')}${square(2, 2, 'PolygonPatch')}</patches></Surface>)`,
    '12',
  ],
  [`geo:contains(<MultiGeometry>${square(0)}${square(1)}</MultiGeometry>, ${square(0.5)})`, 'true'],
  [
    `count((geo:intersection(${square(0)}, ${square(5)}), geo:boundary(${POINT}), geo:buffer(${POINT}, -1)))`,
    '0',
  ],
  [
    `geo:srid(<a srsName="urn:ogc:def:crs:EPSG::2056">${POINT}</a>/*), geo:srid(${POINT}), geo:z(${POINT})`,
    '2056\n0\nNaN',
  ],
  [
    `geo:relate(${POINT}, ${square(0, 4)}, 'T*F**F***'), geo:within(${POINT}, ${square(0, 4)})`,
    'true\ntrue',
  ],
  [`geo:relate(${POINT}, ${POINT}, 'T')`, 'geo:GEO0006'],
  [`geo:buffer(${POINT}, number('x'))`, 'geo:GEO0006'],
  [`geo:interior-ring-n(${square(0)}, 1)`, 'geo:GEO0004'],
  [`geo:intersection(${BOWTIE}, ${square(0, 3)})`, 'geo:GEO0002'],
  [
    `string(xs:hexBinary(geo:as-binary(<MultiPoint>${POINT}</MultiPoint>)))`,
    '000000000400000001' + '00000000013FF00000000000004000000000000000',
  ],
  [
    `copy $p := ${POINT} modify replace value of node $p/pos with (geo:x($p) + 1) || ' 0' return geo:x($p)`,
    '2',
  ],
])('%s', async (query, answer) => {
  expect(await answerOf(await storeWith(geo), PROLOG + query)).toBe(answer);
});

it('stops a long computation at the timeout', async () => {
  const zigzag = (shift: number) =>
    `<LineString><posList>{ (1 to 50000) ! (., ${shift} + . mod 2) }</posList></LineString>`;
  const query = `${PROLOG} geo:distance(${zigzag(0)}, ${zigzag(5)})`;
  expect(await answerOf(await storeWith(geo), query, { timeout: 500 })).toBe('xylite:timeout');
});
