/** Reads the modules of one package, in the order in which static variables come into scope. */
import {
  attributeValue,
  childElements,
  CODEPOINT_URI,
  deepEqual,
  DOCUMENT,
  effectiveBooleanValue,
  ELEMENT,
  FunctionItem,
  isAboutResource,
  literal,
  located,
  names,
  resolveCollation,
  resolveUri,
  toArray,
  XArray,
  XMap,
  XNode,
  XyliteError,
  type DynamicContext,
  type Expr,
  type Pre,
  type QName,
  type Sequence,
} from '../../../interface/index.js';
import { convertedValue, isMandatory } from '../instructions/variables.js';
import type { Level } from '../model/components.js';
import { Package, type Shared } from '../model/package.js';
import { elementWithId } from '../run/documents.js';
import { Transformation } from '../run/transformation.js';
import { ModuleReader, type StaticEvaluator } from '../source/module-reader.js';
import { XSLT_NAMESPACE } from '../source/names.js';
import { sheetDocumentOf, type SheetDocument } from '../source/sheet-document.js';
import { SheetElement } from '../source/sheet-element.js';
import { isModuleRoot, roleOf } from '../source/syntax.js';
import { checkAttributes, misplacedElement } from '../source/validate.js';
import { compileXPath, declaredTypeOf } from '../xpath/expressions.js';
import { detachedScope, staticContextAt, type Scope } from '../xpath/scope.js';
import { compileValueTemplate } from '../xpath/value-templates.js';
import { suppliedValue } from './values.js';

export interface Declaration {
  readonly element: SheetElement;
  readonly level: Level;
}

export interface LoadSettings {
  readonly shared: Shared;
  readonly dynamic: DynamicContext;
  /** By expanded name. */
  readonly staticParameters: ReadonlyMap<string, Sequence>;
  /** Whether even the templates of XSLT 1.0 libraries are checked before they are needed. */
  readonly checksAll: boolean;
}

interface StaticVariable extends Declaration {
  readonly value: Sequence;
}

export class PackageLoader implements StaticEvaluator {
  readonly declarations: Declaration[] = [];
  /** The outermost element of each module; the principal one's comes first. */
  readonly roots: SheetElement[] = [];
  readonly staticValues = new Map<SheetElement, Sequence>();
  readonly #statics = new Map<string, StaticVariable>();
  readonly #scope: Scope;
  /** The modules and levels that are being read, outermost first. */
  readonly #openModules: { address: string | undefined; isImport: boolean }[] = [];
  readonly #openLevels: Level[] = [];
  #precedence: number;
  #mayDefer = false;

  /** @param lowestPrecedence A used package lies below all the levels of its user. */
  constructor(
    private readonly settings: LoadSettings,
    lowestPrecedence: number,
  ) {
    this.#precedence = lowestPrecedence;
    this.#scope = detachedScope(new Package(settings.shared, false), { statics: this.#statics });
  }

  load(module: SheetDocument): void {
    this.#openModules.push({ address: module.uri, isImport: false });
    this.#readLevel(module);
  }

  holds(expression: string, element: SheetElement): boolean {
    const value = this.#evaluate(
      compileXPath(expression, element.withoutBackwards, this.#scope),
      element,
    );
    try {
      return effectiveBooleanValue(value);
    } catch (error) {
      throw located(error, element.position);
    }
  }

  expand(template: string, element: SheetElement): string {
    return this.#evaluate(
      compileValueTemplate(template, element.withoutBackwards, this.#scope),
      element,
    ) as string;
  }

