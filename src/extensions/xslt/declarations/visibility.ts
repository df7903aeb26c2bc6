/** `xsl:expose`, `xsl:accept` and `xsl:override`. */
import {
  ANY_ITEM,
  ANY_SEQUENCE,
  isSubtype,
  one,
  type SequenceType,
} from '../../../interface/index.js';
import { nameTestOf } from '../instructions/control.js';
import type { Mode, Template, TemplateParameter } from '../model/components.js';
import type {
  Component,
  ComponentKind,
  Definition,
  Package,
  Visibility,
} from '../model/package.js';
import { readBoolean, shownName } from '../source/names.js';
import type { SheetElement } from '../source/sheet-element.js';
import { declaredTypeOf } from '../xpath/expressions.js';
import { detachedScope } from '../xpath/scope.js';
import {
  addOwn,
  componentKindOf,
  componentNameOf,
  declaredVisibility,
  newDefinition,
  type Declared,
} from './components.js';
import type { Declaration } from './loader.js';

/** One token in the `names` of an `xsl:expose` or `xsl:accept`. */
class Selector {
  readonly visibility: Visibility;
  readonly isExact: boolean;
  /** The higher wins. */
  readonly rank: number;
  readonly #test: { uri?: string; local?: string };
  readonly #arity: string | undefined;
  readonly #kind: string | undefined;

