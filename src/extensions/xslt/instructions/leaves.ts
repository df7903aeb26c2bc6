/** The instructions that make nodes without children. */
import {
  ATTRIBUTE,
  collapseWhitespace,
  COMMENT,
  COMMENT_NAME,
  INTEGER,
  isEmptyLiteral,
  isNCName,
  KIND_NAMES,
  literal,
  located,
  names,
  NAMESPACE,
  Operand,
  PROCESSING_INSTRUCTION,
  quoted,
  TEXT,
  trimWhitespace,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
  XyliteError,
  type Compiler,
  type Expr,
  type NameId,
  type NodeKind,
} from '../../../interface/index.js';
import type { Ambient } from '../model/ambient.js';
import {
  emitting,
  ifExpr,
  isOperation,
  mapped,
  nodeType,
  STRING,
  type Emit,
} from '../run/operations.js';
import type { SheetElement } from '../source/sheet-element.js';
import { firstOf } from '../xpath/compatibility.js';
import { inner, type Scope } from '../xpath/scope.js';
import { concatenationExpr, fixedText, joinedExpr, templateIn } from '../xpath/value-templates.js';
import { computedName } from './computed-names.js';
import { selectOrContent, textIn } from './sequence-constructor.js';

/** A text node, of an operand that gives a JavaScript string. */
export function textExpr(text: Expr): Expr {
  return emitting(TEXT_TRAITS, [text], text.position, writeText);
}

const TEXT_TRAITS = { name: 'text', type: nodeType(TEXT) };

function writeText([operand]: readonly Expr[], compiler: Compiler): Emit {
  const fixed = fixedText(operand);
  if (fixed !== undefined) return (_frame, out) => out.text(fixed);
  const textOf = compiler.value(operand);
  return (frame, out) => out.text(textOf(frame) as string);
}

/** Escaping is disabled only for a final result, but XSLT 1.0's processors keep it in variables. */
function textOfInstruction(text: Expr, element: SheetElement, scope: Scope): Expr {
  if (!element.flag('disable-output-escaping')) return textExpr(text);
  const isSticky = scope.package.shared.asXslt1;
  const traits = { ...TEXT_TRAITS, name: 'unescaped text' };
  return emitting(traits, [text, scope.ambient], element.position, (operands, compiler) => {
    const [textOf, ambientOf] = operands.map((operand) => compiler.value(operand));
    return (frame, out) => {
      const value = textOf(frame) as string;
      if ((ambientOf(frame) as Ambient).isTemporary && !isSticky) out.text(value);
      else out.unescapedText(value);
    };
  });
}

export function compileXslText(element: SheetElement, scope: Scope): Expr {
  return textOfInstruction(
    textIn((element.children as string[]).join(''), element, scope),
    element,
    scope,
  );
}

export function compileValueOf(element: SheetElement, scope: Scope): Expr {
  const takesFirst = element.isBackwards && element.has('select') && !element.has('separator');
  const text = simpleContent(element, scope, 'XTSE0870', takesFirst);
  return textOfInstruction(text, element, scope);
}

/** Content that is all text nodes, as the string that they add up to. No node is then made. */
function asText(content: Expr): Expr | undefined {
  if (isOperation(content, 'text')) return content.operands[0];
  if (isEmptyLiteral(content)) return literal('', content.position);
  if (content.kind === 'flwor' && content.clauses.every(({ kind }) => kind === 'let')) {
    const result = asText(content.result);
    return result && { ...content, result };
  }
  if (content.kind === 'if') {
    const [whenTrue, whenFalse] = [asText(content.whenTrue), asText(content.whenFalse)];
    return whenTrue && whenFalse && ifExpr(content.condition, whenTrue, whenFalse);
  }
  if (content.kind !== 'sequence') return undefined;
  const parts = content.operands.map(asText);
  return parts.every((part) => part !== undefined)
    ? concatenationExpr(parts, content.position)
    : undefined;
}

/** The string of an instruction's `select` or content. */
function simpleContent(
  element: SheetElement,
  scope: Scope,
  code: string,
  takesFirst = false,
): Expr {
  const value = selectOrContent(element, inner(scope), code);
  const hasSelect = element.has('select');
  const isAlwaysSpaced =
    element.xsl !== 'value-of' && element.xsl !== 'attribute' && !element.isBackwards;
  const template = templateIn('separator', element, scope, hasSelect || isAlwaysSpaced ? ' ' : '');
  const separator = fixedText(template) ?? template;
  return (
    (hasSelect ? undefined : asText(value)) ??
    joinedExpr(takesFirst ? firstOf(value) : value, separator)
  );
}

