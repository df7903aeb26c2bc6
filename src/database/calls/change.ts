import type { Operation } from '../../functions/db/operations.js';
import { planChanges } from '../changes/plan-changes.js';
import type { Job } from '../job.js';
import type { Control } from '../protocol.js';
import type { Workspace } from '../workspace.js';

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
