/** Paths such as `$person/address/@zip`: the commonest expression, so it gets a loop of its own. */
import { tick } from '../../../errors/watchdog.js';
import { NodeRows, nodesOfRun, nodesOfRuns } from '../../../xdm/node-rows.js';
import { XNode } from '../../../xdm/node.js';
import type { Step } from '../../plan/expr.js';
import type { Compiler, Condition, Evaluator } from '../base/compiler.js';
import { Operand } from '../base/operand.js';
import { PathFollower } from './path-follower.js';
import { PathLink } from './path-link.js';
import { contextRuns } from './steps.js';

interface PlainPath {
  readonly first: Step;
  readonly input: Operand;
  readonly follower: PathFollower;
}

/** The longest plain path that ends in `expr`. */
function plainPathTo(expr: Step, compiler: Compiler): PlainPath | undefined {
  let first = expr;
  let path = PathLink.of(expr, undefined);
  if (!path) return undefined;
  for (let link = PathLink.of(expr.input, path); link; link = PathLink.of(first.input, link)) {
    path = link;
    first = first.input as Step;
  }
  const input = new Operand(first.input, compiler);
  return { first, input, follower: new PathFollower(path, compiler.runtime) };
}

export function compilePlainPath(expr: Step, compiler: Compiler): Evaluator | undefined {
  const plain = plainPathTo(expr, compiler);
  if (!plain) return undefined;
  const { first, input, follower } = plain;
  return (frame) => {
    const contexts = input.get(frame);
    if (contexts instanceof XNode) return follower.from(contexts.table, contexts.pre);
    if (contexts === undefined) return undefined;
    if (contexts instanceof NodeRows) return nodesOfRun(follower.fromAll(contexts));
    return nodesOfRuns(contextRuns(contexts, first).map((run) => follower.fromAll(run)));
  };
}

/** Whether a plain path leads anywhere. */
export function compilePlainPathExists(expr: Step, compiler: Compiler): Condition | undefined {
  const plain = plainPathTo(expr, compiler);
  if (!plain) return undefined;
  const { first, input, follower } = plain;
  const leadsAnywhere = ({ table, rows, start, length }: NodeRows): boolean => {
    tick(length);
    for (let index = start; index < start + length; index++) {
      if (follower.leadsAnywhere(table, rows[index])) return true;
    }
    return false;
  };
  return (frame) => {
    const contexts = input.get(frame);
    if (contexts instanceof XNode) return follower.leadsAnywhere(contexts.table, contexts.pre);
    return contexts !== undefined && contextRuns(contexts, first).some(leadsAnywhere);
  };
}