/** @param name Gives the id of the name. */
export function leafExpr(
  kind: NodeKind,
  name: Expr,
  text: Expr,
  { position, inherited }: SheetElement,
): Expr {
  return emitting(
    { name: KIND_NAMES[kind], type: nodeType(kind) },
    [name, text],
    position,
    (operands, compiler) => {
      const [nameOf, textOf] = operands.map((operand) => new Operand(operand, compiler));
      return (frame, out) => {
        const id = nameOf.get(frame) as NameId;
        const value = textOf.get(frame) as string;
        try {
          out.node(kind, id, value, inherited.baseUri);
        } catch (error) {
          throw located(error, position);
        }
      };
    },
  );
}

function changedText(text: Expr, change: (text: string) => string): Expr {
  return mapped('text of node', STRING, text, (value) => change(value as string));
}

export function attributeText(name: NameId, text: Expr): Expr {
  const { uri, local } = names.get(name);
  return uri === XML_NAMESPACE && local === 'id' ? changedText(text, collapseWhitespace) : text;
}

export function compileAttribute(element: SheetElement, scope: Scope): Expr {
  const name = computedName(ATTRIBUTE, element, scope);
  const text = simpleContent(element, scope, 'XTSE0840');
  return leafExpr(
    ATTRIBUTE,
    name,
    name.kind === 'literal' ? attributeText(name.value as NameId, text) : text,
    element,
  );
}

export function compileComment(element: SheetElement, scope: Scope): Expr {
  const text = changedText(simpleContent(element, scope, 'XTSE0940'), (value) =>
    value.replace(/-(?=-|$)/g, '- '),
  );
  return leafExpr(COMMENT, literal(COMMENT_NAME, element.position), text, element);
}

export function compileProcessingInstruction(element: SheetElement, scope: Scope): Expr {
  const name = mapped('target', INTEGER, templateIn('name', element, scope), (written) => {
    const target = trimWhitespace(written as string);
    if (isNCName(target) && target.toLowerCase() !== 'xml')
      return names.intern(PROCESSING_INSTRUCTION, target);
    throw new XyliteError('XTDE0890', `${quoted(target)} cannot name a processing instruction.`);
  });
  const text = changedText(simpleContent(element, scope, 'XTSE0880'), (value) =>
    value.replace(/^[ \t\r\n]+/, '').replaceAll('?>', '? >'),
  );
  return leafExpr(PROCESSING_INSTRUCTION, name, text, element);
}

export function compileNamespace(element: SheetElement, scope: Scope): Expr {
  if (!element.has('select') && element.children.length === 0)
    throw element.error('XTSE0910', `${element} needs select or content.`);
  const { position } = element;
  const operands = [templateIn('name', element, scope), simpleContent(element, scope, 'XTSE0910')];
  return emitting(
    { name: 'namespace', type: nodeType(NAMESPACE) },
    operands,
    position,
    (given, compiler) => {
      const [prefixOf, uriOf] = given.map((operand) => compiler.value(operand));
      return (frame, out) => {
        const prefix = trimWhitespace(prefixOf(frame) as string);
        const uri = uriOf(frame) as string;
        try {
          checkNamespaceNode(prefix, uri);
          out.node(NAMESPACE, names.intern(NAMESPACE, prefix), uri);
        } catch (error) {
          throw located(error, position);
        }
      };
    },
  );
}

function checkNamespaceNode(prefix: string, uri: string): void {
  if (prefix === 'xmlns' || (prefix !== '' && !isNCName(prefix)))
    throw new XyliteError('XTDE0920', `${quoted(prefix)} cannot be a prefix.`);
  if (uri === '') throw new XyliteError('XTDE0930', 'The URI of a namespace cannot be empty.');
  if ((prefix === 'xml') !== (uri === XML_NAMESPACE))
    throw new XyliteError(
      'XTDE0925',
      `The prefix xml and ${XML_NAMESPACE} only go with each other.`,
    );
  if (uri === XMLNS_NAMESPACE)
    throw new XyliteError('XTDE0905', `${quoted(uri)} cannot be the URI of a namespace.`);
}
