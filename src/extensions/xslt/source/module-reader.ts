/** Turns the rows of a stylesheet module into `SheetElement`s. */
import {
  ATTRIBUTE,
  baseUriOf,
  CODEPOINT_URI,
  ELEMENT,
  inScopeNamespaces,
  isAllWhitespace,
  names,
  quoted,
  TEXT,
  tick,
  trimWhitespace,
  XML_NAMESPACE,
  XNode,
  type NodeTable,
  type Pre,
} from '../../../interface/index.js';
import {
  withNamespaces,
  withOtherSettings,
  withStaticSettings,
  withXmlAttribute,
} from './inheritance.js';
import { EXSLT_FUNCTIONS, isDocumentInstruction, UNNAMED_MODE, XSLT_NAMESPACE } from './names.js';
import type { SheetDocument } from './sheet-document.js';
import { SheetElement, type Inherited } from './sheet-element.js';
import { isModuleRoot, roleOf } from './syntax.js';
import { checkAttributes, checkContent, isUnknown, misplacedElement } from './validate.js';

/** Evaluates what a stylesheet says about itself before it is compiled. */
export interface StaticEvaluator {
  holds(expression: string, element: SheetElement): boolean;
  expand(template: string, element: SheetElement): string;
}

/** No text in these matters, whatever `xml:space` says. */
const WITHOUT_TEXT = new Set(
  `accumulator analyze-string apply-imports apply-templates attribute-set call-template
  character-map choose evaluate fork merge merge-source mode next-iteration next-match override
  package stylesheet transform use-package`.split(/\s+/),
);
const AFTER_NO_TEXT = new Set(['param', 'sort', 'context-item', 'on-completion']);

export class ModuleReader {
  readonly #table: NodeTable;

  constructor(
    private readonly module: SheetDocument,
    private readonly evaluator: StaticEvaluator,
  ) {
    this.#table = module.node.table;
  }

