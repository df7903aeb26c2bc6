/** The bodies of templates and EXSLT's functions, and the rules of modes. */
import {
  acceptsAnything,
  ANY_EFFECT,
  ANY_ITEM,
  EMPTY_SEQUENCE,
  located,
  matchesType,
  quoted,
  reference,
  typeError,
  USES_FOCUS,
  XyliteError,
  type Evaluator,
  type Expr,
  type ItemType,
  type QName,
  type Sequence,
  type SequenceType,
  type SourcePosition,
} from '../../../interface/index.js';
import { compileContent } from '../instructions/sequence-constructor.js';
import { modeNamed, modeNameOf } from '../instructions/templates.js';
import {
  compileTemplateParameter,
  parametersOf,
  refuseAttributes,
} from '../instructions/variables.js';
import { AMBIENT, Rule, RULE, Template, type Alternative, type Mode } from '../model/components.js';
import type { Package } from '../model/package.js';
import { templateBody } from '../run/dispatch.js';
import {
  convertedTo,
  custom,
  failure,
  letExpr,
  sequenceExpr,
  withoutFocus,
} from '../run/operations.js';
import { EXSLT_FUNCTIONS, isDecimalText, shownName, UNNAMED_MODE } from '../source/names.js';
import type { SheetElement } from '../source/sheet-element.js';
import { declaredTypeOf } from '../xpath/expressions.js';
import { compileAlternatives, typeOfMatches } from '../xpath/patterns.js';
import {
  changed,
  detachedScope,
  withLocal,
  type DeclarationScope,
  type Scope,
} from '../xpath/scope.js';
import { groupedBy, type Declared } from './components.js';
import type { Declaration } from './loader.js';

export function templateScope(
  owner: Package,
  declaration: DeclarationScope,
  focus: ItemType,
  position: SourcePosition,
): Scope {
  const [ambient, rule] = [reference(AMBIENT, position), reference(RULE, position)];
  return changed(detachedScope(owner, declaration), { ambient, rule, focus, isTemporary: false });
}

export function declarationScopeOf({ original, isOverride }: Declared): DeclarationScope {
  return { original, isOverride };
}

export function abstractBody(element: SheetElement): Expr {
  return failure(
    'XTDE3052',
    `${element} ${element.get('name')} is abstract, and nothing overrides it.`,
    element.position,
  );
}

/** What `xsl:context-item` or `xsl:global-context-item` asks for. */
export interface ContextRequirement {
  readonly use: string;
  readonly type: SequenceType | undefined;
}

export function contextRequirementOf(element: SheetElement, owner: Package): ContextRequirement {
  const use = element.token('use') ?? 'optional';
  const type = declaredTypeOf(element, detachedScope(owner));
  if (type && use === 'absent')
    throw element.error(
      element.xsl === 'context-item' ? 'XTSE3088' : 'XTSE3089',
      'An absent context item cannot have a type.',
    );
  if (type && (type.min !== 1 || type.max !== 1))
    throw element.error('XTSE0020', 'The type of a context item must be that of one item.');
  return { use, type };
}

export function checkContextItem(
  { use, type }: ContextRequirement,
  item: Sequence,
  absentCode: string,
): void {
  if (item === undefined && use === 'required')
    throw new XyliteError(absentCode, 'A context item is required, and there is none.');
  if (item !== undefined && type && !matchesType(item, type))
    throw typeError(item, type, 'The context item', 'XTTE0590');
}

function withContextCheck(
  body: Expr,
  element: SheetElement,
  requirement: ContextRequirement,
): Expr {
  const { position } = element;
  if (requirement.use === 'absent') return withoutFocus(body);
  const value = (): Evaluator => (frame) => {
    try {
      checkContextItem(requirement, frame.size > 0 ? frame.item : undefined, 'XTTE3090');
    } catch (error) {
      throw located(error, position);
    }
    return undefined;
  };
  const check = custom(
    { name: 'context check', type: EMPTY_SEQUENCE, flags: ANY_EFFECT | USES_FOCUS, value },
    [],
    position,
  );
  return sequenceExpr([check, body], position);
}

function bodyWithParameters(element: SheetElement, outer: Scope): Expr {
  let scope = outer;
  const clauses = parametersOf(element, scope).map((parameter) => {
    const clause = compileTemplateParameter(parameter, scope);
    scope = withLocal(scope, clause.variable);
    return clause;
  });
  return letExpr(clauses, compileContent(element, scope, element.except('param', 'context-item')));
}

