/** What the declarations at the start of a query say, and how to add one. */
import { parseParts, type Part, type Span } from './tokens.js';

export interface DeclaredFunction {
  readonly signature: string;
  /** The start of its xqDoc comment. */
  readonly description?: string;
}

export interface Prolog {
  /** The offset after the last declaration. */
  readonly end: number;
  /** The offset after the version and module declarations, where a namespace may be declared. */
  readonly namespacesAt: number;
  /** By prefix; the empty one is the default element namespace. */
  readonly namespaces: ReadonlyMap<string, string>;
  /** Set for a library module. */
  readonly module?: { readonly prefix: string; readonly uri: string };
  /** The prefixes of the imported modules, by their namespaces. */
  readonly imports: ReadonlyMap<string, string>;
  readonly functions: readonly DeclaredFunction[];
}

const BINDING = /^(declare|module|import module) namespace (\S+) = (["'].*?["'])(?: |$)/;
const DEFAULT_NAMESPACE = /^declare (?:fixed )?default element namespace (.*)/;

export function prologOf(text: string): Prolog {
  const namespaces = new Map<string, string>();
  const imports = new Map<string, string>();
  const functions: DeclaredFunction[] = [];
  let module: Prolog['module'];
  let [end, namespacesAt] = [0, 0];
  let declaration: Part[] = [];
  for (const part of parseParts(text)) {
    if (part.text !== ';') {
      declaration.push(part);
      continue;
    }
    const code = declaration.filter(({ kind }) => kind !== 'comment');
    const words = code.map((each) => each.text).join(' ');
    const [, keyword, prefix, literal] = BINDING.exec(words) ?? [];
    const defaultLiteral = DEFAULT_NAMESPACE.exec(words)?.[1];
    if (keyword) namespaces.set(prefix, valueOf(literal));
    if (keyword === 'module') module = { prefix, uri: valueOf(literal) };
    if (keyword === 'import module') imports.set(valueOf(literal), prefix);
    if (defaultLiteral) namespaces.set('', valueOf(defaultLiteral));
    if (/^(xquery|module) /.test(words)) namespacesAt = part.to;
    functions.push(...functionIn(declaration, text));
    end = part.to;
    declaration = [];
  }
  return { end, namespacesAt, namespaces, module, imports, functions };
}

function valueOf(literal: string): string {
  return literal.slice(1, -1).replaceAll('&quot;', '"').replaceAll('&amp;', '&');
}

export function stringLiteral(value: string): string {
  return `"${value.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"`;
}

function functionIn(declaration: readonly Part[], text: string): DeclaredFunction[] {
  // A record of XQuery 4.0 comes with a function that makes one.
  const index = declaration.findIndex((part) => part.text === 'function' || part.text === 'record');
  const [name, last] = [declaration.at(index + 1), declaration[declaration.length - 1]];
  if (index < 0 || name?.kind !== 'name' || declaration.at(index + 2)?.text !== '(') return [];
  const end = last.text === '{' ? last.from : last.to;
  const signature = text.slice(name.from, end).replace(/\s+/g, ' ').trim();
  const comment = declaration.slice(0, index).findLast((part) => part.text.startsWith('(:~'));
  const prose = comment?.text.slice(3, -2).replace(/^\s*:/gm, '').split(/\s@\w/)[0];
  return [{ signature, description: prose?.replace(/\s+/g, ' ').trim() }];
}

/** The change that adds a namespace declaration to a query. */
export function declaring(query: string, declaration: string): { from: number; insert: string } {
  const from = prologOf(query).namespacesAt;
  return { from, insert: from === 0 ? `${declaration}\n` : `\n${declaration}` };
}

/** The selected text under the query's prolog, at the line and column where it stands. */
export function selectionAsQuery(query: string, { from, to }: Span): string {
  const { end } = prologOf(query);
  const selected = query.slice(from, to);
  const blanked = (start: number): string => query.slice(start, from).replace(/[^\n]/gu, ' ');
  if (from >= end) return query.slice(0, end) + blanked(end) + selected;
  // A selection that reaches from the prolog into the body needs the declarations before it too.
  if (to > end) return query.slice(0, to);
  return `${query.slice(0, end)}\n${selected}`;
}