  #evaluate(expr: Expr, element: SheetElement): Sequence {
    const { dynamic } = this.settings;
    return new Transformation(staticContextAt(element, this.#scope), { dynamic }).evaluate(expr);
  }

  #readLevel(module: SheetDocument): void {
    const level = { precedence: 0, lowestImport: this.#precedence };
    this.#openLevels.push(level);
    this.#readModule(module, level);
    this.#openLevels.pop();
    level.precedence = this.#precedence++;
  }

  #readModule(module: SheetDocument, level: Level): void {
    const { node, uri } = module;
    const { shared } = this.settings;
    const top = node.kind === DOCUMENT ? childElements(node).at(0) : node;
    if (top?.kind !== ELEMENT)
      throw new XyliteError('XTSE0165', `${uri ?? 'The stylesheet'} has no root element.`);
    if (uri !== undefined && node.root().kind === DOCUMENT) shared.modules.set(uri, node.root());

    const reader = new ModuleReader(module, this);
    const root = reader.openRoot(top.pre);
    if (this.#openModules.length === 1)
      this.#mayDefer = root.isBackwards && !this.settings.checksAll;
    if (isModuleRoot(root.xsl)) this.#readDeclarations(reader, root, top.pre, level);
    else this.declarations.push({ element: simplified(reader, root, top.pre), level });
    this.roots.splice(this.#openModules.length === 1 ? 0 : this.roots.length, 0, root);
    shared.hasNamespaceAxis ||= reader.mentionsNamespaceAxis;
  }

  #readDeclarations(reader: ModuleReader, root: SheetElement, rootRow: Pre, level: Level): void {
    checkAttributes(root);
    if (root.xsl === 'package' && this.#openModules.length > 1)
      throw root.error(
        'XTSE0165',
        'A package cannot be included or imported. Use xsl:use-package.',
      );
    if (!reader.isIncluded(root)) return;
    // Libraries such as DocBook have thousands of templates, of which a run needs few. XSLT 1.0
    // does not say when an error is found.
    const mayDefer = this.#mayDefer && this.#openModules.length > 1 && !reader.hasStaticExpressions;
    for (const row of reader.topLevelRows(root, rootRow)) {
      const element = reader.isIgnored(row, root) ? undefined : reader.open(row, root);
      if (!element) continue;
      const role = roleOf(element.xsl);
      if (element.name.uri === '')
        throw element.error('XTSE0130', `At the top level, ${element} needs a namespace.`);
      const isExposure = element.xsl === 'expose' && root.xsl === 'package';
      if (element.xsl && role !== 'declaration' && role !== 'both' && !isExposure) {
        if (element.isForwards || (this.settings.shared.asXslt1 && !role)) continue;
        throw misplacedElement(element);
      }
      if (mayDefer && element.xsl === 'template' && element.isBackwards) {
        checkAttributes(element);
        element.reading = () => reader.fill(element, row);
      } else {
        reader.fill(element, row);
      }

      if (element.xsl === 'include' || element.xsl === 'import') this.#follow(element, level);
      else this.declarations.push({ element, level });
      if (element.xsl === 'use-package' && this.#openLevels.length > 1)
        throw element.error('XTSE3008', `${element} cannot stand in an imported module.`);
      if (element.flag('static')) this.#declareStatic({ element, level });
    }
  }

  #follow(element: SheetElement, level: Level): void {
    const isImport = element.xsl === 'import';
    const href = element.token('href') ?? '';
    const { baseUri } = element.inherited;
    const address = baseUri === undefined ? href : resolveUri(href, baseUri);
    const open = this.#openModules;
    const earlier = open.findIndex((each) => each.address === address);
    if (earlier >= 0) {
      const hasImport = isImport || open.slice(earlier + 1).some((each) => each.isImport);
      throw element.error(
        hasImport ? 'XTSE0210' : 'XTSE0180',
        `${address} ${element.xsl}s itself.`,
      );
    }

    const module = this.#moduleAt(address, element);
    open.push({ address, isImport });
    if (isImport) this.#readLevel(module);
    else this.#readModule(module, level);
    open.pop();
  }

  #moduleAt(address: string, element: SheetElement): SheetDocument {
    const { resolver } = this.settings.dynamic;
    const [uri, id] = address.split('#') as [string, string | undefined];
    let module: SheetDocument | undefined;
    try {
      const resource = resolver.resource?.(uri);
      module = resource && sheetDocumentOf(resource, uri, resolver);
    } catch (error) {
      if (!isAboutResource(error)) throw error;
      throw element.error(
        'XTSE0165',
        `The module ${uri} cannot be read: ${describeFailure(error)}`,
      );
    }
    const node = id === undefined ? module?.node : module && embeddedModule(module.node, id);
    if (!module || !node)
      throw element.error('XTSE0165', `There is no stylesheet module at ${address}.`);
    return { ...module, node };
  }

  #declareStatic({ element, level }: Declaration): void {
    const name = element.declaredName();
    if (element.children.length > 0)
      throw element.error(
        element.has('select') ? 'XTSE0620' : 'XTSE0010',
        'A static variable cannot have content.',
      );
    if (element.xsl === 'variable' && !element.has('select'))
      throw element.error('XTSE0010', 'A static variable needs the attribute select.');
    if (element.flag('tunnel'))
      throw element.error('XTSE0020', 'A static parameter cannot tunnel.');
    if (element.has('visibility') && element.token('visibility') !== 'private')
      throw element.error('XTSE0020', 'A static variable is always private.');
    const value = this.#staticValue(element.withoutBackwards, name);
    this.staticValues.set(element, value);

    const earlier = this.#statics.get(name.expanded);
    // A level that is still open imports this one, and so wins.
    if (earlier && earlier.level !== level && this.#openLevels.includes(earlier.level)) return;
    if (
      earlier &&
      earlier.level !== level &&
      !(earlier.element.xsl === element.xsl && isSameValue(earlier.value, value))
    )
      throw element.error(
        'XTSE3450',
        `The static variable $${name} has been given another value before.`,
      );
    this.#statics.set(name.expanded, { element, level, value });
  }

  #staticValue(element: SheetElement, name: QName): Sequence {
    const { staticParameters } = this.settings;
    const type = declaredTypeOf(element, this.#scope);
    const isParameter = element.xsl === 'param';
    const needsValue = isParameter && isMandatory(element, type);

    if (isParameter && staticParameters.has(name.expanded))
      return this.#evaluate(
        suppliedValue(literal(staticParameters.get(name.expanded), element.position), type, name),
        element,
      );
    if (needsValue)
      throw element.error(
        element.flag('required') ? 'XTDE0050' : 'XTDE0700',
        `The static parameter $${name} needs a value.`,
      );
    return this.#evaluate(
      convertedValue(element, this.#scope, name, isParameter ? 'XTDE0050' : 'XTTE0570'),
      element,
    );
  }
}

