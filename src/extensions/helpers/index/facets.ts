import {
  ATTRIBUTE,
  ELEMENT,
  formatDouble,
  KIND_NAMES,
  names,
  TableBuilder,
  writeEntry,
  XNode,
  type Path,
  type PathSummary,
  type ValueStatistics,
} from '../../../interface/index.js';

/** A document with an element for each path, nested as the paths are. */
export function facetTree(summary: PathSummary): XNode {
  const builder = new TableBuilder();
  builder.startDocument();
  let open = 0;
  for (const { path, depth } of summary.walk()) {
    for (; open > depth; open--) builder.end();
    startFacet(builder, KIND_NAMES[path.kind], nameOf(path), path);
    open++;
  }
  for (; open >= 0; open--) builder.end();
  return new XNode(builder.finish(), 0);
}

/** A document with an element for each name of an element or attribute. */
export function flatFacets(summary: PathSummary): XNode {
  const builder = new TableBuilder();
  builder.startDocument();
  builder.startElement(names.intern(ELEMENT, 'document-node'));
  for (const kind of [ELEMENT, ATTRIBUTE] as const) {
    for (const [name, statistics] of summary.byName(kind)) {
      startFacet(builder, KIND_NAMES[kind], name, statistics);
      builder.end();
    }
  }
  builder.end();
  builder.end();
  return new XNode(builder.finish(), 0);
}

function nameOf({ kind, name }: Path): string | undefined {
  return kind === ELEMENT || kind === ATTRIBUTE ? names.get(name).lexical : undefined;
}

function startFacet(
  builder: TableBuilder,
  tag: string,
  name: string | undefined,
  { count, values }: { count: number; values: ValueStatistics },
): void {
  builder.startElement(names.intern(ELEMENT, tag));
  if (name !== undefined) writeAttribute(builder, 'name', name);
  if (values.count > 0) writeAttribute(builder, 'type', values.isNumeric ? values.type : 'string');
  writeAttribute(builder, 'count', String(count));
  if (values.isNumeric) {
    const format = values.type === 'integer' ? formatInteger : formatDouble;
    writeAttribute(builder, 'min', format(values.min));
    writeAttribute(builder, 'max', format(values.max));
  }
  values.categories?.forEach((occurrences, value) => writeEntry(builder, value, occurrences));
}

function formatInteger(value: number): string {
  return BigInt(value).toString();
}

function writeAttribute(builder: TableBuilder, name: string, value: string): void {
  builder.attribute(names.intern(ATTRIBUTE, name), value);
}
