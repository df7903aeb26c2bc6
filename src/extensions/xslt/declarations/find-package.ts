/** Finds what `xsl:use-package` names. */
import {
  attributeValue,
  childElements,
  DOCUMENT,
  isAboutResource,
  quoted,
  resolveUri,
  trimWhitespace,
  XNode,
} from '../../../interface/index.js';
import { sheetDocumentOf, type SheetDocument } from '../source/sheet-document.js';
import type { SheetElement } from '../source/sheet-element.js';
import type { LoadSettings } from './loader.js';
import { compareVersions, parseVersion, parseVersionRanges, type VersionTest } from './versions.js';

/** The highest version that fits. Without a name, all the candidates are taken to have the right one. */
export function bestPackage(
  candidates: readonly SheetDocument[],
  fits: VersionTest,
  name?: string,
): SheetDocument | undefined {
  const fitting = candidates.flatMap((module) => {
    const root = module.node.kind === DOCUMENT ? childElements(module.node).at(0) : module.node;
    if (!root || (name !== undefined && attributeValue(root, 'name') !== name)) return [];
    const version = parseVersion(trimWhitespace(attributeValue(root, 'package-version') ?? '1'));
    return version && fits(version) ? { module, version } : [];
  });
  return fitting.sort((left, right) => compareVersions(right.version, left.version)).at(0)?.module;
}

/** The resolver is asked for the name as an address. */
export function findPackage(
  element: SheetElement,
  { shared: { packages }, dynamic }: LoadSettings,
): SheetDocument {
  const name = element.token('name') ?? '';
  const ranges = element.token('package-version') ?? '*';
  const fits = parseVersionRanges(ranges);
  if (!fits) throw element.error('XTSE0020', `${quoted(ranges)} is not a range of versions.`);

  const resolved = (): SheetDocument[] => {
    const { resolver } = dynamic;
    const { baseUri } = element.inherited;
    const uri = baseUri === undefined ? name : resolveUri(name, baseUri);
    try {
      const resource =
        resolver.resource?.(uri) ?? (uri === name ? undefined : resolver.resource?.(name));
      return resource
        ? [sheetDocumentOf(resource, resource.content instanceof XNode ? undefined : uri, resolver)]
        : [];
    } catch (error) {
      if (!isAboutResource(error)) throw error;
      throw element.error('XTSE3000', `The package ${name} cannot be read: ${error.message}`);
    }
  };
  const found = bestPackage(packages, fits, name) ?? bestPackage(resolved(), fits);
  if (!found) throw element.error('XTSE3000', `There is no package ${name} of version ${ranges}.`);
  return found;
}
