/** The way back from `fn:element-to-map`. */
import {
  ATTRIBUTE,
  COMMENT,
  contextual,
  describeValue,
  ELEMENT,
  FN_NAMESPACE,
  isAtomic,
  isNCName,
  names,
  parseXmlDocument,
  PROCESSING_INSTRUCTION,
  QName,
  quoted,
  splitQName,
  TEXT,
  textOf,
  XArray,
  XMap,
  XMLNS_NAMESPACE,
  XNode,
  XSI_NAMESPACE,
  XyliteError,
  type Builtin,
  type NodeKind,
  type Sequence,
  type TreeWriter,
} from '../../../interface/index.js';
import { firstToAccept } from '../types/coercion.js';
import { conversionOf, planName, type Conversion, type PlanEntry } from './conversion-plan.js';

type Task = () => void;

const NULL = new QName(FN_NAMESPACE, 'null');
const NIL = new QName(XSI_NAMESPACE, 'nil', 'xsi');

function unfit(problem: string): XyliteError {
  return new XyliteError('FOJS0009', `The map stands for no element: ${problem}.`);
}

const isNull = (value: Sequence): boolean => value instanceof QName && value.equals(NULL);

function textFor(value: Sequence, what: string): string {
  if (value === undefined) return '';
  if (isAtomic(value) && !isNull(value)) return String(value);
  throw unfit(`${what} is ${describeValue(value)}`);
}

function entriesIn(map: XMap): [string, Sequence][] {
  return map.keys().map((key) => {
    const text = textOf(key);
    if (text === undefined) throw unfit(`a key is ${describeValue(key)}`);
    return [text, map.get(key)];
  });
}

/** What an element holds, sorted as it must be written. */
interface Parts {
  readonly attributes: Map<string, [QName, string]>;
  readonly content: Task[];
}

/** Keeps a stack of what is still to write, so depth costs none of JavaScript's. */
class ElementWriter {
  readonly #tasks: Task[] = [];

  constructor(
    private readonly conversion: Conversion,
    private readonly namespaces: ReadonlyMap<string, string>,
    private readonly tree: TreeWriter,
  ) {}

  write(map: XMap): void {
    if (map.size !== 1) throw unfit(`it has ${map.size} entries instead of one`);
    if (this.conversion['attribute-marker'] === '') throw unfit('attributes need a marker');
    const [[key, value]] = entriesIn(map);
    this.#element(this.#nameOf(key, ''), value);
    for (let task = this.#tasks.pop(); task; task = this.#tasks.pop()) task();
  }

  #nameOf(key: string, inherited: string): QName {
    const [, uri, rest = ''] = /^(?:Q\{([^{}]*)\})?(.*)$/s.exec(key) as (string | undefined)[];
    const parts = splitQName(rest);
    if (!parts || uri === XMLNS_NAMESPACE || (uri !== undefined && parts.prefix !== ''))
      throw unfit(`${quoted(key)} is no name`);
    const { prefix, local } = parts;
    const format = this.conversion['name-format'];
    if (prefix === '') return new QName(uri ?? (format === 'default' ? inherited : ''), local);
    const bound = this.namespaces.get(prefix);
    if (!bound) throw unfit(`the prefix of ${key} is not known`);
    return new QName(bound, local, prefix);
  }

