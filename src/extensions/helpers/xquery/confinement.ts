/** The limits that `xquery:eval` puts on a query. */
import {
  FunctionItem,
  FunctionWrapper,
  isBelow,
  mapNestedItems,
  pendingUpdates,
  PendingUpdates,
  RaisedError,
  recoded,
  unrepeated,
  watched,
  XyliteError,
  type DynamicContext,
  type FunctionSignature,
  type Permission,
  type Sequence,
} from '../../../interface/index.js';

/**
 * Runs `job` with at most `permission`. The functions in its result or its error stay under that
 * limit. They have no other way out: caches, jobs, `update:output` and JavaScript take none.
 */
export function withPermission(
  dynamic: DynamicContext,
  permission: Permission,
  job: () => Sequence,
): Sequence {
  if (!isBelow(permission, dynamic.permission)) return job();
  // Updates of nodes are checked when the outer query ends, by when its own permission is back.
  const outerUpdates = isBelow(permission, 'write') ? dynamic.get(pendingUpdates) : undefined;
  if (outerUpdates) dynamic.set(pendingUpdates, new RefusedUpdates(permission));
  const confined = (value: Sequence): Sequence =>
    mapNestedItems(value, (item) =>
      item instanceof FunctionItem ? new ConfinedFunction(item, dynamic, permission) : item,
    );
  try {
    return confined(dynamic.access.runWith(permission, job));
  } catch (error) {
    if (error instanceof RaisedError) error.value = confined(error.value);
    throw recoded(error, new Map([['basex:permission', 'xquery:permission']]));
  } finally {
    if (outerUpdates) dynamic.set(pendingUpdates, outerUpdates);
  }
}

class RefusedUpdates extends PendingUpdates {
  constructor(private readonly permission: Permission) {
    super();
  }

  override add(): never {
    throw new XyliteError(
      'basex:permission',
      `An update needs the permission 'write', and this query has '${this.permission}'.`,
    );
  }

  override addOperation(): never {
    this.add();
  }

  override addOutput(): never {
    this.add();
  }
}

class ConfinedFunction extends FunctionWrapper {
  constructor(
    target: FunctionItem,
    private readonly dynamic: DynamicContext,
    private readonly permission: Permission,
  ) {
    super(target);
  }

  get signature(): FunctionSignature {
    return this.target.signature;
  }

  call(args: Sequence[]): Sequence {
    return unrepeated(() =>
      withPermission(this.dynamic, this.permission, () => this.target.call(args)),
    );
  }
}

/** Stops `job` after so many seconds, in a way that only the outer query can catch. */
export function withTimeout(seconds: number, job: () => Sequence): Sequence {
  const end = performance.now() + seconds * 1000;
  const expired = Symbol('expired');
  const watchdog = (): void => {
    if (performance.now() > end) throw expired;
  };
  try {
    return watched(watchdog, job);
  } catch (thrown) {
    if (thrown !== expired) throw thrown;
    throw new XyliteError('xquery:timeout', `The query was stopped after ${seconds} seconds.`);
  }
}