function isSameValue(left: Sequence, right: Sequence): boolean {
  const hasFunction = toArray(left).some(
    (item) => item instanceof FunctionItem && !(item instanceof XMap || item instanceof XArray),
  );
  return !hasFunction && deepEqual(left, right, resolveCollation(CODEPOINT_URI));
}

function describeFailure({ message, line }: XyliteError): string {
  return line === undefined ? message : `${message} (line ${line})`;
}

/** A stylesheet inside another document, where a plain `id` serves even without a DTD. */
export function embeddedModule(document: XNode, id: string): XNode | undefined {
  const { table, pre } = document;
  for (let row = pre; row < table.end(pre); row++) {
    const node = new XNode(table, row);
    if (
      node.kind === ELEMENT &&
      node.name.uri === XSLT_NAMESPACE &&
      attributeValue(node, 'id') === id
    )
      return node;
  }
  return elementWithId(document, id);
}

/** A literal result element that is a whole module stands for a template rule for `/`. */
function simplified(reader: ModuleReader, root: SheetElement, row: Pre): SheetElement {
  if (root.xsl) throw misplacedElement(root);
  if (!root.has('version'))
    throw root.error(
      'XTSE0150',
      `This is no stylesheet: its root ${root} is not xsl:stylesheet, and has no xsl:version.`,
    );
  const name = names.get(names.intern(ELEMENT, 'template', XSLT_NAMESPACE, 'xsl'));
  const template = new SheetElement(name, undefined, root.inherited, root.position);
  template.attributes.set('match', '/');
  template.children.push(reader.fill(root, row));
  return template;
}
