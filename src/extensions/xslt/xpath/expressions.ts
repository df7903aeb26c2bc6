/** XPath in a stylesheet. The engine's checker does the work, and asks here at every node. */
import {
  checkExpr,
  checkInlineFunction,
  checkSequenceType,
  didYouMean,
  isFailure,
  LexicalScope,
  literal,
  NameResolver,
  one,
  parseExpression,
  parseType,
  QName,
  quoted,
  reference,
  Scanner,
  variableOfType,
  XyliteError,
  type Ast,
  type Expr,
  type SequenceType,
  type SourcePosition,
  type Surroundings,
  type Variable,
} from '../../../interface/index.js';
import { Global } from '../model/components.js';
import type { Definition, SheetContext } from '../model/package.js';
import { letExpr, requiredContext } from '../run/operations.js';
import { ORIGINAL, XSLT_NAMESPACE } from '../source/names.js';
import type { SheetElement } from '../source/sheet-element.js';
import { checkSheetCall, checkSheetReference } from './calls.js';
import { checkAsXPath1 } from './compatibility.js';
import { checkWithNamespaceAxis } from './namespace-axis.js';
import { staticContextAt, visibleLocals, withClearedAmbient, type Scope } from './scope.js';

export function scannerAt(text: string, position: SourcePosition): Scanner {
  return new Scanner(text, undefined, true, position);
}

const ONE_TOKEN = /^(?:([$@]?)([A-Za-z][\w.-]*)|'([^']*)'|\.)$/;

/** Half of all expressions and patterns are one token, and the parser is slow until it is warm. */
function oneToken(text: string, position: SourcePosition): Ast.Expr | undefined {
  const match: (string | undefined)[] | null = ONE_TOKEN.exec(text);
  if (!match) return undefined;
  const [, sign, local, string] = match;
  if (string !== undefined) return { kind: 'literal', position, type: 'string', text: string };
  if (local === undefined) return { kind: 'context-item', position };
  const name = { position, prefix: '', local };
  if (sign === '$') return { kind: 'variable', position, name };
  const axis = sign === '@' ? 'attribute' : 'child';
  return {
    kind: 'step',
    position,
    axis,
    test: { kind: 'name-test', position, name },
    predicates: [],
  };
}

export function parseXPath(text: string, position: SourcePosition): Ast.Expr {
  const token = oneToken(text, position);
  if (token) return token;
  const scanner = scannerAt(text, position);
  try {
    const ast = parseExpression(scanner);
    if (scanner.character() === '') return ast;
    throw scanner.expected('an operator or the end of the expression');
  } catch (error) {
    if (isFailure(error)) error.message += ` This is in ${quoted(text)}.`;
    throw error;
  }
}

export function compileXPath(text: string, element: SheetElement, scope: Scope): Expr {
  return checkXPath(parseXPath(text, element.position), element, scope);
}

export function checkXPath(ast: Ast.Expr, element: SheetElement, scope: Scope): Expr {
  const embedding = new Embedding(element, scope);
  return embedding.finish(embedding.check(ast));
}

/** The expression in an attribute that is known to be there. */
export function expressionIn(attribute: string, element: SheetElement, scope: Scope): Expr {
  return compileXPath(element.get(attribute) ?? '', element, scope);
}

export function optionalExpression(
  attribute: string,
  element: SheetElement,
  scope: Scope,
): Expr | undefined {
  return element.has(attribute) ? expressionIn(attribute, element, scope) : undefined;
}

/** The type in the attribute `as`. */
export function declaredTypeOf(element: SheetElement, scope: Scope): SequenceType | undefined {
  const text = element.get('as');
  if (text === undefined) return undefined;
  const scanner = scannerAt(text, element.position);
  const written = parseType(scanner);
  if (scanner.character() !== '') throw scanner.expected('the end of the type');
  return checkSequenceType(written, new NameResolver(staticContextAt(element, scope).namespaces));
}

/** The kinds of syntax that XPath has. The parser also reads XQuery's. */
const XPATH_KINDS: ReadonlySet<string> = new Set(
  `literal variable context-item root sequence or and concat union path simple-map range intersect
  except value-comparison general-comparison node-comparison arithmetic unary instance-of treat cast
  castable step filter lookup call dynamic-call function-reference inline-function map square-array
  curly-array flwor some every if`.split(/\s+/),
);

