import {
  INDEX_OPTIONS,
  names,
  type Completions,
  type Database,
  type DatabaseProperties,
  type Host,
  type IndexKind,
  type NameId,
  type PlanStep,
  type QueryInfo,
} from '../../interface/index.js';
import { stepOf } from './describe.js';
import type { Evaluation } from './kept-result.js';
import type { Scene } from './scene.js';
import { commandName } from '../commands/extension.js';

const MAX_PLAN_STEPS = 250;
const MAX_LISTED = 100;
const MAX_NAMES = 2000;

export function queryInfo({ text, compiled }: NonNullable<Evaluation['query']>): QueryInfo {
  const { before, after, rules, indexes, times } = compiled.explain();
  return {
    query: text,
    times: { ...times, run: times.run ?? 0 },
    rewrites: rules.slice(0, MAX_LISTED).map(({ name, line }) => ({ name, line })),
    indexes: indexes.slice(0, MAX_LISTED),
    written: shortened(before, { left: MAX_PLAN_STEPS }),
    optimized: shortened(after, { left: MAX_PLAN_STEPS }),
  };
}

function shortened(step: PlanStep, budget: { left: number }): PlanStep {
  const children: PlanStep[] = [];
  for (const child of step.children) {
    const isCut = budget.left-- <= 0;
    children.push(isCut ? { label: '…', children: [] } : shortened(child, budget));
    if (isCut) break;
  }
  return { label: step.label.slice(0, 120), children };
}

export function completionsOf(
  { library, commands }: Host['extensions'],
  { allRecords }: Scene,
): Completions {
  const steps = (ids: NameId[]): string[] =>
    [...new Set(ids.map((id) => stepOf(names.get(id))))].slice(0, MAX_NAMES);
  return {
    // An exclamation mark in a signature is a note to the compiler.
    functions: library.builtins.map(({ signature }) => signature.replaceAll('!', '')),
    commands: [...new Set(commands.map(commandName))],
    elements: steps(allRecords.elementNames),
    attributes: steps(allRecords.attributeNames),
  };
}

export function propertiesOf(
  database: Database | undefined,
  { forest }: Scene,
): DatabaseProperties {
  const kinds = Object.keys(INDEX_OPTIONS) as IndexKind[];
  return {
    documents: forest.roots.length,
    nodes: forest.length,
    created: new Date(database?.settings.created ?? 0),
    indexes: kinds.map((kind) => ({ kind, dropped: database?.droppedIndexes.has(kind) ?? false })),
  };
}
