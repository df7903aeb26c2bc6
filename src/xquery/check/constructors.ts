import { XyliteError } from '../../errors/xylite-error.js';
import {
  ATTRIBUTE,
  COMMENT,
  NAMESPACE,
  PROCESSING_INSTRUCTION,
  TEXT,
  type NodeKind,
} from '../../table/kinds.js';
import { literal } from '../plan/build.js';
import type { ElementConstructor, Expr } from '../plan/expr.js';
import type * as Ast from '../syntax/ast.js';
import type { LexicalScope } from './lexical-scope.js';

export function checkConstructor(ast: Ast.NodeConstructor, scope: LexicalScope): Expr {
  const { position } = ast;
  const leaf = (nodeKind: NodeKind, name: Expr | undefined, content: Expr): Expr => ({
    kind: 'leaf',
    nodeKind,
    name,
    content: [content],
    static: scope.static,
    position,
  });
  switch (ast.kind) {
    case 'direct-element':
      return checkDirectElement(ast, scope, false);
    case 'direct-comment':
      return leaf(COMMENT, undefined, literal(ast.text, position));
    case 'direct-instruction':
      return leaf(
        PROCESSING_INSTRUCTION,
        literal(ast.target, position),
        literal(ast.text, position),
      );
    case 'computed-element':
      return element(checkName(ast, scope), [scope.check(ast.content)], scope, ast, false);
    case 'computed-attribute':
      return leaf(ATTRIBUTE, checkName(ast, scope), scope.check(ast.content));
    case 'computed-instruction':
      return leaf(PROCESSING_INSTRUCTION, checkName(ast, scope), scope.check(ast.content));
    case 'computed-namespace':
      return leaf(NAMESPACE, checkName(ast, scope), scope.check(ast.content));
    case 'computed-text':
      return leaf(TEXT, undefined, scope.check(ast.content));
    case 'computed-comment':
      return leaf(COMMENT, undefined, scope.check(ast.content));
    case 'computed-document':
      return {
        kind: 'document',
        content: scope.check(ast.content),
        static: scope.static,
        position,
      };
  }
}

function checkName(
  { kind, name, computedName, position }: Ast.NamedConstructor,
  scope: LexicalScope,
): Expr {
  if (computedName) return scope.check(computedName);
  if (!name) return literal(undefined, position);
  if (kind === 'computed-element') return literal(scope.names.resolveElement(name), position);
  return literal(kind === 'computed-attribute' ? scope.names.resolve(name) : name.local, position);
}

function element(
  name: Expr,
  content: readonly Expr[],
  scope: LexicalScope,
  { position }: Ast.Positioned,
  nested: boolean,
): ElementConstructor {
  const namespaces = [...scope.constructorNamespaces].map(([prefix, uri]) => ({ prefix, uri }));
  return { kind: 'element', name, namespaces, content, nested, static: scope.static, position };
}

function checkDirectElement(ast: Ast.DirectElement, outer: LexicalScope, nested: boolean): Expr {
  const scope = ast.namespaces.length === 0 ? outer : withNamespaces(outer, ast.namespaces);
  const defaultUri = scope.constructorNamespaces.get('') ?? scope.static.namespaces.get('');
  const name = literal(scope.names.resolve(ast.name, defaultUri), ast.position);
  const content = checkAttributes(ast.attributes, scope);
  for (const part of ast.content) {
    if (part.kind === 'direct-text') {
      if (!part.boundary || scope.static.preserveBoundarySpace)
        content.push(literal(part.text, part.position));
    } else if (part.kind === 'direct-element' && !part.enclosed) {
      content.push(checkDirectElement(part, scope, true));
    } else {
      content.push(scope.check(part));
    }
  }
  return element(name, content, scope, ast, nested);
}

function withNamespaces(
  scope: LexicalScope,
  bindings: readonly Ast.NamespaceBinding[],
): LexicalScope {
  const namespaces = new Map(scope.static.namespaces);
  const declared = new Map(scope.constructorNamespaces);
  let { anyNamespace } = scope.static;
  for (const { prefix, uri } of bindings) {
    declared.set(prefix, uri);
    if (prefix === '' && scope.static.fixedNamespace) continue;
    anyNamespace &&= prefix !== '';
    if (uri === '') namespaces.delete(prefix);
    else namespaces.set(prefix, uri);
  }
  return scope.withStatic({ namespaces, anyNamespace }, declared);
}

function checkAttributes(attributes: readonly Ast.DirectAttribute[], scope: LexicalScope): Expr[] {
  const seen = new Set<string>();
  return attributes.map(({ name: written, parts, position }) => {
    const name = scope.names.resolve(written);
    if (seen.has(name.expanded)) {
      throw new XyliteError('XQST0040', `The attribute ${name} is given twice.`, position);
    }
    seen.add(name.expanded);
    return {
      kind: 'leaf',
      nodeKind: ATTRIBUTE,
      name: literal(name, position),
      content: parts.map((part) =>
        typeof part === 'string' ? literal(part, position) : scope.check(part),
      ),
      static: scope.static,
      position,
    };
  });
}
