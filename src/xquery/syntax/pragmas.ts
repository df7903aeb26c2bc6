import type { Pragma } from './ast.js';
import { parseRawName } from './names.js';
import type { Scanner } from './scanner.js';

export function parsePragmas(scanner: Scanner): Pragma[] {
  const pragmas = [];
  while (scanner.sees('(#')) {
    const position = scanner.position();
    scanner.expect('(#');
    scanner.rawWhitespace();
    const name = parseRawName(scanner);
    if (!scanner.rawWhitespace() && !scanner.rawSees('#)')) {
      throw scanner.expected("a space or '#)' after the pragma's name");
    }
    pragmas.push({ position, name, content: scanner.rawUntil('#)', 'pragma', position) });
  }
  return pragmas;
}

/** The braces after pragmas, and what `parse` reads between them unless they are empty. */
export function parsePragmaBody<T>(
  scanner: Scanner,
  parse: (scanner: Scanner) => T,
): T | undefined {
  scanner.expect('{');
  const body = scanner.sees('}') ? undefined : parse(scanner);
  scanner.expect('}');
  return body;
}
