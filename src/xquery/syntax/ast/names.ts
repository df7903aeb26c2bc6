import type { SourcePosition } from '../../../errors/xylite-error.js';

export interface Positioned {
  readonly position: SourcePosition;
}

export interface Syntax<Kind extends string> extends Positioned {
  readonly kind: Kind;
}

/** `local`, `prefix:local` or `Q{uri}local`. */
export interface Name extends Positioned {
  /** Empty if none was written. */
  readonly prefix: string;
  /** Set only for `Q{uri}local`, where it may be empty. */
  readonly uri?: string;
  readonly local: string;
}