/** Gives the alternatives of its pattern. */
export function defineTemplate(declared: Declared, owner: Package): Alternative[] {
  const { element, definition } = declared;
  if (!element.has('match')) {
    if (!element.has('name')) throw element.error('XTSE0500', `${element} needs match or name.`);
    refuseAttributes(element, ['mode', 'priority'], 'XTSE0500');
  }
  if (!element.has('name')) refuseAttributes(element, ['visibility'], 'XTSE0500');

  const declaration = declarationScopeOf(declared);
  const pattern = element.has('match')
    ? compileAlternatives('match', element, detachedScope(owner, declaration))
    : [];
  const template = definition.target as Template;
  template.define = () => bodyOfTemplate(declared, owner, pattern);
  if (!template.isDeferred) template.checked();
  return pattern;
}

function bodyOfTemplate(declared: Declared, owner: Package, pattern: readonly Alternative[]): Expr {
  const { element, definition } = declared;
  const { position } = element;
  const declaration = declarationScopeOf(declared);
  const contextElement = element.first('context-item');
  const requirement = contextElement && contextRequirementOf(contextElement, owner);
  if (
    contextElement &&
    (contextElement.token('use') ?? 'required') !== 'required' &&
    !element.has('name')
  )
    throw contextElement.error('XTSE0020', 'A template rule always has a context item.');

  const scope = templateScope(
    owner,
    declaration,
    element.has('name') ? ANY_ITEM : typeOfMatches(pattern),
    position,
  );
  const type = declaredTypeOf(element, scope);
  const isPlain = requirement?.use !== 'absent' && (!type || acceptsAnything(type));
  const content = definition.isAbstract
    ? abstractBody(element)
    : bodyWithParameters(element, changed(scope, { isTail: isPlain }));
  const body = convertedTo(type, content, 'The result of the template', 'XTTE0505');
  const checked =
    contextElement && requirement ? withContextCheck(body, contextElement, requirement) : body;
  return templateBody(checked, position);
}

/** The names in its `mode`; `undefined` for all modes. */
export function modeNamesOf(element: SheetElement): string[] | undefined {
  const tokens = element.has('mode') ? element.tokens('mode') : ['#default'];
  if (tokens.join() === '#all') return undefined;
  const modeNames = tokens.map((token) => modeNameOf(token, element, 'XTSE0550'));
  if (tokens.length === 0 || new Set(tokens).size < tokens.length)
    throw element.error('XTSE0550', 'The attribute mode must list one or more modes, each once.');
  return [...new Set(modeNames)];
}

export function rulesOf(
  { element, definition, level }: Declared,
  pattern: readonly Alternative[],
  order: number,
): Rule[] {
  const written = element.get('priority');
  if (written !== undefined && !isDecimalText(written))
    throw element.error('XTSE0530', `The priority must be a number, not ${quoted(written)}.`);
  const template = definition.target as Template;
  // With a priority of its own it is one rule, however many alternatives it has.
  return pattern.map((each, index) =>
    written === undefined
      ? new Rule(template, each, level, each.priority, order + index / pattern.length)
      : new Rule(template, each, level, Number(written), order),
  );
}

/** The modes of a template rule; `undefined` for all. */
export function modesOf({ element, isOverride }: Declared, owner: Package): Mode[] | undefined {
  const modeNames = modeNamesOf(element);
  if (isOverride && (!modeNames || modeNames.includes(UNNAMED_MODE)))
    throw element.error('XTSE3440', 'A template rule in xsl:override must name its modes.');
  return modeNames?.map((name) => {
    const known = owner.find('mode', name);
    if (isOverride && !(known && owner.openModes.has(known)))
      throw element.error('XTSE3060', `No used package has a public mode ${shownName(name)}.`);
    if (!isOverride && known && owner.acceptedModes.has(known))
      throw element.error(
        'XTSE3050',
        `A rule for the mode ${shownName(name)} of a used package must stand in xsl:override.`,
      );
    return modeNamed(name, element, owner);
  });
}

export function isExsltFunction({ name }: SheetElement): boolean {
  return name.uri === EXSLT_FUNCTIONS && name.local === 'function';
}

/** Gives what defines their bodies, which may call one another. */
export function declareExsltFunctions(
  declarations: readonly Declaration[],
  owner: Package,
): () => void {
  const nameOf = (element: SheetElement): QName =>
    element.declaredName(element.literal('name') ?? '');
  const groups = groupedBy(declarations, (element) =>
    isExsltFunction(element) ? nameOf(element).expanded : undefined,
  );
  const functions = [...groups].map(([name, [{ element }]]) => {
    const template = new Template(nameOf(element), element.position, () =>
      parametersOf(element, detachedScope(owner)),
    );
    owner.exsltFunctions.set(name, template);
    return { element, template };
  });
  return () => {
    for (const { element, template } of functions) {
      const scope = templateScope(owner, { isExsltFunction: true }, ANY_ITEM, element.position);
      template.define = () => templateBody(bodyWithParameters(element, scope), element.position);
      template.checked();
    }
  };
}
