import { XyliteError } from '../../errors/xylite-error.js';
import type { QName } from '../../xdm/atomic/atomic.js';
import { FN_NAMESPACE } from '../../xdm/namespace-uris.js';
import { ANY_ITEM, ANY_SEQUENCE, one, type SequenceType } from '../../xdm/sequence-type.js';
import { coerced, literal } from '../plan/build.js';
import type {
  CheckedModule,
  ContextDeclaration,
  GlobalVariable,
  UserFunction,
} from '../plan/declarations.js';
import { ANY_EFFECT } from '../plan/dependencies.js';
import type { Expr } from '../plan/expr.js';
import type { QueryOptions } from '../plan/query-options.js';
import { showName } from '../plan/show-name.js';
import type { StaticContext } from '../plan/static-context.js';
import { typeOf } from '../plan/static-type.js';
import type * as Ast from '../syntax/ast.js';
import { rulesOf } from './added-rules.js';
import { checkAnnotations, RESERVED_NAMESPACES } from './annotations.js';
import { checkParameters } from './calls.js';
import { checkExpr } from './expressions.js';
import { LexicalScope } from './lexical-scope.js';
import { NameResolver } from './names.js';
import { checkDeclaredType, checkItemType, checkSequenceType } from './types.js';
import { checkUpdatePlacement, requireSimple, requireUpdating } from './updating.js';

/** Checks one module in two rounds: first what it declares, then, when all are linked, the bodies. */
export class ModuleChecker {
  readonly checked: CheckedModule;
  readonly names: NameResolver;
  #declarations: readonly Ast.Declaration[] = [];
  #mixUpdates = false;
  readonly #functions = new Map<Ast.Declaration, UserFunction>();
  readonly #globals = new Map<Ast.Declaration, GlobalVariable>();

  constructor(
    readonly ast: Ast.Module,
    uri: string | undefined,
    context: StaticContext,
    private readonly options: QueryOptions,
  ) {
    const { namespace, prefix } =
      ast.kind === 'library-module' ? ast : { namespace: undefined, prefix: undefined };
    const { documentation } = ast;
    this.checked = {
      namespace,
      prefix,
      uri,
      documentation,
      static: context,
      functions: [],
      globals: [],
    };
    this.names = new NameResolver(context.namespaces, context);
  }

  /** Only once its imports are loaded, as a signature may name their types. */
  declare(): void {
    const constructors = rulesOf(this.ast)?.constructorsOf(this.checked) ?? [];
    this.#declarations = [...this.ast.declarations, ...constructors];
    for (const each of this.#declarations) {
      if (each.kind === 'function-declaration') this.#declareFunction(each);
      else if (each.kind === 'variable-declaration') this.#declareGlobal(each);
    }
  }

  checkDeclarations(context: ContextDeclaration, mixUpdates: boolean): void {
    this.#mixUpdates = mixUpdates;
    for (const each of this.#declarations) {
      const declaredFunction = this.#functions.get(each);
      const global = this.#globals.get(each);
      if (each.kind === 'context-item-declaration') {
        this.#checkContextItem(each, context, mixUpdates);
      } else if (each.kind === 'function-declaration' && declaredFunction && each.body) {
        this.#checkFunction(declaredFunction, each.body, mixUpdates);
      } else if (each.kind === 'variable-declaration' && global && each.value) {
        const value = this.#checkInitializer(each.value, mixUpdates, global);
        global.value = coerced('require', value, global.declaredType, `$${global.name}`);
        if (!global.external) global.type = typeOf(global.value);
      }
    }
  }

  checkBody(ast: Ast.Expr, mixUpdates: boolean, initializing?: GlobalVariable): Expr {
    // As in BaseX, the context of a query may be many documents.
    const { strict, version } = this.checked.static;
    const focusType = strict && !version ? one(ANY_ITEM) : ANY_SEQUENCE;
    const surroundings = {
      checkExpr,
      mixUpdates,
      initializing,
      checkPragma: this.options.checkOption,
    };
    const body = new LexicalScope(surroundings, this.checked.static, focusType).check(ast);
    if (!mixUpdates) checkUpdatePlacement(body);
    return body;
  }

