import {
  ATTRIBUTE,
  compareCodepoints,
  contextual,
  countEntries,
  ELEMENT,
  entryElements,
  openDatabase,
  pathSummary,
  tick,
  type Builtin,
  type Call,
  type NodeKind,
  type ValueIndexKind,
  type XNode,
} from '../../../interface/index.js';
import { facetTree, flatFacets } from './facets.js';

const TRAITS = { permission: 'read', constructs: true } as const;

export const indexContentFunctions: Builtin[] = [
  contextual(
    'index:facets($database as xs:string, $type? as xs:string?) as document-node()',
    (call, database, type) => {
      const summary = pathSummary(openDatabase(call, database).tables());
      return type === 'flat' ? flatFacets(summary) : facetTree(summary);
    },
    TRAITS,
  ),
  contextual(
    'index:texts($database as xs:string, $start? as xs:string?, $ascending? as xs:boolean?) as element(entry)*',
    (call, database, start, ascending) => valueEntries(call, database, 'text', start, ascending),
    TRAITS,
  ),
  contextual(
    'index:attributes($database as xs:string, $start? as xs:string?, $ascending? as xs:boolean?) as element(entry)*',
    (call, database, start, ascending) =>
      valueEntries(call, database, 'attribute', start, ascending),
    TRAITS,
  ),
  contextual(
    'index:tokens($database as xs:string) as element(entry)*',
    (call, database) => valueEntries(call, database, 'token'),
    TRAITS,
  ),
  contextual(
    'index:element-names($database as xs:string) as element(entry)*',
    (call, database) => nameEntries(call, database, ELEMENT),
    TRAITS,
  ),
  contextual(
    'index:attribute-names($database as xs:string) as element(entry)*',
    (call, database) => nameEntries(call, database, ATTRIBUTE),
    TRAITS,
  ),
];

function valueEntries(
  call: Call,
  database: string,
  kind: ValueIndexKind,
  start = '',
  ascending?: boolean,
): XNode[] {
  const counts = countEntries(
    openDatabase(call, database).tables(),
    kind,
    keyFilter(start, ascending),
  );
  const direction = ascending === false ? -1 : 1;
  return entryElements(
    Array.from(counts).sort(([left], [right]) => {
      tick();
      return direction * compareCodepoints(left, right);
    }),
  );
}

/** Without a direction, `start` is a prefix. Going down, the list begins just before it. */
function keyFilter(start: string, ascending: boolean | undefined): (key: string) => boolean {
  if (ascending === undefined || start === '') return (key) => key.startsWith(start);
  if (ascending) return (key) => compareCodepoints(key, start) >= 0;
  return (key) => compareCodepoints(key, start) < 0;
}

function nameEntries(call: Call, database: string, kind: NodeKind): XNode[] {
  const byName = pathSummary(openDatabase(call, database).tables()).byName(kind);
  return entryElements(Array.from(byName, ([name, { count }]) => [name, count]));
}
