import { XyliteError } from '../../errors/xylite-error.js';

export const PERMISSIONS = ['none', 'read', 'write', 'create', 'admin'] as const;
export type Permission = (typeof PERMISSIONS)[number];

export function isBelow(left: Permission, right: Permission): boolean {
  return left !== right && PERMISSIONS.indexOf(left) < PERMISSIONS.indexOf(right);
}

/** The user for whom a query or a command runs. */
export interface Caller {
  readonly name: string;
  /** Without a database, the user's global permission. */
  permissionOn(database?: string): Permission;
}

/**
 * The permission of the code that is running. A run has one, and shares it with everything through
 * which it reaches data or the network, so that each of those checks for itself.
 */
export class Access {
  #permission: Permission;

  /** @param permission With a caller, the most that they may do in any database. */
  constructor(
    permission: Permission = 'admin',
    readonly caller?: Caller,
  ) {
    this.#permission = permission;
  }

  get permission(): Permission {
    return this.#permission;
  }

  /** Throws unless the running code has at least the `needed` permission for `action`. */
  require(needed: Permission, action: string): void {
    if (!isBelow(this.#permission, needed)) return;
    throw new XyliteError(
      'basex:permission',
      `${action} needs the permission '${needed}', and this query has '${this.#permission}'.`,
    );
  }

  /** Like `require`, with the caller's rights to a database, or with their global ones. */
  requireOn(database: string | undefined, needed: Permission, action: string): void {
    this.require(needed, action);
    if (this.allowsOn(database, needed)) return;
    throw new XyliteError(
      'basex:permission',
      `${action} needs the permission '${needed}', which the user ${this.caller?.name} lacks.`,
    );
  }

  allowsOn(database: string | undefined, needed: Permission): boolean {
    const granted = this.caller?.permissionOn(database) ?? 'admin';
    return !isBelow(this.#permission, needed) && !isBelow(granted, needed);
  }

  /** Runs `job` with exactly this permission. It may be higher only if the caller has no say in `job`. */
  runWith<T>(permission: Permission, job: () => T): T {
    const outer = this.#permission;
    this.#permission = permission;
    try {
      return job();
    } finally {
      this.#permission = outer;
    }
  }
}
