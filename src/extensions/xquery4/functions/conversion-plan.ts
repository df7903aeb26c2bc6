/** The plans and options that `fn:element-to-map` and `fn:map-to-element` share. */
import {
  choiceOption,
  ELEMENT,
  isAllWhitespace,
  isNCName,
  MapBuilder,
  readOptions,
  readType,
  stringOption,
  TEXT,
  tick,
  trimWhitespace,
  XNode,
  XSI_NAMESPACE,
  XyliteError,
  type Options,
  type Sequence,
  type XMap,
} from '../../../interface/index.js';
import { draftOptions } from '../../common/draft-options.js';
import { coerce } from '../types/coercion.js';
import { ATTRIBUTE_PLAN_RECORD, ELEMENT_PLAN_RECORD } from '../types/standard-records.js';
import { withoutEmptyValues } from './maps-and-arrays.js';

const layoutOption = choiceOption(
  ...(['empty', 'empty-plus', 'simple', 'simple-plus', 'list', 'list-plus'] as const),
  ...(['record', 'sequence', 'mixed', 'xml', 'error', 'deep-skip'] as const),
);
const typeOption = choiceOption(
  'integer',
  'decimal',
  'double',
  'numeric',
  'boolean',
  'string',
  'skip',
);

const ENTRY_TYPES = { layout: layoutOption, type: typeOption, child: stringOption };

export type PlanEntry = Options<typeof ENTRY_TYPES>;
export type Layout = ReturnType<typeof layoutOption>;
export type ValueType = ReturnType<typeof typeOption>;

function readPlan(value: Sequence): ReadonlyMap<string, PlanEntry> {
  const plan = new Map<string, PlanEntry>();
  (coerce(value, readType('map(xs:string, map(*))'), 'The plan') as XMap).forEach((given, key) => {
    const entry = readOptions(withoutEmptyValues(given as XMap), ENTRY_TYPES, {
      owner: `the plan for ${String(key)}`,
      standard: true,
    });
    if (entry.child !== undefined && !isNCName(entry.child.replace(/^Q\{[^{}]*\}/, ''))) {
      throw new XyliteError('XPTY0004', `The child '${entry.child}' in the plan is no name.`);
    }
    plan.set(String(key).replace(/^(@?)Q\{\}/, '$1'), entry);
  });
  return plan;
}

const CONVERSION_OPTIONS = {
  plan: readPlan,
  'attribute-marker': stringOption,
  'content-key': stringOption,
  'name-format': choiceOption('default', 'lexical', 'local', 'eqname'),
};

export type Conversion = Required<Options<typeof CONVERSION_OPTIONS>>;

export function conversionOf(given: XMap | undefined, owner: string): Conversion {
  const defaults: Conversion = {
    plan: new Map(),
    'attribute-marker': '@',
    'content-key': '#content',
    'name-format': 'default',
  };
  return { ...defaults, ...draftOptions(given, CONVERSION_OPTIONS, owner) };
}

/** A name as a plan writes it. */
export function planName({ uri, local }: { readonly uri: string; readonly local: string }): string {
  return uri === '' ? local : `Q{${uri}}${local}`;
}

/** What a layout is chosen by. */
export class Shape {
  readonly attributes: readonly XNode[];
  readonly children: readonly XNode[];
  readonly elements: readonly XNode[];
  readonly hasText: boolean;

  constructor(readonly element: XNode) {
    this.attributes = element.attributes().filter(({ name }) => name.uri !== XSI_NAMESPACE);
    this.children = element.children();
    this.elements = this.children.filter(({ kind }) => kind === ELEMENT);
    this.hasText = this.children.some(
      (child) => child.kind === TEXT && !isAllWhitespace(child.stringValue()),
    );
    tick(this.children.length + 1);
  }

  get childNames(): Set<string> {
    return new Set(this.elements.map(({ name }) => planName(name)));
  }
}

const INFERRED: readonly [ValueType, RegExp][] = [
  ['integer', /^[+-]?\d+$/],
  ['decimal', /^[+-]?(\d+(\.\d*)?|\.\d+)$/],
  ['double', /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/],
  ['boolean', /^(true|false|0|1)$/],
];

function inferredType(nodes: readonly XNode[]): ValueType | undefined {
  const texts = nodes.map((node) => trimWhitespace(node.stringValue()));
  const type = INFERRED.find(([, pattern]) => texts.every((text) => pattern.test(text)))?.[0];
  // Integers with a leading zero are more likely codes, and stay text.
  return type === 'integer' && texts.some((text) => /^[+-]?0\d/.test(text)) ? undefined : type;
}

/** The simplest layout that suits all the elements. */
export function inferredEntry(shapes: readonly Shape[]): PlanEntry {
  const plus = shapes.some(({ attributes }) => attributes.length > 0) ? '-plus' : '';
  if (shapes.every(({ elements }) => elements.length === 0)) {
    const isEmpty = shapes.every(({ children }) => children.every(({ kind }) => kind !== TEXT));
    return isEmpty
      ? { layout: `empty${plus}` }
      : { layout: `simple${plus}`, type: inferredType(shapes.map(({ element }) => element)) };
  }
  if (shapes.some(({ hasText }) => hasText)) return { layout: 'mixed' };
  const childNames = new Set(shapes.flatMap((shape) => [...shape.childNames]));
  if (childNames.size === 1 && shapes.some(({ elements }) => elements.length > 1)) {
    return { layout: `list${plus}`, child: [...childNames][0] };
  }
  return {
    layout: shapes.every((shape) => shape.childNames.size === shape.elements.length)
      ? 'record'
      : 'sequence',
  };
}

export function planFor(roots: readonly XNode[]): XMap {
  const shapes = new Map<string, Shape[]>();
  const attributes = new Map<string, XNode[]>();
  const add = <Value>(groups: Map<string, Value[]>, key: string, value: Value): void => {
    if (groups.get(key)?.push(value) === undefined) groups.set(key, [value]);
  };
  for (const { table, pre } of roots) {
    for (let row = pre; row < table.end(pre); row++) {
      if (table.kind[row] !== ELEMENT) continue;
      const shape = new Shape(new XNode(table, row));
      add(shapes, planName(shape.element.name), shape);
      for (const attribute of shape.attributes)
        add(attributes, `@${planName(attribute.name)}`, attribute);
    }
  }
  const plan = new MapBuilder();
  for (const [name, group] of shapes) {
    const { layout, child, type } = inferredEntry(group);
    plan.set(name, ELEMENT_PLAN_RECORD.of(layout, child, type));
  }
  for (const [name, group] of attributes) {
    const type = inferredType(group);
    if (type) plan.set(name, ATTRIBUTE_PLAN_RECORD.of(type));
  }
  return plan.build();
}
