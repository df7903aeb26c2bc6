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

/** Syntax of XQuery 4.0. The extension that has read it also knows what it means. */
export interface Addition extends Syntax<'addition'> {
  /** Takes what the checker knows at this place, and gives the checked form. */
  readonly resolve: (context: never, input?: never) => unknown;
  /** Set for an axis step, whose `resolve` is also given the left side of its path. */
  readonly isStep?: boolean;
}
