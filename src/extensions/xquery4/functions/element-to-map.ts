import {
  builtin,
  cast,
  castable,
  childElements,
  COMMENT,
  describeValue,
  DOCUMENT,
  ELEMENT,
  MapBuilder,
  PROCESSING_INSTRUCTION,
  serializeNode,
  XArray,
  XMap,
  XML_NAMESPACE,
  xs,
  XyliteError,
  type Atomic,
  type Builtin,
  type NodeName,
  type Pre,
  type Sequence,
  type XNode,
} from '../../../interface/index.js';
import {
  conversionOf,
  inferredEntry,
  planFor,
  planName,
  Shape,
  type Conversion,
  type PlanEntry,
  type ValueType,
} from './conversion-plan.js';

function suits({ layout, child }: PlanEntry, shape: Shape): boolean {
  switch (layout) {
    case 'empty':
    case 'empty-plus':
      return shape.elements.length === 0 && !shape.hasText;
    case 'simple':
    case 'simple-plus':
      return shape.elements.length === 0;
    case 'list':
    case 'list-plus': {
      const childNames = shape.childNames.add(
        child?.replace(/^Q\{\}/, '') ?? [...shape.childNames][0],
      );
      return !shape.hasText && childNames.size === 1;
    }
    case 'record':
    case 'sequence':
      return !shape.hasText;
    default:
      return layout !== 'error';
  }
}

function typed(text: string, type: ValueType | undefined): Atomic {
  if (type === undefined || type === 'string' || type === 'skip') return text;
  const candidates = type === 'numeric' ? [xs.integer, xs.decimal, xs.double] : [xs[type]];
  const target = candidates.find((each) => castable(text, each));
  return target ? cast(text, target) : text;
}

type Entry = [key: string, value: Sequence];

const mapOf = (entries: readonly Entry[]): XMap =>
  entries.reduce((map, [key, value]) => map.set(key, value), new MapBuilder()).build();

/** Chooses layouts from the top down and builds values from the bottom up, so depth costs no stack. */
class ElementConverter {
  /** By row. An element that is skipped has none. */
  readonly #values = new Map<Pre, Sequence>();

  constructor(private readonly conversion: Conversion) {}

  convert(root: XNode): XMap | undefined {
    const planned: [Shape, PlanEntry][] = [];
    const waiting = [root];
    for (const element of waiting) {
      const shape = new Shape(element);
      const entry = this.#entryFor(shape);
      if (entry.layout === 'deep-skip') continue;
      planned.push([shape, entry]);
      if (entry.layout !== 'xml') for (const child of shape.elements) waiting.push(child);
    }
    for (const [shape, entry] of planned.reverse())
      this.#values.set(shape.element.pre, this.#valueOf(shape, entry));
    return planned.length > 0
      ? XMap.of(this.#keyOf(root.name, ''), this.#values.get(root.pre))
      : undefined;
  }

  #entryFor(shape: Shape): PlanEntry {
    const { plan } = this.conversion;
    const name = planName(shape.element.name);
    const entries = [plan.get(name), plan.get('*')].filter((entry) => entry !== undefined);
    if (entries.length === 0) return inferredEntry([shape]);
    const isRefused = entries[0].layout === 'error';
    const entry = isRefused ? undefined : entries.find((each) => suits(each, shape));
    if (entry) return entry.layout ? entry : { ...inferredEntry([shape]), ...entry };
    throw new XyliteError(
      'FOJS0008',
      `The element ${name} does not suit the layout ${String(entries[0].layout)}.`,
    );
  }

