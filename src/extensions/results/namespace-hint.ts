import { names, type NameId, type NamespaceHint } from '../../interface/index.js';

/** Comments and strings, which are skipped, or a name that could be an unprefixed element test. */
const TOKENS =
  /\(:[^]*?:\)|"[^"]*"|'[^']*'|(?<![\p{L}\p{N}_.$@<?}-]|<\/|[^:]:|attribute::)([\p{L}_][\p{L}\p{N}_.-]*)(?![\p{L}\p{N}_.-]|:|\s*\((?!:))/gu;
const VERSION_DECLARATION = /^\s*xquery\s+(version|encoding)\b[^;]*;\s*/;

/** Explains an empty result by element names that the database has only in a namespace. */
export function namespaceHint(query: string, elements: NameId[]): NamespaceHint | undefined {
  const all = elements.map((id) => names.get(id));
  const uris = new Map(all.map(({ local, uri }) => [local, uri]));
  for (const { local, uri } of all) if (uri === '') uris.delete(local);

  const missed: string[] = [];
  const withWildcards = query.replace(TOKENS, (token, name?: string) => {
    if (name === undefined || !uris.has(name)) return token;
    missed.push(name);
    return `*:${name}`;
  });
  const uri = uris.get(missed[0]);
  if (uri === undefined) return undefined;

  const literal = uri.replaceAll('&', '&amp;').replaceAll('"', '""');
  const version = VERSION_DECLARATION.exec(query)?.[0] ?? '';
  const declaration = `declare default element namespace "${literal}";\n`;
  const withDeclaration = version + declaration + query.slice(version.length);
  return { name: missed[0], uri, withWildcards, withDeclaration };
}