  #element(name: QName, value: Sequence): void {
    const { tree } = this;
    const { layout, child } = this.#planFor(name);
    if (layout === 'xml') return this.#copy(textFor(value, `the XML of ${name}`));
    const parts: Parts = { attributes: new Map(), content: [] };
    if (value instanceof XMap) this.#addEntries(parts, name, value);
    else if (!(value instanceof XArray)) this.#addText(parts, value);
    else if (!layout?.startsWith('list')) this.#addMembers(parts, name, value);
    else if (child === undefined) throw unfit(`the plan names no child for ${name}`);
    else this.#addChildren(parts, this.#nameOf(child, ''), value.members());
    tree.startElement(names.intern(ELEMENT, name.local, name.uri, name.prefix), [], 'all');
    for (const [{ uri, local, prefix }, text] of parts.attributes.values()) {
      tree.leaf(ATTRIBUTE, names.intern(ATTRIBUTE, local, uri, prefix), text);
    }
    this.#tasks.push(() => tree.end());
    for (const task of parts.content.reverse()) this.#tasks.push(task);
  }

  #planFor(name: QName): PlanEntry {
    const { plan } = this.conversion;
    return plan.get(planName(name)) ?? plan.get('*') ?? {};
  }

  #copy(xml: string): void {
    const [document] =
      firstToAccept([() => parseXmlDocument(xml, { strict: true })], undefined) ?? [];
    const children = document instanceof XNode ? document.children() : [];
    if (children.length !== 1) throw unfit(`${quoted(xml)} is not one element`);
    this.tree.content(children[0]);
  }

  #addText(parts: Parts, value: Sequence): void {
    if (isNull(value)) parts.attributes.set(NIL.expanded, [NIL, 'true']);
    else this.#addLeaf(parts, TEXT, '', textFor(value, 'some content'));
  }

  #addLeaf(parts: Parts, kind: NodeKind, local: string, text: string): void {
    parts.content.push(() => this.tree.leaf(kind, names.intern(kind, local), text));
  }

  #addChildren(parts: Parts, name: QName, values: readonly Sequence[]): void {
    for (const value of values) parts.content.push(() => this.#element(name, value));
  }

  /** Tells whether the key is that of an attribute. */
  #addAttribute(parts: Parts, key: string, value: Sequence): boolean {
    const marker = this.conversion['attribute-marker'];
    if (!key.startsWith(marker)) return false;
    const name = this.#nameOf(key.slice(marker.length), '');
    if (name.expanded === 'Q{}xmlns' || parts.attributes.has(name.expanded))
      throw unfit(`it cannot have the attribute ${name}, or not twice`);
    parts.attributes.set(name.expanded, [name, textFor(value, `the attribute ${name}`)]);
    return true;
  }

  #addEntries(parts: Parts, parent: QName, map: XMap): void {
    const contentKey = this.conversion['content-key'];
    for (const [key, value] of entriesIn(map)) {
      if (key === contentKey) {
        this.#addText(parts, value);
      } else if (!this.#addAttribute(parts, key, value)) {
        if (map.has(contentKey)) throw unfit(`${parent} has both ${contentKey} and children`);
        const name = this.#nameOf(key, parent.uri);
        const isRepeated = value instanceof XArray && !this.#isContentOf(name, value);
        this.#addChildren(parts, name, isRepeated ? value.members() : [value]);
      }
    }
  }

  /** Whether an array in a map is the content of one element, rather than several of that name. */
  #isContentOf(name: QName, array: XArray): boolean {
    const { layout = '' } = this.#planFor(name);
    const isNested =
      array.length > 0 && array.members().every((member) => member instanceof XArray);
    return ['list', 'sequence', 'mixed'].includes(layout) && !isNested;
  }

  #addMembers(parts: Parts, parent: QName, array: XArray): void {
    const members = array.members().filter((member) => member !== undefined);
    members.forEach((member, index) => {
      if (!(member instanceof XMap)) {
        if (index > 0 && !(members[index - 1] instanceof XMap))
          throw unfit(`${parent} is a list, whose child a plan must name`);
        return this.#addLeaf(parts, TEXT, '', textFor(member, `a member of ${parent}`));
      }
      if (member.size !== 1)
        throw unfit(`a member of ${parent} has ${member.size} entries instead of one`);
      const [[key, value]] = entriesIn(member);
      if (key === this.conversion['content-key'] && isNull(value)) this.#addText(parts, value);
      else if (key === '#comment') this.#addComment(parts, textFor(value, 'a comment'));
      else if (key === '#processing-instruction') this.#addInstruction(parts, value);
      else if (!this.#addAttribute(parts, key, value))
        this.#addChildren(parts, this.#nameOf(key, parent.uri), [value]);
    });
  }

  #addComment(parts: Parts, text: string): void {
    if (/--|-$/.test(text)) throw unfit(`${quoted(text)} cannot be a comment`);
    this.#addLeaf(parts, COMMENT, '', text);
  }

  #addInstruction(parts: Parts, value: Sequence): void {
    const map = value instanceof XMap ? value : XMap.EMPTY;
    const [target, data] = ['#target', '#data'].map((key) => textFor(map.get(key), key));
    if (!isNCName(target) || target.toLowerCase() === 'xml' || data.includes('?>')) {
      throw unfit(`<?${target} ${data}?> is no processing instruction`);
    }
    this.#addLeaf(parts, PROCESSING_INSTRUCTION, target, data);
  }
}

export const mapToElementFunctions: Builtin[] = [
  contextual(
    'fn:map-to-element($map as map(*)?, $options? as map(*)?) as element()?',
    (call, map, options) => {
      const conversion = conversionOf(options, 'fn:map-to-element');
      const { namespaces, baseUri } = call.static;
      const write = (input: XMap, tree: TreeWriter): void =>
        new ElementWriter(conversion, namespaces, tree).write(input);
      return map && call.runtime.writers.build(write, map, baseUri);
    },
    { constructs: true },
  ),
];
