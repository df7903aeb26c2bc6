/** The first round over a package: what it declares by name, before any body is looked at. */
import { ANY_SEQUENCE, variableOfType } from '../../../interface/index.js';
import { parametersOf } from '../instructions/variables.js';
import { Global, Mode, newFunction, Template, type NoMatch } from '../model/components.js';
import type {
  Component,
  ComponentKind,
  Definition,
  Package,
  Visibility,
} from '../model/package.js';
import { shownName, UNNAMED_MODE } from '../source/names.js';
import type { SheetElement } from '../source/sheet-element.js';
import { declaredTypeOf } from '../xpath/expressions.js';
import { detachedScope, type Scope } from '../xpath/scope.js';
import type { Declaration } from './loader.js';

/** A declaration with the place for its code. One that a stronger hides has a place too. */
export interface Declared extends Declaration {
  readonly definition: Definition;
  /** What it overrides in a used package. */
  original?: Definition;
  readonly isOverride: boolean;
}

const KINDS: Readonly<Record<string, ComponentKind | undefined>> = {
  template: 'template',
  function: 'function',
  variable: 'variable',
  param: 'variable',
  'attribute-set': 'attribute-set',
};

const DUPLICATE_CODES = { template: 'XTSE0660', function: 'XTSE0770', variable: 'XTSE0630' };

export function componentKindOf({ xsl }: SheetElement): ComponentKind | undefined {
  return KINDS[xsl];
}

/** Absent for a template without a name. */
export function componentNameOf(element: SheetElement): string | undefined {
  if (!element.has('name')) return undefined;
  const { expanded } = element.declaredName();
  return element.xsl === 'function' ? `${expanded}#${element.all('param').length}` : expanded;
}

export function newDefinition(element: SheetElement, owner: Package): Definition {
  const isAbstract = element.token('visibility') === 'abstract';
  const defines = (attribute: string): boolean => element.has(attribute);
  if (
    isAbstract &&
    (['select', 'match', 'use-attribute-sets'].some(defines) ||
      element.except('param', 'context-item').length > 0)
  )
    throw element.error('XTSE0010', `An abstract ${element} cannot have a body or a pattern.`);
  return { target: newTarget(element, detachedScope(owner)), element, isAbstract };
}

function newTarget(element: SheetElement, scope: Scope): Definition['target'] {
  const { position } = element;
  if (element.xsl === 'template' || element.xsl === 'attribute-set') {
    const template = new Template(
      element.has('name') ? element.declaredName() : `match="${element.get('match')}"`,
      position,
      () => parametersOf(element, scope),
    );
    template.isDeferred = element.reading !== undefined;
    return template;
  }
  const name = element.declaredName();
  const type = declaredTypeOf(element, scope) ?? ANY_SEQUENCE;
  if (element.xsl !== 'function') return new Global(name, position, type);

  if (name.uri === '') throw element.error('XTSE0740', `The function ${name} needs a prefix.`);
  const parameters = parametersOf(element, scope).map((each) => {
    if (each.element.has('select') || each.element.children.length > 0)
      throw each.element.error(
        'XTSE0760',
        'A parameter of a function cannot have a default value.',
      );
    if (!each.element.flag('required', true))
      throw each.element.error('XTSE0020', 'A parameter of a function is always required.');
    return variableOfType(each.name, each.type ?? ANY_SEQUENCE);
  });
  return newFunction(name, parameters, position, type);
}

/** Its own word, or else that of its kind. What is no package can be started anywhere. */
export function declaredVisibility(element: SheetElement, owner: Package): Visibility {
  if (element.xsl === 'param') return element.flag('static') ? 'private' : 'public';
  const isEntry = element.xsl === 'template' || element.xsl === 'mode';
  return (
    (element.token('visibility') as Visibility | undefined) ??
    (isEntry && !owner.isExplicit ? 'public' : 'private')
  );
}

/** The declarations by a key, the strongest first, and among equals the last. */
export function groupedBy<Each extends Declaration>(
  declarations: readonly Each[],
  keyOf: (element: SheetElement) => string | undefined,
): Map<string, Each[]> {
  const groups = new Map<string, Each[]>();
  for (const declaration of declarations) {
    const key = keyOf(declaration.element);
    if (key === undefined) continue;
    const group = groups.get(key);
    if (group) group.unshift(declaration);
    else groups.set(key, [declaration]);
  }
  for (const group of groups.values())
    group.sort((left, right) => right.level.precedence - left.level.precedence);
  return groups;
}

