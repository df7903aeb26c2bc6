/** Turns each expression of a schema into XQuery's syntax tree, and remembers where it is from. */
import {
  builtin,
  baseUriOf,
  resolveUri,
  stringValueOf,
  XNode,
  type Ast,
  type SourcePosition,
} from '../../../interface/index.js';
import { fromXPath1, typeInXPath1, type Type1 } from '../../common/xpath-1.js';
import { calledName, fill, mapSyntax, parseXPath } from '../../common/xpath-syntax.js';
import { stringLiteral } from '../../common/xpath-syntax.js';
import { CURRENT } from './contexts.js';
import type { Expression, Schema } from './model.js';

export const OWN_NAMESPACE = 'urn:xylite:schematron';
const ADDRESS = `Q{${OWN_NAMESPACE}}address`;

export interface Binding {
  /** What a reference to it becomes. */
  readonly reference: Ast.Expr;
  readonly type: Type1;
}

/** Finds a variable by its name as it is written. */
export type Scope = (name: string) => Binding | undefined;

export const documentHelpers = [
  builtin(`${ADDRESS}($reference as item(), $base as node()?) as xs:string`, (reference, given) => {
    const node = given ?? (reference instanceof XNode ? reference : undefined);
    const base = node && baseUriOf(node);
    const [address] = stringValueOf(reference).trim().split('#');
    return base === undefined ? address : resolveUri(address, base);
  }),
];

export function ownName(local: string, position: SourcePosition): Ast.Name {
  return { prefix: '', uri: OWN_NAMESPACE, local, position };
}

export function ownVariable(local: string, position = { line: 1, column: 1 }): Ast.Expr {
  return { kind: 'variable', name: ownName(local, position), position };
}

export function lexical({ prefix, uri, local }: Ast.Name): string {
  if (uri !== undefined) return `Q{${uri}}${local}`;
  return prefix === '' ? local : `${prefix}:${local}`;
}

export class Translator {
  /** The functions that XSLT has to supply, each as `name#arity`. */
  readonly xsltFunctions = new Set<string>();
  /** The literal arguments of `doc`, `document` and their kin. */
  readonly addresses = new Set<string>();
  /** A position's line is an index in here. */
  readonly #expressions: Expression[] = [];

  /** @param isBuiltIn Whether the engine has a function. */
  constructor(
    private readonly schema: Schema,
    private readonly isBuiltIn: (name: Ast.Name) => boolean,
  ) {}

  expressionAt({ uri, line = -1 }: Partial<SourcePosition>): Expression | undefined {
    return uri === OWN_NAMESPACE ? this.#expressions[line] : undefined;
  }

  parse(expression: Expression): Ast.Expr {
    const line = this.#expressions.push(expression) - 1;
    return parseXPath(expression.text, { uri: OWN_NAMESPACE, line, column: 1 });
  }

  typeOf(parsed: Ast.Expr, scope: Scope): Type1 {
    return typeInXPath1(parsed, (name) => scope(lexical(name))?.type ?? 'other');
  }

  translate(parsed: Ast.Expr, outer: Scope): Ast.Expr {
    const shadowed = shadowedReferences(parsed);
    const scope = (name: Ast.Name): Binding | undefined =>
      shadowed.has(name) ? undefined : outer(lexical(name));
    const expr = this.schema.isXPath1
      ? fromXPath1(parsed, (name) => scope(name)?.type ?? 'other')
      : parsed;
    return mapSyntax(expr, (each) => {
      if (each.kind === 'variable') return scope(each.name)?.reference ?? each;
      if (each.kind === 'call') return this.#call(each);
      const isOfXslt = each.kind === 'function-reference' && this.#isOfXslt(each.name);
      return isOfXslt ? this.#xsltFunction(lexical(each.name), each.arity, each.position) : each;
    });
  }

  #call(call: Ast.FunctionCall): Ast.Expr {
    const [first, second] = call.args as Ast.Expr[];
    const name = calledName(call);
    const address = first?.kind === 'literal' ? first.text : undefined;
    if (address && /^(doc|document|unparsed-text|json-doc)(-|$)/.test(name ?? '')) {
      this.addresses.add(address);
    }
    if (name === 'current' && !first) return fill(CURRENT);
    if (name === 'document' && address === '') return ownVariable('schema');
    if (name === 'document' && first) {
      const template = `(let $Q{${OWN_NAMESPACE}}base := $base[1] return $references ! doc(${ADDRESS}(., $Q{${OWN_NAMESPACE}}base)))/.`;
      return fill(template, { references: first, base: second ?? fill('()') });
    }
    if (name === 'key' && second) {
      const args = call.args.length === 2 ? [first, second, fill('root()')] : call.args;
      return this.#xsltCall({ ...call, args }, name);
    }
    return this.#isOfXslt(call.name) ? this.#xsltCall(call, lexical(call.name)) : call;
  }

  #isOfXslt(name: Ast.Name): boolean {
    return this.schema.declarations.length > 0 && !this.isBuiltIn(name);
  }

  #xsltCall({ args, position }: Ast.FunctionCall, name: string): Ast.Expr {
    const callee = this.#xsltFunction(name, args.length, position);
    return {
      kind: 'dynamic-call',
      callee,
      args,
      position,
      updating: false,
      nondeterministic: false,
    };
  }

  #xsltFunction(name: string, arity: number, position: SourcePosition): Ast.Expr {
    this.xsltFunctions.add(`${name}#${arity}`);
    const key = stringLiteral(`${name}#${arity}`, position);
    return fill('$functions($key)', { key, functions: ownVariable('xslt') });
  }
}

/** The names in the references to variables that the expression binds itself. */
function shadowedReferences(root: Ast.Expr): Set<Ast.Name> {
  const shadowed = new Set<Ast.Name>();
  const shadow = (variable: Ast.Variable | undefined, scope: unknown): void => {
    mapSyntax(scope as Ast.Expr, (expr) => {
      const isBound =
        variable && expr.kind === 'variable' && lexical(expr.name) === lexical(variable.name);
      if (isBound) shadowed.add(expr.name);
      return expr;
    });
  };
  mapSyntax(root, (expr) => {
    if (expr.kind === 'inline-function') {
      for (const parameter of expr.parameters) shadow(parameter, expr.body);
    } else if (expr.kind === 'some' || expr.kind === 'every') {
      const { bindings, condition } = expr;
      bindings.forEach(({ variable }, at) => shadow(variable, [bindings.slice(at + 1), condition]));
    } else if (expr.kind === 'flwor') {
      expr.clauses.forEach((clause, at) => {
        const rest = [expr.clauses.slice(at + 1), expr.result];
        if ('variable' in clause) shadow(clause.variable, rest);
        if (clause.kind === 'for') shadow(clause.at, rest);
      });
    }
    return expr;
  });
  return shadowed;
}