  constructor(
    readonly token: string,
    readonly element: SheetElement,
  ) {
    const [, name, arity] = /^(.*?)(?:#(\d+))?$/.exec(token) as (string | undefined)[];
    this.#test = nameTestOf(name ?? '', element);
    this.#arity = arity;
    this.#kind = element.token('component');
    this.visibility = element.token('visibility') as Visibility;
    const parts = Object.keys(this.#test).length;
    this.isExact = parts === 2;
    this.rank = parts;
    if (this.isExact && this.#kind === '*')
      throw element.error(
        element.xsl === 'expose' ? 'XTSE3022' : 'XTSE3032',
        'With component="*", names must be wildcards.',
      );
  }

  get lacksArity(): boolean {
    return this.isExact && this.#kind === 'function' && this.#arity === undefined;
  }

  matches({ kind, name }: Component): boolean {
    const [, uri, local, arity] =
      /^Q\{(.*)\}([^#]*)(?:#(\d+))?$/.exec(name) ?? ([] as (string | undefined)[]);
    if (local === undefined || (this.#kind !== '*' && this.#kind !== kind)) return false;
    const test = this.#test;
    const hasArity = (this.#arity ?? arity) === arity;
    return (test.uri ?? uri) === uri && (test.local ?? local) === local && hasArity;
  }
}

/** The strongest first, and among equals the last. Each exact one must match something. */
function selectorsOf(
  elements: readonly SheetElement[],
  components: readonly Component[],
  code: string,
): Selector[] {
  const selectors = elements.flatMap((element) =>
    element.tokens('names').map((token) => new Selector(token, element)),
  );
  const idle = selectors.find(
    (each) => each.isExact && !components.some((component) => each.matches(component)),
  );
  if (idle)
    throw idle.element.error(
      code,
      `${idle.token} names no ${idle.element.token('component')} of the package.`,
    );
  return selectors.reverse().sort((left, right) => right.rank - left.rank);
}

/** What a component of each visibility may be turned into. */
const NARROWER: Readonly<Record<Visibility, readonly Visibility[]>> = {
  public: ['public', 'private', 'final', 'hidden'],
  final: ['private', 'final', 'hidden'],
  private: ['private', 'hidden'],
  abstract: ['abstract', 'hidden'],
  hidden: [],
};

function isParameter({ definition }: Component): boolean {
  return definition.element?.xsl === 'param';
}

/** Gives the components whose visibility it has set. */
export function expose(elements: readonly SheetElement[], own: readonly Component[]): Component[] {
  const exposed: Component[] = [];
  if (elements.length === 0) return exposed;
  const selectors = selectorsOf(elements, own, 'XTSE3020');
  for (const component of own) {
    const selector = selectors.find((each) => each.matches(component));
    if (!selector || isParameter(component)) continue;
    const { visibility, element } = selector;
    const isDeclared = component.definition.element?.has('visibility') === true;
    const what = `The ${component.kind} ${shownName(component.name)}`;
    if (
      visibility === 'abstract' &&
      component.visibility !== 'abstract' &&
      (!isDeclared || !selector.isExact)
    )
      throw element.error('XTSE3025', `${what} cannot be made abstract.`);
    if (isDeclared && !selector.isExact) continue;
    if (isDeclared && !NARROWER[component.visibility].includes(visibility))
      throw element.error(
        'XTSE3010',
        `${what} is ${component.visibility}, and cannot be exposed as ${visibility}.`,
      );
    component.visibility = visibility;
    exposed.push(component);
  }
  const vague = selectors.find((each) => each.lacksArity);
  if (vague)
    throw vague.element.error(
      'XTSE3020',
      `The function ${vague.token} needs its arity, as in ${vague.token}#1.`,
    );
  return exposed;
}

/** Raises the errors that need no look at the used package. */
export function checkAcceptances(use: SheetElement): void {
  for (const element of use.all('accept'))
    element.tokens('names').forEach((token) => new Selector(token, element));
}

/** Adds to `owner` what it takes from a used package, and gives its overriding declarations. */
export function acceptFrom(
  used: Package,
  { element, level }: Declaration,
  owner: Package,
): Declared[] {
  const offered = [...used.components.values()];
  const overrides = element
    .all('override')
    .flatMap((each) => each.children as SheetElement[])
    .map((child): Declared => ({
      element: child,
      level,
      definition: newDefinition(child, owner),
      isOverride: true,
    }));
  const overridden = new Set(overrides.flatMap((each) => override(each, used, owner) ?? []));

  const selectors = selectorsOf(element.all('accept'), offered, 'XTSE3030');
  for (const component of offered) {
    const matching = isParameter(component)
      ? []
      : selectors.filter((each) => each.matches(component));
    const what = `The ${component.kind} ${shownName(component.name)}`;
    if (overridden.has(component)) {
      if (matching.at(0)?.isExact)
        throw matching[0].element.error('XTSE3051', `${what} is both accepted and overridden.`);
      continue;
    }
    const isAllowed = ({ visibility }: Selector): boolean =>
      component.visibility !== 'private' && NARROWER[component.visibility].includes(visibility);
    const selector = matching.find((each) => each.isExact || isAllowed(each));
    if (selector && !isAllowed(selector))
      throw selector.element.error(
        'XTSE3040',
        `${what} is ${component.visibility}, and cannot be accepted as ${selector.visibility}.`,
      );
    if (component.visibility === 'private') continue;
    const byDefault = isParameter(component)
      ? 'public'
      : component.visibility === 'abstract'
        ? 'hidden'
        : 'private';
    const visibility = selector?.visibility ?? byDefault;
    if (visibility !== 'hidden') addOwn(owner, { ...component, visibility }, element);
    if (visibility !== 'hidden' && component.kind === 'mode' && component.visibility === 'public')
      owner.openModes.add(component.definition.target as Mode);
  }
  return overrides;
}

/** Gives the component that the declaration overrides, unless it is only a template rule. */
function override(declared: Declared, used: Package, owner: Package): Component | undefined {
  const { element, definition } = declared;
  const kind = componentKindOf(element) as ComponentKind;
  const name = componentNameOf(element);
  if (name === undefined) return undefined;
  const what = `The ${kind} ${shownName(name)}`;
  const component = used.component(kind, name);
  if (!component) throw element.error('XTSE3058', `${what} overrides nothing in the used package.`);
  if (component.visibility !== 'public' && component.visibility !== 'abstract')
    throw element.error(
      'XTSE3060',
      `${what} is ${component.visibility}, and cannot be overridden.`,
    );
  if (component.definition.overriddenBy)
    throw element.error(
      kind === 'function' ? 'XTSE0770' : 'XTSE3055',
      `${what} is overridden twice.`,
    );
  if (!isCompatible(definition, component.definition, owner, used))
    throw element.error(
      'XTSE3070',
      `${what} must have the signature of the one that it overrides.`,
    );

  declared.original = component.definition;
  component.definition.overriddenBy = definition;
  addOwn(
    owner,
    { kind, name, visibility: declaredVisibility(element, owner), definition },
    element,
  );
  owner.overrides.add(definition);
  return component;
}

function isSameType(left = ANY_SEQUENCE, right = ANY_SEQUENCE): boolean {
  return isSubtype(left, right) && isSubtype(right, left);
}

function isCompatible(
  own: Definition,
  original: Definition,
  owner: Package,
  used: Package,
): boolean {
  const [mine, theirs] = [own.element as SheetElement, original.element as SheetElement];
  const haveSameType = (left?: SheetElement, right?: SheetElement): boolean =>
    isSameType(
      left && declaredTypeOf(left, detachedScope(owner)),
      right && declaredTypeOf(right, detachedScope(used)),
    );
  if (!haveSameType(mine, theirs) || (theirs.flag('streamable') && !mine.flag('streamable')))
    return false;

  if (mine.xsl === 'function') {
    const identity = (each: SheetElement): unknown =>
      readBoolean(each.get('new-each-time') ?? 'yes');
    const others = theirs.all('param');
    return (
      identity(mine) === identity(theirs) &&
      mine.all('param').every((each, index) => haveSameType(each, others[index]))
    );
  }
  if (mine.xsl !== 'template') return true;

  const [myContext, theirContext] = [mine.first('context-item'), theirs.first('context-item')];
  const itemOf = (each: SheetElement | undefined, where: Package): SequenceType =>
    (each && declaredTypeOf(each, detachedScope(where))) ?? one(ANY_ITEM);
  const useOf = (each?: SheetElement): string => each?.token('use') ?? 'optional';
  if (
    useOf(myContext) !== useOf(theirContext) ||
    !isSameType(itemOf(myContext, owner), itemOf(theirContext, used))
  )
    return false;
  return haveCompatibleParameters(own.target as Template, original.target as Template);
}

function haveCompatibleParameters(
  { parameters }: Template,
  { parameters: originals }: Template,
): boolean {
  const isKept = (original: TemplateParameter): boolean => {
    const own = parameters.find(({ name }) => name.equals(original.name));
    if (!own) return original.isTunnel;
    return (
      own.isTunnel === original.isTunnel &&
      isSameType(own.type, original.type) &&
      (own.isTunnel || own.isRequired === original.isRequired)
    );
  };
  const isNew = ({ name }: TemplateParameter): boolean =>
    !originals.some((original) => original.name.equals(name));
  return originals.every(isKept) && !parameters.some((each) => each.isRequired && isNew(each));
}
