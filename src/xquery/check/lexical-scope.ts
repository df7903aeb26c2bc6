import { didYouMean } from '../../errors/suggest.js';
import { isFailure, tick } from '../../errors/watchdog.js';
import { XyliteError, type SourcePosition } from '../../errors/xylite-error.js';
import type { QName } from '../../xdm/atomic/atomic.js';
import { resolveCollation, type Collation } from '../../xdm/atomic/collation.js';
import { ANY_ITEM, one, type ItemType, type SequenceType } from '../../xdm/sequence-type.js';
import { reference } from '../plan/build.js';
import type { GlobalVariable, Variable } from '../plan/declarations.js';
import type { ContextItem, Expr } from '../plan/expr.js';
import { showName } from '../plan/show-name.js';
import type { StaticContext } from '../plan/static-context.js';
import type * as Ast from '../syntax/ast.js';
import { Binding } from './local-variables.js';
import { NameResolver } from './names.js';
import { checkSequenceType } from './types.js';

/** What holds for a whole module or declaration, wherever in it an expression stands. */
export interface Surroundings {
  readonly checkExpr: (ast: Ast.Expr, scope: LexicalScope) => Expr;
  /** For a language that embeds XPath: the plan of whatever it gives a meaning of its own. */
  readonly checkEmbedded?: (ast: Ast.Expr, scope: LexicalScope) => Expr | undefined;
  /** Whether updating and other expressions may be mixed freely (BaseX's MIXUPDATES). */
  readonly mixUpdates: boolean;
  /** Throws if a pragma's name or value is wrong. */
  readonly checkPragma?: (name: QName, value: string) => void;
  /** The global variable whose initializer this is, and which is not in scope there. */
  readonly initializing?: GlobalVariable;
}

const NO_NAMESPACES: ReadonlyMap<string, string> = new Map();

/** All that the checker knows at one place in a query. Entering a construct makes a new one. */
export class LexicalScope {
  readonly static: StaticContext;
  readonly names: NameResolver;

  constructor(
    readonly surroundings: Surroundings,
    staticContext: StaticContext,
    readonly focusType: SequenceType = one(ANY_ITEM),
    private readonly bindings?: Binding,
    /** The namespace attributes of the direct constructors around this place. */
    readonly constructorNamespaces: ReadonlyMap<string, string> = NO_NAMESPACES,
  ) {
    this.static = staticContext;
    this.names = new NameResolver(staticContext.namespaces, staticContext);
  }

  check(ast: Ast.Expr): Expr {
    return this.surroundings.checkExpr(ast, this);
  }

  withFocus(item: ItemType): LexicalScope {
    return this.withFocusType(one(item));
  }

  withFocusType(type: SequenceType): LexicalScope {
    return new LexicalScope(
      this.surroundings,
      this.static,
      type,
      this.bindings,
      this.constructorNamespaces,
    );
  }

  withVariables(...variables: (Variable | undefined)[]): LexicalScope {
    let { bindings } = this;
    for (const variable of variables) {
      if (variable) bindings = new Binding(variable, bindings);
    }
    return new LexicalScope(
      this.surroundings,
      this.static,
      this.focusType,
      bindings,
      this.constructorNamespaces,
    );
  }

  withStatic(
    changes: Partial<StaticContext>,
    constructorNamespaces = this.constructorNamespaces,
  ): LexicalScope {
    // Whoever changes the namespaces has copied them all.
    tick(changes.namespaces?.size);
    const changed = { ...this.static, ...changes };
    return new LexicalScope(
      this.surroundings,
      changed,
      this.focusType,
      this.bindings,
      constructorNamespaces,
    );
  }

  contextItem(position: SourcePosition): ContextItem {
    return { kind: 'context', type: this.focusType, position };
  }

  declaredType({ type }: Ast.Variable): SequenceType | undefined {
    return type && checkSequenceType(type, this.names);
  }

  /** The collation that a clause names, or else the default one. */
  collation(uri?: string, position?: SourcePosition): Collation {
    try {
      return resolveCollation(uri ?? this.static.defaultCollation, this.static.baseUri);
    } catch (error) {
      if (!isFailure(error) || uri === undefined) throw error;
      throw new XyliteError('XQST0076', error.message, position);
    }
  }

  /** The local variables that are not shadowed, innermost first. */
  locals(): Variable[] {
    const visible: Variable[] = [];
    for (let binding = this.bindings; binding; binding = binding.outer) {
      if (this.findLocal(binding.variable.name) === binding.variable)
        visible.push(binding.variable);
    }
    return visible;
  }

  findLocal(name: QName): Variable | undefined {
    return this.bindings?.find(name);
  }

  variable({ name: written, position }: Ast.VariableReference): Expr {
    const name = this.names.resolve(written);
    const local = this.findLocal(name);
    if (local) return reference(local, position);
    const { globals } = this.static.scope;
    const global = globals.get(name.expanded);
    if (global && global !== this.surroundings.initializing)
      return { kind: 'global', global, position };
    const visible = [...this.locals(), ...globals.values()]
      .filter((each) => each !== global)
      .map((each) => each.name);
    const advice = didYouMean(
      `$${name}`,
      visible.map((each) => `$${each}`),
    );
    throw new XyliteError('XPST0008', `$${showName(name)} is not declared.${advice}`, position);
  }
}