  #checkInitializer(ast: Ast.Expr, mixUpdates: boolean, global?: GlobalVariable): Expr {
    const value = this.checkBody(ast, mixUpdates, global);
    requireSimple(value);
    return value;
  }

  #checkFunction(declared: UserFunction, ast: Ast.Expr, mixUpdates: boolean): void {
    const surroundings = { checkExpr, mixUpdates, checkPragma: this.options.checkOption };
    // So that a default which no call needs is checked too.
    for (const check of declared.defaults ?? []) check(ANY_SEQUENCE);
    const body = new LexicalScope(surroundings, this.checked.static)
      .withVariables(...declared.parameters)
      .check(ast);
    if (!mixUpdates) {
      checkUpdatePlacement(body);
      if (declared.updating) requireUpdating(body, 'The body of an updating function');
      else requireSimple(body);
    }
    declared.body = coerced(
      'convert',
      body,
      declared.signature.result,
      `The result of ${showName(declared.name)}`,
    );
    declared.resultType = typeOf(declared.body);
  }

  #checkContextItem(
    ast: Ast.ContextItemDeclaration,
    context: ContextDeclaration,
    mixUpdates: boolean,
  ): void {
    if (ast.type) context.types.push(one(checkItemType(ast.type, this.names)));
    const valueType = ast.valueType && checkSequenceType(ast.valueType, this.names);
    if (valueType) context.types.push(valueType);
    if (this.ast.kind === 'main-module') {
      const value = ast.value && this.#checkInitializer(ast.value, mixUpdates);
      context.external = ast.external;
      context.value = value && coerced('convert', value, valueType, 'The context value');
      context.isSequence = valueType !== undefined;
    }
  }

  #declareFunction(ast: Ast.FunctionDeclaration): void {
    const { position, documentation } = ast;
    const { scope, defaultFunctionNamespace, strict, version } = this.checked.static;
    // XQuery 4.0 puts a function without a prefix in no namespace.
    const isUnqualified = version && defaultFunctionNamespace === FN_NAMESPACE;
    const name = this.names.resolve(ast.name, isUnqualified ? '' : defaultFunctionNamespace);
    if (name.uri === '' && !version) {
      throw new XyliteError(
        'XQST0060',
        `The function ${name} needs a namespace: name it local:${name.local}.`,
        position,
      );
    }
    if (RESERVED_NAMESPACES.includes(name.uri)) {
      throw new XyliteError(
        'XQST0045',
        `The namespace of ${name} is reserved: name the function local:${name.local}.`,
        position,
      );
    }
    const annotations = checkAnnotations(ast.annotations, 'function', this.names);
    if (!(version && annotations.isPrivate && name.uri === ''))
      this.#requireModuleNamespace(name, ast);
    const parameters = checkParameters(ast.parameters, this.names);
    const result = checkDeclaredType(ast.resultType, this.names);
    if (annotations.updating && ast.resultType && (strict || result.max > 0)) {
      throw new XyliteError(
        'XUST0028',
        'An updating function cannot declare a result type.',
        position,
      );
    }
    if (!ast.body) {
      if (scope.library.find(name, parameters.length)) return;
      throw new XyliteError(
        'XPST0017',
        `The external function ${name}#${parameters.length} is not available.`,
        position,
      );
    }
    const declared: UserFunction = {
      name,
      ...annotations,
      parameters,
      defaults: this.#defaultsOf(ast.parameters),
      signature: { parameters: parameters.map(({ type }) => type), result },
      body: literal(undefined, position),
      resultType: result,
      effects: ANY_EFFECT,
      position,
      documentation,
    };
    scope.addFunction(declared);
    this.checked.functions.push(declared);
    this.#functions.set(ast, declared);
  }

  #defaultsOf(parameters: readonly Ast.Variable[]): UserFunction['defaults'] {
    const first = parameters.findIndex(({ initial }) => initial);
    if (first < 0) return undefined;
    return parameters.slice(first).map(({ initial, position }) => {
      if (!initial) {
        const message = 'After a parameter with a default, all need one.';
        throw new XyliteError('XQST0148', message, position);
      }
      return (focusType: SequenceType) => {
        const checkPragma = this.options.checkOption;
        const surroundings = { checkExpr, mixUpdates: this.#mixUpdates, checkPragma };
        return new LexicalScope(surroundings, this.checked.static, focusType).check(initial);
      };
    });
  }

  #declareGlobal(ast: Ast.VariableDeclaration): void {
    const { position, documentation, external } = ast;
    const name = this.names.resolve(ast.variable.name);
    const { annotations, isPrivate } = checkAnnotations(ast.annotations, 'variable', this.names);
    if (!(this.ast.version && isPrivate && name.uri === ''))
      this.#requireModuleNamespace(name, ast);
    const declaredType = ast.variable.type && checkSequenceType(ast.variable.type, this.names);
    const type = declaredType ?? ANY_SEQUENCE;
    const global = {
      name,
      annotations,
      isPrivate,
      declaredType,
      type,
      external,
      position,
      documentation,
    };
    this.checked.static.scope.addGlobal(global);
    this.checked.globals.push(global);
    this.#globals.set(ast, global);
  }

  #requireModuleNamespace(name: QName, { position }: Ast.Positioned): void {
    const { namespace, prefix } = this.checked;
    if (namespace === undefined || name.uri === namespace) return;
    const message = `${name} is not in the module's namespace: name it ${prefix}:${name.local}.`;
    throw new XyliteError('XQST0048', message, position);
  }
}
