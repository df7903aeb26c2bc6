/** A place in a query or a document. Lines and columns start at 1; columns count code points. */
export interface SourcePosition {
  readonly line: number;
  readonly column: number;
  /** The library module or document, when it is not the main query. */
  readonly uri?: string;
}

/** A call of one of the user's functions that was under way when an error arose. */
export interface CallSite extends SourcePosition {
  /** The function's name and arity, such as `local:walk#2`. */
  readonly name: string;
}

/** Something that validation has found. */
export interface ValidationProblem {
  /** `fatal` is for a document that is not well-formed, and for a broken schema. */
  readonly level: 'warning' | 'error' | 'fatal';
  readonly message: string;
  /** The address of the document or schema that it is in. */
  readonly uri?: string;
  readonly line?: number;
  readonly column?: number;
  /** An XPath that leads to the node. */
  readonly path?: string;
  /** This and the following are of a Schematron assertion. */
  readonly id?: string;
  readonly test?: string;
  readonly role?: string;
  readonly flag?: string;
  readonly diagnostics?: readonly string[];
}

/** Every failure that Xylite reports. */
export class XyliteError extends Error {
  override readonly name = 'XyliteError';
  /** The local name of a W3C code (`XPTY0004`), else `prefix:local` (`db:open`, `xylite:quota`). */
  readonly code: string;
  line?: number;
  column?: number;
  /** The library module or document that `line` and `column` refer to. */
  uri?: string;
  /** The user's function calls that led here, innermost first. */
  calls: CallSite[] = [];
  /** Why a database's schema has refused a change. */
  problems?: readonly ValidationProblem[];

  constructor(code: string, message: string, position?: SourcePosition, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    // WebKit has put the place in the script there.
    delete this.line;
    delete this.column;
    if (position) this.locate(position);
  }

  /**
   * Sets the position unless there is one: the innermost expression knows best.
   * @internal
   */
  locate(position: SourcePosition): void {
    if (this.line !== undefined) return;
    this.line = position.line;
    this.column = position.column;
    if (position.uri !== undefined) this.uri = position.uri;
  }
}

/** For `catch (error) { throw located(error, position); }`. Other exceptions pass unchanged. */
export function located(error: unknown, position: SourcePosition): unknown {
  if (error instanceof XyliteError) error.locate(position);
  return error;
}
