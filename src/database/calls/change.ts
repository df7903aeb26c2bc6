import type { Operation } from '../../catalog/operations.js';
import { planChanges } from '../changes/plan-changes.js';
import type { Job } from '../scheduling/job.js';
import type { Control } from '../protocol/calls.js';
import type { Workspace } from '../workspace/workspace.js';

/** A job that makes the operations which `decide` gives, and has its result. */
export function changeJob<T>(
  control: Control,
  decide: (workspace: Workspace) => { operations: Operation[]; result: T },
): Job<T> {
  return {
    control,
    writes: () => true,
    plan(workspace) {
      const { operations, result } = decide(workspace);
      return { result, apply: planChanges(workspace, operations) };
    },
  };
}

export function readJob<T>(control: Control, work: (workspace: Workspace) => T): Job<T> {
  return { control, plan: (workspace) => ({ result: work(workspace) }) };
}
