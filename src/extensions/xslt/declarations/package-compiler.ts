import {
  ANY_ITEM,
  literal,
  one,
  quoted,
  typeToString,
  type UserFunction,
} from '../../../interface/index.js';
import { accumulatorsOf } from '../instructions/merging.js';
import { modeNamed } from '../instructions/templates.js';
import type { Global, Mode, Rule, Template } from '../model/components.js';
import { finalDefinition, Package, type ComponentKind } from '../model/package.js';
import { shownName } from '../source/names.js';
import type { SheetDocument } from '../source/sheet-document.js';
import type { SheetElement } from '../source/sheet-element.js';
import { defineAttributeSet, type AttributeSetUses } from './attribute-sets.js';
import {
  agreedValue,
  componentKindOf,
  componentNameOf,
  declareComponents,
  declareModes,
  groupedBy,
  type Declared,
} from './components.js';
import { findPackage } from './find-package.js';
import { PackageLoader, type Declaration, type LoadSettings } from './loader.js';
import {
  defineAliases,
  defineCharacterMaps,
  defineDecimalFormats,
  defineOutputs,
  defineSpaceRules,
} from './settings.js';
import {
  contextRequirementOf,
  declareExsltFunctions,
  defineTemplate,
  modeNamesOf,
  modesOf,
  rulesOf,
  type ContextRequirement,
} from './templates.js';
import { declareAccumulators, defineFunction, defineGlobal, defineKeys } from './values.js';
import { parseVersion } from './versions.js';
import { acceptFrom, checkAcceptances, expose } from './visibility.js';

/** More than any package has levels. */
const PRECEDENCES_PER_PACKAGE = 1_000_000;

/** Compiles one use of a package in two rounds: what it declares, and once all are linked, the rest. */
export class PackageCompiler {
  readonly package: Package;
  readonly root: SheetElement;
  /** The modes that a transformation may start in, beside the default one. */
  readonly initialModes = new Set<Mode>();
  contextRequirement: ContextRequirement = { use: 'optional', type: undefined };
  readonly attributeSets = new Map<Template, AttributeSetUses>();
  readonly #loader: PackageLoader;
  readonly #used: PackageCompiler[] = [];
  readonly #declared: Declared[] = [];
  readonly #modes: ReadonlyMap<Mode, readonly Declaration[]>;

  /** @param users The names of the packages that use this one, outermost first. */
  constructor(
    module: SheetDocument,
    private readonly settings: LoadSettings,
    private readonly users: readonly string[] = [],
  ) {
    const owner = (this.package = new Package(settings.shared, users.length === 0));
    this.#loader = new PackageLoader(settings, -users.length * PRECEDENCES_PER_PACKAGE);
    this.#loader.load(module);
    const { declarations, roots } = this.#loader;
    const root = (this.root = roots[0]);
    owner.isExplicit = root.xsl === 'package';
    owner.declaresModes = owner.isExplicit && root.flag('declared-modes', true);
    if (owner.isExplicit && !parseVersion(root.token('package-version') ?? '1'))
      throw root.error(
        'XTSE0020',
        `${quoted(root.get('package-version') ?? '')} is not the version of a package.`,
      );
    checkTypeAnnotations(roots);

    for (const each of declarations) if (each.element.xsl === 'use-package') this.#use(each);
    const accepted = new Set(
      [...owner.components.values()].filter(({ definition }) => !owner.overrides.has(definition)),
    );
    for (const { kind, definition } of accepted)
      if (kind === 'mode') owner.acceptedModes.add(definition.target as Mode);
    this.#declared.push(...declareComponents(declarations, owner));
    this.#modes = declareModes(declarations, owner);
    this.#declareImplicitModes();
    const exposures = declarations
      .map(({ element }) => element)
      .filter(({ xsl }) => xsl === 'expose');
    const exposed = expose(
      exposures,
      [...owner.components.values()].filter((each) => !accepted.has(each)),
    );
    for (const { definition } of exposed) this.initialModes.delete(definition.target as Mode);
    for (const { kind, visibility, definition } of owner.components.values()) {
      if (kind === 'mode' && visibility !== 'private')
        this.initialModes.add(definition.target as Mode);
    }
  }