/** One expression or pattern while it is checked. */
export class Embedding implements Surroundings {
  readonly checkExpr = checkExpr;
  readonly mixUpdates = false;
  readonly context: SheetContext;
  /** Holds the outermost context item, once `current()` has asked for it. */
  #current: Variable | undefined = undefined;

  constructor(
    readonly element: SheetElement,
    public scope: Scope,
    readonly isPattern = false,
    context = staticContextAt(element, scope),
  ) {
    this.context = context;
  }

  check(ast: Ast.Expr, focus = this.scope.focus): Expr {
    return checkExpr(ast, new LexicalScope(this, this.context, one(focus)));
  }

  finish(body: Expr): Expr {
    const variable = this.#current;
    if (!variable) return body;
    const value = requiredContext(this.scope.focus, 'XTDE1360', 'current()', body.position);
    return letExpr([{ kind: 'let', variable, value }], body);
  }

  current(position: SourcePosition): Expr {
    this.#current ??= variableOfType(new QName(XSLT_NAMESPACE, 'current'), one(this.scope.focus));
    return reference(this.#current, position);
  }

  checkEmbedded(ast: Ast.Expr, lexical: LexicalScope): Expr | undefined {
    const { shared } = this.scope.package;
    switch (ast.kind) {
      case 'literal':
      case 'context-item':
        return undefined;
      case 'variable':
        return this.#variable(ast, lexical);
      case 'step':
      case 'path':
      case 'root':
        return checkWithNamespaceAxis(ast, lexical, shared.hasNamespaceAxis);
      case 'call':
        return checkSheetCall(ast, lexical, this);
      case 'function-reference':
        return checkSheetReference(ast, lexical, this);
      case 'inline-function':
        return this.#inlineFunction(ast, lexical);
      case 'arithmetic':
      case 'unary':
      case 'general-comparison':
      case 'range':
        return this.element.isBackwards ? checkAsXPath1(ast, lexical, shared.asXslt1) : undefined;
      default:
        if (XPATH_KINDS.has(ast.kind) && hasOnlyXPathClauses(ast)) return undefined;
        throw new XyliteError(
          'XPST0003',
          'This is XQuery, which XPath does not have.',
          ast.position,
        );
    }
  }

  #variable(
    { name: written, position }: Ast.VariableReference,
    lexical: LexicalScope,
  ): Expr | undefined {
    const name = lexical.names.resolve(written);
    if (lexical.findLocal(name)) return undefined;
    const { expanded } = name;
    const { locals, declaration } = this.scope;
    for (let local = locals; local; local = local.outer) {
      if (local.name === expanded) return reference(local.variable, position);
    }
    const known = declaration.statics?.get(expanded);
    if (known) return literal(known.value, position);

    const original = expanded === ORIGINAL ? originalOf(this.scope, position) : undefined;
    const global = original instanceof Global ? original : this.context.scope.globals.get(expanded);
    if (global && global !== declaration.global) return { kind: 'global', global, position };
    const visible = [...visibleLocals(this.scope), ...this.context.scope.globals.values()];
    const others = visible.filter((each) => each !== global).map((each) => `$${each.name}`);
    const message = `$${name} is not declared.${didYouMean(`$${name}`, others)}`;
    throw new XyliteError('XPST0008', message, position);
  }

  /** A function does not keep the current group, mode and so on. */
  #inlineFunction(ast: Ast.InlineFunction, lexical: LexicalScope): Expr {
    if (ast.annotations.length > 0)
      throw new XyliteError('XPST0003', 'XPath has no annotations.', ast.position);
    const { scope } = this;
    this.scope = withClearedAmbient(scope);
    const closure = checkInlineFunction(ast, lexical);
    this.scope = scope;
    return closure;
  }
}

function hasOnlyXPathClauses(ast: Ast.Expr): boolean {
  if (ast.kind === 'some' || ast.kind === 'every')
    return ast.bindings.every(({ variable }) => !variable.type);
  if (ast.kind !== 'flwor') return true;
  return ast.clauses.every(
    (clause) =>
      clause.kind === ast.clauses[0].kind &&
      (clause.kind === 'let' || (clause.kind === 'for' && !clause.at && !clause.allowingEmpty)) &&
      !clause.variable.type,
  );
}

/** What `xsl:original` stands for, inside an override. */
export function originalOf(
  { declaration }: Scope,
  position: SourcePosition,
): Definition['target'] | undefined {
  if (!declaration.original?.isAbstract) return declaration.original?.target;
  throw new XyliteError('XTSE3075', 'xsl:original cannot refer to what is abstract.', position);
}
