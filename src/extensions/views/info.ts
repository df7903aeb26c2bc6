import {
  INDEX_OPTIONS,
  type Database,
  type DatabaseProperties,
  type IndexKind,
  type PlanStep,
  type QueryInfo,
} from '../../interface/index.js';
import type { Evaluation, Scene } from '../results/extension.js';

const MAX_PLAN_STEPS = 250;
const MAX_LISTED = 100;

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
