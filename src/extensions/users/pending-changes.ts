/** Changes to users wait for the end of the query, like other updates. */
import { pendingUpdates, XyliteError, type Call } from '../../interface/index.js';

/** In the order in which they are made, whatever the order in the query. */
const KINDS = ['update-info', 'password', 'grant', 'drop', 'alter', 'create'] as const;

interface Change {
  readonly kind: (typeof KINDS)[number];
  readonly user: string;
  /** Changes of one kind to one user conflict if they share one of these. */
  readonly patterns?: readonly string[];
  readonly make: () => void;
}

class UserUpdate {
  readonly name: string;

  constructor(
    readonly change: Change,
    private readonly all: () => UserUpdate[],
  ) {
    this.name = `user:${change.kind}`;
  }

  /** The first makes them all. */
  perform(): void {
    const updates = this.all();
    if (updates[0] !== this) return;
    const changes = updates.map(({ change }) => change);
    changes.sort((left, right) => KINDS.indexOf(left.kind) - KINDS.indexOf(right.kind));
    for (const change of changes) change.make();
  }
}

export function scheduleChange({ dynamic }: Call, change: Change): undefined {
  const pending = dynamic.get(pendingUpdates);
  const all = (): UserUpdate[] => pending.operations.filter((each) => each instanceof UserUpdate);
  const { kind, user, patterns = [''] } = change;
  const taken = [...patterns];
  for (const { change: other } of all().filter((each) => each.change.user === user)) {
    if (other.kind === kind) taken.push(...(other.patterns ?? ['']));
    if ([kind, other.kind].sort().join() === 'alter,drop') {
      throw new XyliteError('user:conflict', `The user '${user}' is both renamed and dropped.`);
    }
  }
  if (new Set(taken).size < taken.length) {
    throw new XyliteError('user:update', `user:${kind} makes the same change to '${user}' twice.`);
  }
  pending.addOperation(new UserUpdate(change, all));
  return undefined;
}
