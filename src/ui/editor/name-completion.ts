/** The names of elements and attributes, each written so that the query finds it. */
import type { Completion } from '@codemirror/autocomplete';
import type { NamePath } from '../../index.js';
import { declaring, stringLiteral } from './syntax/prolog.js';

const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';

export interface Wanted {
  /** What stands before the names: `@`, or nothing. */
  readonly sign: string;
  /** The prefix that has been typed, if any. */
  readonly prefix?: string;
  readonly boost: number;
}

export function nameOptions(
  paths: readonly NamePath[],
  namespaces: ReadonlyMap<string, string>,
  { sign, prefix: typed, boost }: Wanted,
): Completion[] {
  const options = new Map<string, Completion>();
  for (const path of paths) {
    const prefix = prefixFor(path, namespaces, typed);
    if (prefix === undefined) continue;
    const label = sign + (prefix === '' ? '' : `${prefix}:`) + path.local;
    const isDeclared = ['', '*', 'xml'].includes(prefix) || namespaces.has(prefix);
    const option = { label, detail: path.isAttribute ? 'attribute' : 'element', boost };
    options.set(label, isDeclared ? option : withDeclaration(option, prefix, path.uri));
  }
  return [...options.values()];
}

/** `undefined` if the name cannot have the prefix that has been typed. */
function prefixFor(
  { uri, prefix, isAttribute }: NamePath,
  namespaces: ReadonlyMap<string, string>,
  typed: string | undefined,
): string | undefined {
  if (typed === '*') return typed;
  if (uri === XML_NAMESPACE) return 'xml';
  if (typed !== undefined) {
    // Documents mostly have no prefix for their main namespace, but its URI has the usual one.
    const isUsual =
      prefix === '' &&
      uri
        .toLowerCase()
        .split(/[^a-z]+/)
        .includes(typed);
    const fits = namespaces.has(typed)
      ? namespaces.get(typed) === uri
      : prefix === typed || isUsual;
    return fits ? typed : undefined;
  }
  if (uri === (isAttribute ? '' : (namespaces.get('') ?? ''))) return '';
  const declared = [...namespaces].find(([each, bound]) => each !== '' && bound === uri)?.[0];
  return declared ?? (prefix === '' || namespaces.has(prefix) ? '*' : prefix);
}

function withDeclaration(option: Completion, prefix: string, uri: string): Completion {
  const declaration = `declare namespace ${prefix} = ${stringLiteral(uri)};`;
  return {
    ...option,
    info: `Also adds: ${declaration}`,
    apply(view, { label }, from, to) {
      const added = declaring(view.state.doc.toString(), declaration);
      view.dispatch({
        changes: [added, { from, to, insert: label }],
        selection: { anchor: from + added.insert.length + label.length },
        userEvent: 'input.complete',
      });
    },
  };
}
