import {
  ModuleScope,
  type Call,
  type DecimalFormatProperties,
  type FunctionLookup,
  type NamespaceBinding,
  type NodeTest,
  type Parameters,
  type StaticContext,
  type UserFunction,
  type XNode,
} from '../../../interface/index.js';
import { UNNAMED_MODE } from '../source/names.js';
import type { SheetDocument } from '../source/sheet-document.js';
import type { Inherited, SheetElement } from '../source/sheet-element.js';
import {
  Mode,
  type Accumulator,
  type Global,
  type Key,
  type Rule,
  type Template,
} from './components.js';

export type Visibility = 'public' | 'private' | 'final' | 'abstract' | 'hidden';

interface Targets {
  template: Template;
  'attribute-set': Template;
  function: UserFunction;
  variable: Global;
  mode: Mode;
}

export type ComponentKind = keyof Targets;

/** What a name stands for in one package. */
export interface Component<Kind extends ComponentKind = ComponentKind> {
  readonly kind: Kind;
  /** Expanded, with `#arity` for a function. */
  readonly name: string;
  visibility: Visibility;
  readonly definition: Definition<Kind>;
}

/** A declaration's code, which the components in several packages may share. */
export interface Definition<Kind extends ComponentKind = ComponentKind> {
  readonly target: Targets[Kind];
  readonly element: SheetElement | undefined;
  readonly isAbstract: boolean;
  overriddenBy?: Definition<Kind>;
}

export function finalDefinition<Kind extends ComponentKind>(
  definition: Definition<Kind>,
): Definition<Kind> {
  return definition.overriddenBy ? finalDefinition(definition.overriddenBy) : definition;
}

export interface SpaceRule {
  readonly test: NodeTest;
  readonly strips: boolean;
}

/** What all the packages of a stylesheet share. */
export class Shared {
  /** Whether steps must allow for namespace nodes. */
  hasNamespaceAxis = false;
  /** The parsed modules by address, for `document('')` and its kin. */
  readonly modules = new Map<string, XNode>();
  readonly #parameterIds = new Map<string, number>();

  constructor(
    readonly library: FunctionLookup,
    /** Whether it behaves as the XSLT 1.0 processors do, where XSLT 3.0 has changed that. */
    readonly asXslt1: boolean,
    /** For `xsl:sort` without a language or a collation. */
    readonly sortLanguage?: string,
    /** The library packages that the caller has supplied. */
    readonly packages: readonly SheetDocument[] = [],
  ) {}

  /** A parameter is passed under a number, which is quicker to find than a name. */
  parameterId(expanded: string): number {
    const id = this.#parameterIds.get(expanded) ?? this.#parameterIds.size;
    this.#parameterIds.set(expanded, id);
    return id;
  }
}

/**
 * A package, or a stylesheet that is none. A package is compiled anew for each use of it, so an
 * override is settled before any code that refers to it is checked.
 */
export class Package {
  readonly components = new Map<string, Component>();
  /** Its functions and global variables, as XPath finds them. */
  readonly scope: ModuleScope;
  readonly exsltFunctions = new Map<string, Template>();
  readonly keys = new Map<string, Key>();
  readonly accumulators = new Map<string, Accumulator>();
  readonly decimalFormats = new Map<string, DecimalFormatProperties>();
  /** Serialization parameters by the name of the output definition; the unnamed one is ''. */
  readonly outputs = new Map<string, Parameters>();
  readonly characterMaps = new Map<string, ReadonlyMap<string, string>>();
  readonly aliases = new Map<string, NamespaceBinding>();
  /** The strongest first. */
  readonly spaceRules: SpaceRule[] = [];
  /** Its declarations inside `xsl:override`. */
  readonly overrides = new Set<Definition>();
  /** The modes that it has from used packages, and those of them that it may add rules to. */
  readonly acceptedModes = new Set<Mode>();
  readonly openModes = new Set<Mode>();
  /** Once the rest is compiled, for the modes that a deferred template is the first to name. */
  rulesOfAllModes: readonly Rule[] = [];
  /** Whether every mode that it uses must be declared. */
  declaresModes = false;
  isExplicit = false;
  readonly unnamedMode = new Mode(UNNAMED_MODE);

  constructor(
    readonly shared: Shared,
    readonly isTopLevel: boolean,
  ) {
    this.scope = new ModuleScope(shared.library);
  }

  add(component: Component): void {
    this.components.set(`${component.kind} ${component.name}`, component);
  }

  component<Kind extends ComponentKind>(kind: Kind, name: string): Component<Kind> | undefined {
    return this.components.get(`${kind} ${name}`) as Component<Kind> | undefined;
  }

  /** What a reference to the name leads to, after all overriding. */
  find<Kind extends ComponentKind>(kind: Kind, name: string): Targets[Kind] | undefined {
    const component = this.component(kind, name);
    return component && finalDefinition(component.definition).target;
  }
}

/** What the functions of XSLT need to know about the place of their call. */
export interface SheetContext extends StaticContext {
  readonly package: Package;
  readonly inherited: Inherited;
  /** Whether it is that of `use-when` and its kin. */
  readonly isStatic?: boolean;
}

export function sheetContextOf(call: Call): SheetContext {
  return call.static as SheetContext;
}
