/** The documents that a transformation reads, with their whitespace stripped. */
import {
  ATTRIBUTE,
  isAboutResource,
  isAbsoluteUri,
  isNCName,
  isValidUri,
  names,
  parseXmlDocument,
  resolveUri,
  tick,
  trimWhitespace,
  unreadable,
  XNode,
  XyliteError,
  type Resolver,
} from '../../../interface/index.js';
import type { Package, SheetContext } from '../model/package.js';
import { siblingReader } from '../source/sheet-document.js';
import type { Inherited } from '../source/sheet-element.js';
import { SpaceStripper } from '../trees/strip-space.js';
import { RunKey, type Transformation } from './transformation.js';

export const STRIPPERS = new RunKey(() => new Map<Package, SpaceStripper>());
/** By absolute URI, before stripping. A URI always gives the same node. */
export const DOCUMENTS = new RunKey(() => new Map<string, XNode>());

interface Resolved {
  readonly inherited: Inherited;
  readonly baseUri: string | undefined;
  readonly node: XNode | undefined;
}

const REFERENCES = new RunKey(() => new Map<string, Resolved[]>());

export function stripperOf(run: Transformation, owner: Package): SpaceStripper {
  const known = run.part(STRIPPERS);
  const stripper = known.get(owner) ?? new SpaceStripper(owner);
  known.set(owner, stripper);
  return stripper;
}

/** @param uri Resolved already, and without a fragment. */
export function documentAt(run: Transformation, owner: Package, uri: string): XNode {
  if (uri !== '' && run.results.has(uri) && !owner.shared.asXslt1)
    throw new XyliteError('XTDE1500', `The transformation both writes and reads '${uri}'.`);
  const known = run.part(DOCUMENTS);
  let document = known.get(uri) ?? owner.shared.modules.get(uri);
  if (!document) known.set(uri, (document = load(run.dynamic.resolver, uri)));
  return stripperOf(run, owner).strip(document) ?? document;
}

function load(resolver: Resolver, uri: string): XNode {
  const resource = resolver.resource?.(uri);
  if (!resource) throw new XyliteError('FODC0002', `There is no resource at '${uri}'.`);
  const { content, encoding, readSibling = siblingReader(resolver, uri) } = resource;
  if (content instanceof XNode) return content;
  try {
    return parseXmlDocument(content, { uri, encoding, readSibling });
  } catch (error) {
    throw isAboutResource(error) ? unreadable('FODC0002', uri, error) : error;
  }
}

/** The element with an ID, which is what a fragment of a URI names. */
export function elementWithId(document: XNode, id: string): XNode | undefined {
  const { table, pre } = document;
  const declarations = table.trees.get(pre)?.idDeclarations ?? [];
  tick(table.size[pre]);
  for (let row = pre; row < table.end(pre); row++) {
    if (table.kind[row] !== ATTRIBUTE || trimWhitespace(table.value(row)) !== id) continue;
    const owner = new XNode(table, table.parent(row));
    const { lexical } = names.get(table.name[row]);
    const isDeclared = declarations.some(
      ({ element, attribute, type }) =>
        type === 'ID' && element === owner.name.lexical && attribute === lexical,
    );
    if (isDeclared || lexical === 'xml:id') return owner;
  }
  return undefined;
}

/** What a URI reference in a stylesheet leads to: a document, or the element that its fragment names. */
export function nodeAtReference(
  run: Transformation,
  { package: owner, inherited }: SheetContext,
  reference: string,
  baseUri: string | undefined,
): XNode | undefined {
  // Stylesheets ask for their few tables again and again.
  const byReference = run.part(REFERENCES);
  const known = byReference
    .get(reference)
    ?.find((each) => each.inherited === inherited && each.baseUri === baseUri);
  if (known) return known.node;

  const [address, fragment] = reference.split(/#(.*)/s) as [string, string | undefined];
  if (fragment !== undefined && !isNCName(fragment))
    throw new XyliteError('XTDE1160', `The fragment of '${reference}' is not the name of an ID.`);
  if (!isValidUri(address) && isAbsoluteUri(baseUri ?? ''))
    throw new XyliteError('FODC0005', `'${reference}' is no valid URI.`);
  const document =
    address === '' && baseUri === undefined
      ? (stripperOf(run, owner).strip(inherited.document) as XNode)
      : documentAt(run, owner, baseUri === undefined ? address : resolveUri(address, baseUri));
  const node = fragment === undefined ? document : elementWithId(document, fragment);
  byReference.set(reference, [
    { inherited, baseUri, node },
    ...(byReference.get(reference)?.slice(0, 7) ?? []),
  ]);
  return node;
}
