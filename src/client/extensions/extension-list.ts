import { XyliteError } from '../../errors/xylite-error.js';
import { badArgument, typeName } from '../page/arguments.js';
import type { BundledExtension, Extension } from './extension.js';

export function isBundled(extension: Extension): extension is BundledExtension {
  return 'script' in extension;
}

/** Checks the extensions, and gives them once each, after those that they require. */
export function withRequired(extensions: readonly Extension[]): Extension[] {
  if (!Array.isArray(extensions)) {
    throw badArgument(`The option extensions must be an array, not ${typeName(extensions)}.`);
  }
  const seen = new Set<string>();
  const listed: Extension[] = [];
  const visit = (extension: Extension): void => {
    check(extension);
    if (seen.has(extension.name)) return;
    seen.add(extension.name);
    extension.requires?.forEach(visit);
    listed.push(extension);
  };
  extensions.forEach(visit);
  return listed;
}

function check(extension: Extension): void {
  if (typeof extension?.name !== 'string' || !(extension.url || isBundled(extension))) {
    throw badArgument(
      'An extension is what xylite/extensions/NAME exports under that name, or { name, url }.',
    );
  }
  const { name, version = XYLITE_VERSION } = extension;
  if (version === XYLITE_VERSION) return;
  throw new XyliteError(
    'xylite:version',
    `The extension ${name} is from Xylite ${version}, but the store is from ${XYLITE_VERSION}. ` +
      'Import both from one release.',
  );
}
