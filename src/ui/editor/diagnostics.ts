import type { Diagnostic } from '@codemirror/lint';
import type { Text } from '@codemirror/state';
import { isNamed, type Failure } from '../model/failure.js';

const TOKEN = /^[$@<]?[\p{L}\p{N}_:.-]+|^./u;

/** Underlines the token at a failure's position, if that position is in the text of that name. */
export function diagnosticsOf(text: Text, failure?: Failure, name?: string): Diagnostic[] {
  if (failure?.line === undefined) return [];
  if (failure.uri !== undefined && !isNamed(name, failure)) return [];
  const line = text.line(Math.min(Math.max(failure.line, 1), text.lines));
  // Columns count code points, and the editor counts UTF-16 units.
  const column = [...line.text].slice(0, (failure.column ?? 1) - 1).join('').length;
  let from = line.from + column;
  const to = from + (TOKEN.exec(line.text.slice(column))?.[0].length ?? 0);
  if (from === to) from = Math.max(line.from, from - 1);
  return [{ from, to, severity: 'error', message: failure.message, source: failure.code }];
}
