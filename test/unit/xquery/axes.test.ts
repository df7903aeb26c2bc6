import fc from 'fast-check';
import { expect, it } from 'vitest';
import { evaluate, parseXml } from '../../../src/engine.js';

/** A tree of objects, on which each axis is written straight from its definition. */
interface Naive {
  id: number;
  name: string;
  isAttribute: boolean;
  parent?: Naive;
  attributes: Naive[];
  children: Naive[];
}

type Shape = { name: string; attributes: number; children: Shape[] };

const { shape } = fc.letrec<{ shape: Shape }>((tie) => ({
  shape: fc.record({
    name: fc.constantFrom('a', 'b'),
    attributes: fc.nat(1),
    children: fc.oneof(
      { maxDepth: 3, depthSize: 'large' },
      fc.constant([]),
      fc.array(tie('shape'), { minLength: 1, maxLength: 6 }),
    ),
  }),
}));

/** The nodes in document order, and the XML, in which `@id` and the value of `@a` are the index. */
function build(root: Shape): { nodes: Naive[]; xml: string } {
  const nodes: Naive[] = [];
  const add = (name: string, isAttribute: boolean, parent?: Naive) => {
    const node = { id: nodes.length, name, isAttribute, parent, attributes: [], children: [] };
    nodes.push(node);
    (isAttribute ? parent?.attributes : parent?.children)?.push(node);
    return node;
  };
  const write = ({ name, attributes, children }: Shape, parent?: Naive): string => {
    const element = add(name, false, parent);
    const attribute = attributes ? ` a="${add('a', true, element).id}"` : '';
    const content = children.map((child) => write(child, element)).join('');
    return `<${name} id="${element.id}"${attribute}>${content}</${name}>`;
  };
  return { nodes, xml: write(root) };
}

const ancestors = (node: Naive): Naive[] =>
  node.parent ? [node.parent, ...ancestors(node.parent)] : [];
const descendants = (node: Naive): Naive[] =>
  node.children.flatMap((child) => [child, ...descendants(child)]);
const siblings = (node: Naive) => (node.isAttribute ? [] : (node.parent?.children ?? []));
const elements = (nodes: Naive[]) => nodes.filter((node) => !node.isAttribute);

/** In axis order. */
const AXES: Record<string, (node: Naive, all: Naive[]) => Naive[]> = {
  self: (node) => [node],
  child: (node) => node.children,
  attribute: (node) => node.attributes,
  parent: (node) => ancestors(node).slice(0, 1),
  descendant: descendants,
  'descendant-or-self': (node) => [node, ...descendants(node)],
  ancestor: ancestors,
  'ancestor-or-self': (node) => [node, ...ancestors(node)],
  'following-sibling': (node) => siblings(node).filter(({ id }) => id > node.id),
  'preceding-sibling': (node) =>
    siblings(node)
      .filter(({ id }) => id < node.id)
      .reverse(),
  following: (node, all) =>
    elements(all).filter((each) => each.id > node.id && !ancestors(each).includes(node)),
  preceding: (node, all) =>
    elements(all)
      .filter((each) => each.id < node.id && !ancestors(node).includes(each))
      .reverse(),
};

const PREDICATES: Record<string, (nodes: Naive[]) => Naive[]> = {
  '': (nodes) => nodes,
  '[2]': (nodes) => nodes.slice(1, 2),
  '[last()]': (nodes) => nodes.slice(-1),
  '[position() mod 2 = 1]': (nodes) => nodes.filter((_, index) => index % 2 === 0),
  '[@a][1]': (nodes) => nodes.filter((node) => node.attributes.length > 0).slice(0, 1),
};

it.each(Object.keys(AXES))('the %s axis agrees with a naive tree', (axis) => {
  const property = fc.property(
    fc.array(shape, { minLength: 1, maxLength: 6 }),
    fc.integer({ min: 1, max: 9 }),
    fc.constantFrom(...Object.keys(PREDICATES)),
    (children, stride, predicate) => {
      const { nodes, xml } = build({ name: 'a', attributes: 1, children });
      const contexts = nodes.filter(({ id }) => id % stride === stride - 1);
      const step = (node: Naive) =>
        PREDICATES[predicate](
          AXES[axis](node, nodes).filter(
            (each) => each.name === 'a' && each.isAttribute === (axis === 'attribute'),
          ),
        );
      const expected = [...new Set(contexts.flatMap(step).map(({ id }) => id))].sort(
        (left, right) => left - right,
      );
      const query = `declare function local:id($node) { xs:integer(($node/@id, $node)[1]) };
      let $contexts := (//* | //@a)[local:id(.) mod ${stride} = ${stride - 1}]
      return (array { $contexts/${axis}::a${predicate} ! local:id(.) }, count($contexts[${axis}::a${predicate}]))`;
      const withResult = contexts.filter((node) => step(node).length > 0).length;
      for (const optimize of [true, false]) {
        const [ids, count] = evaluate(query, { context: parseXml(xml), optimize }).toJS();
        expect({ ids, count }).toEqual({ ids: expected, count: withResult });
      }
    },
  );
  fc.assert(property, { seed: 31, numRuns: 40 });
});
