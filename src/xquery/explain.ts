/** A plan as plain data, text, XML and DOT. */
import { KIND_NAMES } from '../table/kinds.js';
import { describeValue, isAtomic } from '../xdm/atomize.js';
import { nodeTestToString } from '../xdm/node-test.js';
import { typeToString } from '../xdm/type-match.js';
import type { AppliedRule } from './optimize/optimize.js';
import { variablesOf, type Clause } from './plan/clause.js';
import { bodyToRun, type Program } from './plan/declarations.js';
import type { Expr } from './plan/expr.js';
import { forEachInClause, forEachOperand } from './plan/operands.js';

export interface PlanNode {
  readonly label: string;
  readonly children: readonly PlanNode[];
}

interface Findings {
  /** The plan as it is written, and as it runs. */
  readonly before: PlanNode;
  readonly after: PlanNode;
  readonly rules: readonly AppliedRule[];
  readonly indexes: readonly string[];
  /** Milliseconds for each stage. */
  readonly times: { parse: number; check: number; optimize: number; run?: number };
}

export interface Explanation extends Findings {
  /** The optimized plan in three notations. */
  readonly text: string;
  readonly xml: string;
  readonly dot: string;
}

export function explanationOf(findings: Findings): Explanation {
  const { after } = findings;
  return { ...findings, text: toText(after, ''), xml: toXml(after, ''), dot: toDot(after) };
}

export function describeProgram({ modules, body }: Program): PlanNode {
  const declarations = modules.flatMap(({ functions, globals }) => [
    ...globals.map(({ name, value }) => ({
      label: `declare variable $${name}`,
      children: value ? [describe(value)] : [],
    })),
    ...functions.map((each) => ({
      label: `declare function ${each.name}#${each.parameters.length}`,
      children: [describe(bodyToRun(each))],
    })),
  ]);
  return { label: 'query', children: [...declarations, describe(body)] };
}

function describe(expr: Expr): PlanNode {
  if (expr.kind === 'flwor') {
    return {
      label: 'flwor',
      children: [
        ...expr.clauses.map(describeClause),
        { label: 'return', children: [describe(expr.result)] },
      ],
    };
  }
  const children: PlanNode[] = [];
  forEachOperand(expr, (operand) => children.push(describe(operand)));
  const detail = detailOf(expr);
  return { label: detail === '' ? expr.kind : `${expr.kind} ${detail}`, children };
}

function describeClause(clause: Clause): PlanNode {
  const children: PlanNode[] = [];
  const note = (operand: Expr): void => {
    children.push(describe(operand));
  };
  forEachInClause(clause, note);
  const limit =
    clause.kind === 'order-by' && clause.limit !== undefined ? [`(first ${clause.limit})`] : [];
  return {
    label: [clause.kind, ...variablesOf(clause).map(({ name }) => `$${name}`), ...limit].join(' '),
    children,
  };
}

function detailOf(expr: Expr): string {
  switch (expr.kind) {
    case 'literal':
      if (typeof expr.value === 'string') return JSON.stringify(expr.value);
      return isAtomic(expr.value) ? String(expr.value) : `(${describeValue(expr.value)})`;
    case 'variable':
    case 'some':
    case 'every':
      return `$${expr.variable.name}`;
    case 'global':
      return `$${expr.global.name}`;
    case 'arithmetic':
      return expr.operations.map(({ operator }) => operator).join(' ');
    case 'value-comparison':
    case 'general-comparison':
    case 'node-comparison':
      return expr.operator;
    case 'keyed-filter':
      return expr.comparison.operator;
    case 'instance-of':
    case 'treat':
    case 'convert':
    case 'require':
      return typeToString(expr.type);
    case 'cast':
    case 'castable':
      return String(expr.type);
    case 'step':
      return `${expr.axis}::${nodeTestToString(expr.test)}`;
    case 'builtin-call':
    case 'user-call':
    case 'inlined-call':
      return String(expr.callee.name);
    case 'closure':
      return `(${expr.parameters.map(({ name }) => `$${name}`).join(', ')})`;
    case 'leaf':
      return KIND_NAMES[expr.nodeKind];
    case 'update':
      return expr.operation;
    default:
      return '';
  }
}

function toText({ label, children }: PlanNode, indent: string): string {
  return [indent + label, ...children.map((child) => toText(child, `${indent}  `))].join('\n');
}

function toXml({ label, children }: PlanNode, indent: string): string {
  const [name, ...detail] = label.split(' ');
  const escaped = detail
    .join(' ')
    .replace(/[&<"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
  const tag = escaped === '' ? name : `${name} detail="${escaped}"`;
  if (children.length === 0) return `${indent}<${tag}/>`;
  return [
    `${indent}<${tag}>`,
    ...children.map((child) => toXml(child, `${indent}  `)),
    `${indent}</${name}>`,
  ].join('\n');
}

function toDot(root: PlanNode): string {
  const lines: string[] = [];
  let count = 0;
  const add = ({ label, children }: PlanNode): string => {
    const id = `n${count++}`;
    lines.push(`  ${id} [label=${JSON.stringify(label)}];`);
    for (const child of children) lines.push(`  ${id} -> ${add(child)};`);
    return id;
  };
  add(root);
  return ['digraph plan {', '  node [shape=box];', ...lines, '}'].join('\n');
}
