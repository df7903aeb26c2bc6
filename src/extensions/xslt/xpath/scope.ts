import {
  ANY_ITEM,
  CODEPOINT_URI,
  FN_NAMESPACE,
  literal,
  START,
  type Expr,
  type ItemType,
  type Sequence,
  type Variable,
} from '../../../interface/index.js';
import { Ambient } from '../model/ambient.js';
import type { Global } from '../model/components.js';
import { OPAQUE } from '../model/opaque.js';
import type { Definition, Package, SheetContext } from '../model/package.js';
import { mapped } from '../run/operations.js';
import type { Inherited, SheetElement } from '../source/sheet-element.js';

export interface Local {
  readonly name: string;
  readonly variable: Variable;
  readonly outer: Local | undefined;
}

/** All that the compiler knows at one place in a stylesheet, beside what its element inherits. */
export interface Scope {
  readonly package: Package;
  readonly locals: Local | undefined;
  /** Gives the `Ambient`. */
  readonly ambient: Expr;
  /** Whether that is known to be in temporary output state. */
  readonly isTemporary: boolean;
  /** Gives the current template rule, if there is one. */
  readonly rule: Expr;
  /** The type of the context item. Unless that is narrower than `item()`, there may be none. */
  readonly focus: ItemType;
  /** Whether nothing of the template follows, so that a call needs no stack. */
  readonly isTail: boolean;
  /** The parameters of the `xsl:iterate` whose body ends here. */
  readonly iteration: readonly Variable[] | undefined;
  readonly isInMergeAction: boolean;
  readonly declaration: DeclarationScope;
}

/** What holds throughout one declaration. */
export interface DeclarationScope {
  /** What it overrides. */
  readonly original?: Definition;
  readonly isOverride?: boolean;
  /** A global variable is not in scope in its own value. */
  readonly global?: Global;
  readonly isExsltFunction?: boolean;
  /** The only variables that `use-when` and its kin can see. */
  readonly statics?: ReadonlyMap<string, { readonly value: Sequence }>;
}

const CLEARED = literal(Ambient.CLEARED, START);
const NO_RULE = literal(undefined, START);

/** For code that knows nothing of its caller. */
export function detachedScope(owner: Package, declaration: DeclarationScope = {}): Scope {
  return {
    package: owner,
    locals: undefined,
    ambient: CLEARED,
    isTemporary: true,
    rule: NO_RULE,
    focus: ANY_ITEM,
    isTail: false,
    iteration: undefined,
    isInMergeAction: false,
    declaration,
  };
}

/** Spelled out, as a spread costs several times as much, and there is one for most elements. */
export function changed(scope: Scope, changes: Partial<Scope>): Scope {
  return {
    package: scope.package,
    locals: changes.locals ?? scope.locals,
    ambient: changes.ambient ?? scope.ambient,
    isTemporary: changes.isTemporary ?? scope.isTemporary,
    rule: changes.rule ?? scope.rule,
    focus: changes.focus ?? scope.focus,
    isTail: changes.isTail ?? scope.isTail,
    iteration: 'iteration' in changes ? changes.iteration : scope.iteration,
    isInMergeAction: changes.isInMergeAction ?? scope.isInMergeAction,
    declaration: scope.declaration,
  };
}

export function withLocal(scope: Scope, variable: Variable): Scope {
  return changed(scope, {
    locals: { name: variable.name.expanded, variable, outer: scope.locals },
  });
}

/** For a part of an instruction after which there is more to do. */
export function inner(scope: Scope): Scope {
  return scope.isTail || scope.iteration
    ? changed(scope, { isTail: false, iteration: undefined })
    : scope;
}

/** For a body that runs with another context item, and so has no current template rule. */
export function refocused(scope: Scope, focus: ItemType): Scope {
  return changed(scope, { focus, rule: NO_RULE, isTail: false, iteration: undefined });
}

/** For the content of a variable or the like. */
export function temporary(scope: Scope): Scope {
  if (scope.isTemporary) return inner(scope);
  const ambient = mapped('temporary', OPAQUE, scope.ambient, (each) => (each as Ambient).temporary);
  return changed(scope, { ambient, isTemporary: true, isTail: false, iteration: undefined });
}

export function withClearedAmbient(scope: Scope): Scope {
  return changed(scope, { ambient: CLEARED, isInMergeAction: false });
}

/** The local variables that are not shadowed. */
export function visibleLocals({ locals }: Scope): Variable[] {
  const visible = new Map<string, Variable>();
  for (let local = locals; local; local = local.outer) {
    if (!visible.has(local.name)) visible.set(local.name, local.variable);
  }
  return [...visible.values()];
}

const contexts = new WeakMap<Inherited, SheetContext>();

export function staticContextAt({ inherited }: SheetElement, scope: Scope): SheetContext {
  if (scope.declaration.statics)
    return {
      ...newContext(inherited, scope.package),
      defaultCollation: CODEPOINT_URI,
      isStatic: true,
    };
  let context = contexts.get(inherited);
  if (!context) contexts.set(inherited, (context = newContext(inherited, scope.package)));
  return context;
}

function newContext(inherited: Inherited, owner: Package): SheetContext {
  const namespaces = new Map(inherited.namespaces);
  if (inherited.xpathNamespace === '') namespaces.delete('');
  else namespaces.set('', inherited.xpathNamespace);
  return {
    namespaces,
    defaultFunctionNamespace: FN_NAMESPACE,
    baseUri: inherited.baseUri,
    defaultCollation: inherited.collation,
    decimalFormats: owner.decimalFormats,
    preserveBoundarySpace: false,
    preserveNamespaces: true,
    inheritNamespaces: true,
    emptyGreatest: false,
    options: [],
    strict: true,
    scope: owner.scope,
    package: owner,
    inherited,
  };
}
