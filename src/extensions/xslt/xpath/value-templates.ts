/** Text with expressions in braces, and XSLT's rules for making a string of any value. */
import {
  atomize,
  isAtomic,
  itemAt,
  lengthOf,
  literal,
  located,
  Operand,
  parseExpression,
  quoted,
  stringOf,
  TEXT,
  XNode,
  type Ast,
  type Compiler,
  type Evaluator,
  type Expr,
  type Scanner,
  type Sequence,
  type SourcePosition,
  type XyliteError,
} from '../../../interface/index.js';
import { computed, custom, STRING } from '../run/operations.js';
import type { SheetElement } from '../source/sheet-element.js';
import { firstOf } from './compatibility.js';
import { checkXPath, scannerAt } from './expressions.js';
import type { Scope } from './scope.js';

/** Adjacent text nodes merge, and a separator stands between all other values. */
export function simpleContentOf(value: Sequence, separator: string): string {
  if (typeof value === 'string') return value;
  if (value instanceof XNode) return value.stringValue();
  if (isAtomic(value)) return stringOf(value);

  const parts: string[] = [];
  let afterText = false;
  for (let index = 0, length = lengthOf(value); index < length; index++) {
    const item = itemAt(value, index);
    const text = item instanceof XNode && item.kind === TEXT ? item.stringValue() : undefined;
    if (text === '') continue;
    if (text === undefined) for (const atomic of atomize(item)) parts.push(stringOf(atomic));
    else if (afterText) parts[parts.length - 1] += text;
    else parts.push(text);
    afterText = text !== undefined;
  }
  return parts.join(separator);
}

/** Gives a JavaScript string. */
export function joinedExpr(operand: Expr, separator: Expr | string): Expr {
  if (operand.kind === 'literal' && typeof operand.value === 'string') return operand;
  const { position } = operand;
  if (typeof separator !== 'string') {
    return computed(
      { name: 'join', type: STRING },
      [operand, separator],
      position,
      ([value, between]) => simpleContentOf(value, between as string),
    );
  }
  const value = ([given]: readonly Expr[], compiler: Compiler): Evaluator => {
    const input = new Operand(given, compiler);
    return (frame) => {
      const items = input.get(frame);
      if (typeof items === 'string') return items;
      if (items instanceof XNode) return items.stringValue();
      try {
        return items === undefined ? '' : simpleContentOf(items, separator);
      } catch (error) {
        throw located(error, position);
      }
    };
  };
  return custom({ name: 'join', type: STRING, value }, [operand], position);
}

/** Of operands that give JavaScript strings. */
export function concatenationExpr(parts: readonly Expr[], position: SourcePosition): Expr {
  if (parts.length <= 1) return parts.at(0) ?? literal('', position);
  const value = (operands: readonly Expr[], compiler: Compiler): Evaluator => {
    const strings = operands.map((operand) => new Operand(operand, compiler));
    return (frame) => {
      let text = '';
      for (let index = 0; index < strings.length; index++)
        text += strings[index].get(frame) as string;
      return text;
    };
  };
  return custom({ name: 'concatenation', type: STRING, value }, parts, position);
}

/** Gives a JavaScript string. */
export function compileValueTemplate(text: string, element: SheetElement, scope: Scope): Expr {
  const { position } = element;
  const parts: Expr[] = [];
  let fixed = '';
  const endFixedPart = (): void => {
    if (fixed !== '') parts.push(literal(fixed, position));
    fixed = '';
  };
  if (!text.includes('{') && !text.includes('}')) return literal(text, position);

  const scanner = scannerAt(text, position);
  while (scanner.offset < text.length) {
    const character = text[scanner.offset++];
    if ((character !== '{' && character !== '}') || scanner.rawAccept(character)) {
      fixed += character;
    } else if (character === '}') {
      throw element.error(
        'XTSE0370',
        `In ${quoted(text)}, a '}' outside an expression must be doubled.`,
      );
    } else {
      const ast = parseEnclosedPart(scanner, element);
      if (!ast) continue;
      endFixedPart();
      const value = checkXPath(ast, element, scope);
      parts.push(joinedExpr(element.isBackwards ? firstOf(value) : value, ' '));
    }
  }
  endFixedPart();
  return concatenationExpr(parts, position);
}

function parseEnclosedPart(scanner: Scanner, element: SheetElement): Ast.Expr | undefined {
  const unclosed = (): XyliteError =>
    element.error(
      'XTSE0350',
      `In ${quoted(scanner.text)}, a '{' is not closed. For the character, write '{{'.`,
    );
  if (!scanner.text.includes('}', scanner.offset)) throw unclosed();
  if (scanner.accept('}')) return undefined;
  const ast = parseExpression(scanner);
  if (scanner.character() === '') throw unclosed();
  scanner.expect('}');
  return ast;
}

/** The value template in an attribute; without the attribute, `byDefault`. */
export function templateIn(
  attribute: string,
  element: SheetElement,
  scope: Scope,
  byDefault?: string,
): Expr {
  const text = element.get(attribute);
  return text === undefined
    ? literal(byDefault, element.position)
    : compileValueTemplate(text, element, scope);
}

/** The string of a value template that has no expression in it. */
export function fixedText(expr: Expr): string | undefined {
  return expr.kind === 'literal' && typeof expr.value === 'string' ? expr.value : undefined;
}