  /** Whether an expression in it may give namespace nodes. */
  get mentionsNamespaceAxis(): boolean {
    const { text, textStart } = this.#table;
    const { pre } = this.module.node;
    return NAMESPACE_STEP.test(text.readJoined(textStart[pre], textStart[this.#table.end(pre)]));
  }

  /** Whether it has `use-when` or a shadow attribute, which must be evaluated in their turn. */
  get hasStaticExpressions(): boolean {
    const table = this.#table;
    const { pre } = this.module.node;
    return [...new Set(table.name.subarray(pre, table.end(pre)))].some((id) => {
      const { kind, local } = names.get(id);
      return kind === ATTRIBUTE && (local === 'use-when' || local.startsWith('_'));
    });
  }

  /** The rows of the elements in `row`. Text there is an error. */
  topLevelRows(root: SheetElement, row: Pre): Pre[] {
    const table = this.#table;
    const rows: Pre[] = [];
    for (let child = table.firstChild(row); child < table.end(row); child = table.end(child)) {
      if (table.kind[child] === ELEMENT) rows.push(child);
      else if (table.kind[child] === TEXT && !isAllWhitespace(table.value(child))) {
        const text = quoted(trimWhitespace(table.value(child)));
        throw root.error('XTSE0120', `The text ${text} cannot stand in ${root}.`);
      }
    }
    return rows;
  }

  /** Whether a top-level element is the stylesheet's own data, or belongs to a later XSLT. */
  isIgnored(row: Pre, root: SheetElement): boolean {
    const { uri, local } = names.get(this.#table.name[row]);
    if (uri === XSLT_NAMESPACE) return root.isForwards && !roleOf(local);
    return uri !== '' && !(uri === EXSLT_FUNCTIONS && local === 'function');
  }

  /** Its `use-when` decides only about its children. */
  openRoot(row: Pre): SheetElement {
    return this.#settle(this.#start(row, undefined));
  }

  isIncluded(element: SheetElement): boolean {
    const condition = element.get('use-when');
    return condition === undefined || this.evaluator.holds(condition, element);
  }

  /** The element without its children, or `undefined` if its `use-when` leaves it out. */
  open(row: Pre, parent: SheetElement): SheetElement | undefined {
    const element = this.#start(row, parent);
    return this.isIncluded(element) ? this.#settle(element) : undefined;
  }

  #settle(element: SheetElement): SheetElement {
    element.inherited = withOtherSettings(element);
    const stray =
      element.xsl && element.literals.find(({ name }) => names.get(name).uri === XSLT_NAMESPACE);
    if (!stray || element.isForwards) return element;
    throw element.error(
      'XTSE0090',
      `${element} cannot have the attribute ${names.get(stray.name).lexical}.`,
    );
  }

  #start(row: Pre, parent: SheetElement | undefined): SheetElement {
    tick();
    const table = this.#table;
    const { lineOf, uri } = this.module;
    const outer = parent?.inherited ?? this.#outermost(row);
    const position = { line: lineOf(row), column: 1, uri };
    const element = new SheetElement(names.get(table.name[row]), parent, outer, position);

    const declared = parent && table.namespaces.get(row);
    if (declared) element.inherited = withNamespaces(outer, declared);
    const shadows = this.#readAttributes(element, row);
    const own = element.inherited;
    element.inherited = withStaticSettings(element, own);
    if (shadows) {
      for (const [name, template] of shadows)
        element.attributes.set(name, this.evaluator.expand(template, element));
      element.inherited = withStaticSettings(element, own);
    }

    return element;
  }

  /** Reads and checks all that an opened element holds. */
  fill(element: SheetElement, row: Pre): SheetElement {
    const table = this.#table;
    const isLater = isUnknown(element);
    const isExtension = element.inherited.extensions.has(element.name.uri);
    if (isModuleRoot(element.xsl)) throw misplacedElement(element);
    if (!isExtension && !isLater) checkAttributes(element);

    let text = '';
    let previous = '';
    for (let child = table.firstChild(row); child < table.end(row); child = table.end(child)) {
      if (table.kind[child] === TEXT) text += table.value(child);
      if (table.kind[child] !== ELEMENT) continue;
      const { uri, local } = names.get(table.name[child]);
      const next = uri === XSLT_NAMESPACE ? local : '';
      addText(element, text, previous === 'catch' || AFTER_NO_TEXT.has(next));
      text = '';
      previous = next;
      const isPassedOver = next !== 'fallback' && (isLater || (isExtension && !isKnown(element)));
      const opened = isPassedOver ? undefined : this.open(child, element);
      if (opened) element.children.push(this.fill(opened, child));
    }
    addText(element, text, previous === 'catch');
    if (!isExtension && !isLater && element.name.uri !== EXSLT_FUNCTIONS) checkContent(element);
    return element;
  }

  /** Gives the shadow attributes, by the names that they stand for. */
  #readAttributes(element: SheetElement, row: Pre): Map<string, string> | undefined {
    const table = this.#table;
    const ownNamespace = element.xsl ? '' : XSLT_NAMESPACE;
    let shadows: Map<string, string> | undefined;
    for (let each = row + 1, end = table.firstChild(row); each < end; each++) {
      const name = table.name[each];
      const { uri, local } = names.get(name);
      const value = table.value(each);

      if (uri === XML_NAMESPACE) element.inherited = withXmlAttribute(element, local, value);

      if (uri !== ownNamespace) element.literals.push({ name, value });
      else if (element.xsl && local[0] === '_') (shadows ??= new Map()).set(local.slice(1), value);
      else element.attributes.set(local, value);
    }
    return shadows;
  }

  #outermost(row: Pre): Inherited {
    const table = this.#table;
    const { node, uri } = this.module;
    const around = new XNode(table, row).parent();
    return {
      document: node.root(),
      version: 3,
      namespaces: inScopeNamespaces(table, row).set('xml', XML_NAMESPACE),
      baseUri: (around?.kind === ELEMENT ? baseUriOf(around) : undefined) ?? uri,
      xpathNamespace: '',
      collation: CODEPOINT_URI,
      excluded: new Set([XSLT_NAMESPACE]),
      extensions: new Set(),
      expandsText: false,
      preservesSpace: false,
      defaultMode: UNNAMED_MODE,
    };
  }
}

const NAMESPACE_STEP = /namespace\s*::|namespace-node/;

function isKnown({ name }: SheetElement): boolean {
  return isDocumentInstruction(name) || name.uri === EXSLT_FUNCTIONS;
}

function addText(parent: SheetElement, text: string, isBesideNoText: boolean): void {
  if (text === '') return;
  const keepsSpace = parent.xsl === 'text' || (parent.inherited.preservesSpace && !isBesideNoText);
  if ((keepsSpace && !WITHOUT_TEXT.has(parent.xsl)) || !isAllWhitespace(text))
    parent.children.push(text);
}
