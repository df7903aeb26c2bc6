import { XyliteError } from '../errors/xylite-error.js';

/** A query and the values that are bound to its variables. */
export interface XqTemplate {
  readonly text: string;
  readonly variables: Readonly<Record<string, unknown>>;
}

/**
 * Follows each value's variable. Among expressions it is a comment. Inside quotes or element
 * content, where the variable would silently be mere text, its bare `&` is a syntax error.
 */
const GUARD = '(:&:)';

/**
 * A query whose `${values}` are bound as variables, and never spliced into its text.
 * Backslashes stay as written, so regular expressions need no double escaping.
 */
export function xq(strings: TemplateStringsArray, ...values: unknown[]): XqTemplate {
  const parts = strings.raw.map((part) => part.replace(/\\(`|\$(?=\{))/g, '$1'));
  const variables: Record<string, unknown> = {};
  let text = parts[0];
  values.forEach((value, index) => {
    const name = `_xq${index + 1}`;
    variables[name] = value;
    text += `($${name}${GUARD})${parts[index + 1]}`;
  });
  return { text, variables };
}

/** Replaces the syntax error that a guard caused with one that names the real mistake. */
export function explainMisplacedValue(error: unknown, text: string): unknown {
  if (!(error instanceof XyliteError) || error.code !== 'XPST0003') return error;
  const { line, column, uri } = error;
  if (line === undefined || column === undefined || uri !== undefined) return error;
  const characters = [...(text.split(/\r\n?|\n/)[line - 1] ?? '')];
  if (characters.slice(column - 3, column + 2).join('') !== GUARD) return error;
  return new XyliteError(
    error.code,
    'A value of an xq template must stand where an expression can: ' +
      'write ${value} without quotes, and {${value}} inside a constructor.',
    { line, column },
  );
}