  /** `inherited` is the namespace that a name without one stands for. */
  #keyOf(name: Pick<NodeName, 'uri' | 'local' | 'lexical'>, inherited: string): string {
    const format = this.conversion['name-format'];
    if (format === 'lexical' || format === 'local') return name[format];
    if (name.uri === XML_NAMESPACE) return `xml:${name.local}`;
    if (format === 'eqname') return planName(name);
    return name.uri === inherited ? name.local : `Q{${name.uri}}${name.local}`;
  }

  #attributesOf({ attributes }: Shape, taken: readonly string[] = []): Entry[] {
    const { plan, 'attribute-marker': given } = this.conversion;
    const clashes = attributes.some(({ name }) => taken.includes(given + this.#keyOf(name, '')));
    return attributes.flatMap((attribute): Entry[] => {
      const type = plan.get(`@${planName(attribute.name)}`)?.type;
      const key = (clashes ? '@' : given) + this.#keyOf(attribute.name, '');
      return type === 'skip' ? [] : [[key, typed(attribute.stringValue(), type)]];
    });
  }

  #valueOf(shape: Shape, { layout, type, child }: PlanEntry): Sequence {
    const { element } = shape;
    const { uri } = element.name;
    const children = shape.elements
      .filter(({ pre }) => this.#values.has(pre))
      .map(({ name, pre }): Entry => [this.#keyOf(name, uri), this.#values.get(pre)]);
    const list = (): XArray => new XArray(children.map(([, value]) => value));
    switch (layout) {
      case 'empty':
        return '';
      case 'empty-plus':
        return mapOf(this.#attributesOf(shape));
      case 'simple':
        return typed(element.stringValue(), type);
      case 'simple-plus': {
        const attributes = this.#attributesOf(shape);
        let key = this.conversion['content-key'];
        while (attributes.some(([taken]) => taken === key)) key = `#${key}`;
        return mapOf([...attributes, [key, typed(element.stringValue(), type)]]);
      }
      case 'list':
        return list();
      case 'list-plus': {
        const [, childUri = '', local = ''] = /^(?:Q\{(.*)\})?(.*)$/.exec(child ?? '') as (
          string | undefined
        )[];
        const key =
          children.at(0)?.[0] ?? this.#keyOf({ uri: childUri, local, lexical: local }, uri);
        return mapOf([
          ...this.#attributesOf(shape, [key]),
          ...(key === '' ? [] : [[key, list()] as Entry]),
        ]);
      }
      case 'record':
        return this.#recordOf(shape, children);
      case 'xml':
        return serializeNode(element);
      default:
        return this.#sequenceOf(shape, layout === 'mixed');
    }
  }

  /** Children of one name become an array. */
  #recordOf(shape: Shape, children: readonly Entry[]): XMap {
    const byName = new Map<string, Sequence[]>();
    for (const [key, value] of children) {
      if (byName.get(key)?.push(value) === undefined) byName.set(key, [value]);
    }
    const entries = [...byName].map(([key, values]): Entry => [
      key,
      values.length > 1 ? new XArray(values) : values[0],
    ]);
    return mapOf([...this.#attributesOf(shape, [...byName.keys()]), ...entries]);
  }

  #sequenceOf(shape: Shape, keepsText: boolean): XArray {
    const members: Sequence[] = this.#attributesOf(shape).map(([key, value]) =>
      XMap.of(key, value),
    );
    for (const child of shape.children) {
      const { kind, name, pre } = child;
      if (kind === ELEMENT) {
        if (this.#values.has(pre))
          members.push(XMap.of(this.#keyOf(name, shape.element.name.uri), this.#values.get(pre)));
      } else if (kind === COMMENT) {
        members.push(XMap.of('#comment', child.stringValue()));
      } else if (kind === PROCESSING_INSTRUCTION) {
        members.push(
          XMap.of(
            '#processing-instruction',
            XMap.ofDistinct(['#target', name.local, '#data', child.stringValue()]),
          ),
        );
      } else if (keepsText) {
        members.push(child.stringValue());
      }
    }
    return new XArray(members);
  }
}

function rootElement(node: XNode): XNode {
  const elements = node.kind === DOCUMENT ? childElements(node) : [node];
  if (elements.length === 1 && elements[0].kind === ELEMENT) return elements[0];
  throw new XyliteError(
    'XPTY0004',
    `Expected an element or a document with one, but got ${describeValue(node)}.`,
  );
}

export const elementToMapFunctions: Builtin[] = [
  builtin(
    'fn:element-to-map($element as node()?, $options? as map(*)?) as map(*)?',
    (node, options) => {
      const converter = new ElementConverter(conversionOf(options, 'fn:element-to-map'));
      return node && converter.convert(rootElement(node));
    },
  ),
  builtin('fn:element-to-map-plan($input as node()*) as map(*)', (nodes) =>
    planFor(nodes.map((node) => (node.kind === DOCUMENT ? node : rootElement(node)))),
  ),
];