  /** This package and all that it uses, each after those that it uses. */
  all(): PackageCompiler[] {
    return [...this.#used.flatMap((each) => each.all()), this];
  }

  /** The parameters that a transformation must supply. */
  requiredParameters(): Global[] {
    return this.#declared
      .filter(
        ({ element, definition }) =>
          element.xsl === 'param' &&
          element.flag('required') &&
          !element.flag('static') &&
          !definition.overriddenBy,
      )
      .map(({ definition }) => definition.target as Global)
      .filter((global) => this.package.find('variable', global.name.expanded) === global);
  }

  /** Gives the functions, whose effects can be inferred once all packages are defined. */
  define(): UserFunction[] {
    const owner = this.package;
    const { declarations } = this.#loader;
    this.#link();
    defineDecimalFormats(declarations, owner);
    defineAliases(declarations, owner);
    defineCharacterMaps(declarations, owner);
    defineOutputs(declarations, owner, this.root.isBackwards, this.settings.dynamic.resolver);
    defineSpaceRules(declarations, owner);
    this.#defineContextItem();
    const defineAccumulators = declareAccumulators(declarations, owner);
    const defineExsltFunctions = declareExsltFunctions(declarations, owner);
    for (const [mode, group] of this.#modes) {
      const listed = (element: SheetElement): string =>
        [...accumulatorsOf(element, owner)]
          .map(({ name }) => name.expanded)
          .sort()
          .join();
      agreedValue(group, 'use-accumulators', 'XTSE0545', listed);
      const giving = group.find(({ element }) => element.has('use-accumulators'));
      if (giving) mode.accumulators = accumulatorsOf(giving.element, owner);
    }

    // Variables come first, so that the rest knows their types.
    this.#defineGlobals();
    defineAccumulators();
    defineExsltFunctions();
    defineKeys(declarations, owner);
    const sets = groupedBy(this.#ofKind('attribute-set'), componentNameOf);
    for (const group of sets.values())
      this.attributeSets.set(
        group[0].definition.target as Template,
        defineAttributeSet(group, owner),
      );
    const functions = this.#ofKind('function');
    for (const each of functions) defineFunction(each, owner);
    this.#defineTemplates();
    return functions.map(({ definition }) => definition.target as UserFunction);
  }

  #ofKind(kind: ComponentKind): Declared[] {
    return this.#declared.filter(({ element }) => componentKindOf(element) === kind);
  }

  #use(declaration: Declaration): void {
    const { element } = declaration;
    const name = element.token('name') ?? '';
    checkAcceptances(element);
    const users = [...this.users, this.root.token('name') ?? ''];
    if (users.includes(name)) throw element.error('XTSE3005', `The package ${name} uses itself.`);
    const used = new PackageCompiler(findPackage(element, this.settings), this.settings, users);
    this.#used.push(used);
    this.#declared.push(...acceptFrom(used.package, declaration, this.package));
  }

  #declareImplicitModes(): void {
    const owner = this.package;
    if (owner.declaresModes) return;
    for (const { element, isOverride } of this.#ofKind('template')) {
      if (isOverride || !element.has('match') || !element.has('mode')) continue;
      for (const name of modeNamesOf(element) ?? []) {
        const mode = modeNamed(name, element, owner);
        if (!this.#modes.has(mode) && !owner.acceptedModes.has(mode)) this.initialModes.add(mode);
      }
    }
  }

  #link(): void {
    const { components, scope, isTopLevel } = this.package;
    for (const { kind, name, visibility, definition } of components.values()) {
      const { target } = finalDefinition(definition);
      if (kind === 'function') scope.functions.set(name, target as UserFunction);
      if (kind === 'variable') scope.globals.set(name, target as Global);
      if (isTopLevel && visibility === 'abstract')
        throw (definition.element as SheetElement).error(
          'XTSE3080',
          `The ${kind} ${shownName(name)} is abstract, so the package cannot run.`,
        );
    }
  }

  #defineContextItem(): void {
    const elements = this.#loader.declarations
      .map(({ element }) => element)
      .filter(({ xsl }) => xsl === 'global-context-item');
    const requirements = elements.map((element) => contextRequirementOf(element, this.package));
    const described = requirements.map(
      ({ use, type }) => `${use} ${typeToString(type ?? one(ANY_ITEM))}`,
    );
    if (
      new Set(described).size > 1 ||
      new Set(elements.map(({ parent }) => parent)).size < elements.length
    )
      throw elements[1].error('XTSE3087', 'The global context item is declared twice.');
    this.contextRequirement = requirements.at(0) ?? this.contextRequirement;
    if (!this.package.isTopLevel && this.contextRequirement.use === 'required')
      throw elements[0].error('XTTE0590', 'A library package has no global context item.');
  }

  #defineGlobals(): void {
    const { staticValues } = this.#loader;
    const hasFocus = this.package.isTopLevel && this.contextRequirement.use !== 'absent';
    for (const declared of this.#ofKind('variable')) {
      const { element, definition } = declared;
      if (!staticValues.has(element)) defineGlobal(declared, this.package, hasFocus);
      else
        (definition.target as Global).written = literal(
          staticValues.get(element),
          element.position,
        );
    }
  }

  #defineTemplates(): void {
    const owner = this.package;
    const everywhere: Rule[] = [];
    this.#ofKind('template').forEach((declared, order) => {
      const pattern = defineTemplate(declared, owner);
      if (!declared.element.has('match')) return;
      const rules = rulesOf(declared, pattern, order);
      const lists = modesOf(declared, owner)?.map((mode) => mode.rules) ?? [everywhere];
      for (const list of lists) list.push(...rules);
    });
    if (this.root.has('default-mode') || !owner.declaresModes)
      modeNamed(this.root.inherited.defaultMode, this.root, owner);
    const modes = [...owner.components.values()]
      .filter(({ kind }) => kind === 'mode')
      .map(({ definition }) => definition.target as Mode);
    for (const mode of new Set([owner.unnamedMode, ...modes])) {
      if (!owner.acceptedModes.has(mode)) mode.rules.push(...everywhere);
    }
    owner.rulesOfAllModes = everywhere;
  }
}

function checkTypeAnnotations(roots: readonly SheetElement[]): void {
  const [stripping, preserving] = ['strip', 'preserve'].map((value) =>
    roots.find((root) => root.token('input-type-annotations') === value),
  );
  if (stripping && preserving)
    throw preserving.error('XTSE0265', 'The modules disagree on input-type-annotations.');
}
