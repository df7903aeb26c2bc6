/**
 * Removing a whole table normally folds the log, which takes room. Where there is none, the removal
 * is appended instead, and its log record names the snapshots that were deleted with it.
 */
import type { Segment } from './segment.js';
import type { Step, TimedStep } from './steps.js';

export function isRemoval(step: Step): boolean {
  if (step.type === 'segments') return step.added.length === 0;
  return step.type === 'edit' ? step.removed !== undefined : step.type === 'remove-files';
}

/** The snapshot of a removed segment, if the log can be replayed without it. */
export function needlessSnapshot({ record, needsRowsForReplay }: Segment): number[] {
  return record === undefined || needsRowsForReplay ? [] : [record];
}

/** The step as it applies to the empty table that stands in for a deleted snapshot. */
export function withoutRows(step: Extract<TimedStep, { type: 'edit' }>): TimedStep {
  return { ...step, edit: { ...step.edit, steps: [] } };
}