/** The strongest of a group, which must be the only one of its level. */
export function soleWinner<Each extends Declaration>(group: readonly Each[], code: string): Each {
  const [{ element, level }] = group;
  if (group.at(1)?.level !== level) return group[0];
  throw element.error(code, `${element} ${element.get('name')} is declared twice.`);
}

/** The value of an attribute in the strongest declarations that have it, which must agree. */
export function agreedValue(
  group: readonly Declaration[],
  attribute: string,
  code: string,
  read = (element: SheetElement): string | undefined => element.token(attribute),
): string | undefined {
  const giving = group.filter(({ element }) => element.has(attribute));
  if (giving.length === 0) return undefined;
  const value = read(giving[0].element);
  const rival = giving.find(
    ({ element, level }) => level === giving[0].level && read(element) !== value,
  );
  if (rival)
    throw rival.element.error(
      code,
      `Two declarations of ${rival.element} disagree on ${attribute}.`,
    );
  return value;
}

export function declareComponents(
  declarations: readonly Declaration[],
  owner: Package,
): Declared[] {
  const declared = declarations
    .filter(({ element }) => componentKindOf(element))
    .map((each): Declared => ({
      ...each,
      definition: newDefinition(each.element, owner),
      isOverride: false,
    }));
  const groups = groupedBy(declared, (element) =>
    element.has('name') ? `${componentKindOf(element)} ${componentNameOf(element)}` : undefined,
  );
  for (const group of groups.values()) {
    const kind = componentKindOf(group[0].element) as ComponentKind;
    const code =
      kind in DUPLICATE_CODES ? DUPLICATE_CODES[kind as keyof typeof DUPLICATE_CODES] : undefined;
    const { element, definition } = code ? soleWinner(group, code) : group[0];
    addOwn(
      owner,
      {
        kind,
        name: componentNameOf(element) as string,
        visibility: declaredVisibility(element, owner),
        definition,
      },
      element,
    );
  }
  return declared;
}

export function addOwn(owner: Package, component: Component, element: SheetElement): void {
  const other = owner.component(component.kind, component.name);
  if (other) {
    const code = !owner.overrides.has(other.definition)
      ? 'XTSE3050'
      : component.kind === 'function'
        ? 'XTSE0770'
        : 'XTSE3055';
    throw element.error(
      code,
      `The ${component.kind} ${shownName(component.name)} also comes from a used package.`,
    );
  }
  owner.add(component);
}

export function declareModes(
  declarations: readonly Declaration[],
  owner: Package,
): Map<Mode, Declaration[]> {
  const modes = new Map<Mode, Declaration[]>();
  const nameOf = (element: SheetElement): string | undefined =>
    element.xsl === 'mode' ? (componentNameOf(element) ?? UNNAMED_MODE) : undefined;
  for (const [name, group] of groupedBy(declarations, nameOf)) {
    const mode = name === UNNAMED_MODE ? owner.unnamedMode : new Mode(name);
    const choice = (attribute: string): string | undefined =>
      agreedValue(group, attribute, 'XTSE0545');
    const flag = (attribute: string): boolean =>
      agreedValue(group, attribute, 'XTSE0545', (each) => String(each.flag(attribute))) === 'true';
    mode.onNoMatch = (choice('on-no-match') as NoMatch | undefined) ?? mode.onNoMatch;
    mode.failsOnConflict = choice('on-multiple-match') === 'fail';
    mode.warnsOnConflict = flag('warning-on-multiple-match');
    mode.warnsOnNoMatch = flag('warning-on-no-match');
    mode.isTyped = flag('typed') || choice('typed') === 'strict' || choice('typed') === 'lax';
    flag('streamable');

    const { element } = group[0];
    const written = choice('visibility') as Visibility | undefined;
    if (name === UNNAMED_MODE && (written ?? 'private') !== 'private')
      throw element.error('XTSE0020', 'The unnamed mode is always private.');
    const visibility =
      written ?? (name === UNNAMED_MODE ? 'private' : declaredVisibility(element, owner));
    addOwn(
      owner,
      { kind: 'mode', name, visibility, definition: { target: mode, element, isAbstract: false } },
      element,
    );
    modes.set(mode, group);
  }
  return modes;
}
