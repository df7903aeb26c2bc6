/**
 * Gives an expression the meaning that it has in XPath 1.0, by writing out the conversions that
 * are implicit there. Every type of 1.0 is known statically. What is of a later version stays.
 */
import { builtin, toShortestDecimal, XsDouble, type Ast } from '../../interface/index.js';
import { calledName, fill, mapSyntax } from './xpath-syntax.js';

export type Type1 = 'nodes' | 'string' | 'number' | 'boolean' | 'other';
export type VariableTypes = (name: Ast.Name) => Type1;

/** `first` is the first of a set of nodes. The last parameter stands for all that follow. */
type Parameter = Type1 | 'first' | 'numbers' | 'strings';
type Signature = readonly [result: Type1, ...parameters: Parameter[]];

const group = (names: string, ...signature: Signature): [string, Signature][] =>
  names.split(' ').map((name) => [name, signature]);

const XPATH_SIGNATURES = [
  ...group('last position count', 'number', 'other'),
  ...group('id', 'nodes', 'strings'),
  ...group('name local-name namespace-uri', 'string', 'first'),
  ...group('string concat substring-before substring-after', 'string', 'string'),
  ...group('normalize-space translate', 'string', 'string'),
  ...group('substring', 'string', 'string', 'number'),
  ...group('starts-with contains lang', 'boolean', 'string'),
  ...group('string-length', 'number', 'string'),
  ...group('boolean not true false', 'boolean', 'other'),
  ...group('number floor ceiling round', 'number', 'number'),
  ...group('sum', 'number', 'numbers'),
];

const SIGNATURES = new Map([
  ...XPATH_SIGNATURES,
  ...group('current document', 'nodes', 'other'),
  ...group('key', 'nodes', 'string', 'strings', 'other'),
  ...group('generate-id', 'string', 'first'),
  ...group('format-number', 'string', 'number', 'string'),
]);

export const XPATH_1_FUNCTIONS = XPATH_SIGNATURES.map(([name]) => name);

const NUMBER_TEXT = 'Q{urn:xylite:xpath-1}number-text';

/** What the result of `fromXPath1` calls. */
export const xpath1Helpers = [
  builtin(`${NUMBER_TEXT}($number as xs:double) as xs:string`, (number) =>
    String(Number.isFinite(number) ? toShortestDecimal(new XsDouble(number)) : number),
  ),
];

export function typeInXPath1(expr: Ast.Expr, variables: VariableTypes): Type1 {
  switch (expr.kind) {
    case 'literal':
      return expr.type === 'string' ? 'string' : 'number';
    case 'variable':
      return variables(expr.name);
    case 'root':
    case 'step':
    case 'union':
    case 'context-item':
      return 'nodes';
    case 'path':
      return typeInXPath1(expr.right, variables) === 'nodes' ? 'nodes' : 'other';
    case 'filter':
      return typeInXPath1(expr.base, variables) === 'nodes' ? 'nodes' : 'other';
    case 'or':
    case 'and':
    case 'general-comparison':
      return 'boolean';
    case 'unary':
      return 'number';
    case 'arithmetic': {
      const operands = [expr.first, ...expr.operations.map(({ operand }) => operand)];
      return operands.some((each) => typeInXPath1(each, variables) === 'other')
        ? 'other'
        : 'number';
    }
    default:
      return SIGNATURES.get(calledName(expr) ?? '')?.[0] ?? 'other';
  }
}

export function fromXPath1(root: Ast.Expr, variables: VariableTypes): Ast.Expr {
  const convert = (value: Ast.Expr, wanted: Parameter): Ast.Expr => {
    const template = conversion(typeInXPath1(value, variables), wanted);
    return template ? fill(template, { value }) : value;
  };
  return mapSyntax(root, (expr) => {
    switch (expr.kind) {
      case 'unary':
        return { ...expr, operand: convert(expr.operand, 'number') };
      case 'arithmetic': {
        const operations = expr.operations.map((each) => ({
          ...each,
          operand: convert(each.operand, 'number'),
        }));
        return { ...expr, first: convert(expr.first, 'number'), operations };
      }
      case 'general-comparison': {
        const types = [expr.left, expr.right].map((side) => typeInXPath1(side, variables));
        const wanted = comparedAs(expr.operator, types);
        return { ...expr, left: convert(expr.left, wanted), right: convert(expr.right, wanted) };
      }
      case 'call': {
        const [, ...parameters] = SIGNATURES.get(calledName(expr) ?? '') ?? [];
        const args = expr.args.map((each, index) =>
          each.kind === 'placeholder'
            ? each
            : convert(each, parameters[index] ?? parameters.at(-1)),
        );
        return { ...expr, args };
      }
      default:
        return expr;
    }
  });
}

function comparedAs(operator: Ast.ValueComparator, types: readonly Type1[]): Parameter {
  if (types.includes('other')) return 'other';
  const isEquality = operator === 'eq' || operator === 'ne';
  if (types.includes('boolean') && (isEquality || types.includes('nodes'))) return 'boolean';
  return isEquality && !types.includes('number') ? 'other' : 'numbers';
}

function conversion(type: Type1, wanted: Parameter | undefined): string | undefined {
  if (type === 'other') return undefined;
  if (type === 'nodes' && wanted === 'first') return '$value[1]';
  if (type === 'nodes' && wanted === 'numbers') return '$value ! number(.)';
  if (type === 'nodes' && wanted === 'strings') return '$value ! string(.)';
  // An integer is converted too, as it may be divided by zero.
  if (wanted === 'number') return type === 'nodes' ? 'number($value[1])' : 'number($value)';
  if (wanted === 'numbers') return type === 'number' ? undefined : 'number($value)';
  if (wanted === 'boolean') return type === wanted ? undefined : 'boolean($value)';
  if ((wanted !== 'string' && wanted !== 'strings') || type === 'string') return undefined;
  return type === 'number' ? `string(${NUMBER_TEXT}($value))` : 'string($value[1])';
}
