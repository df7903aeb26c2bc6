import { XyliteError } from '../../errors/xylite-error.js';
import { ELEMENT } from '../../table/kinds.js';
import { attributeValue } from '../../xdm/attribute-value.js';
import { XNode } from '../../xdm/node.js';
import type { ExternalReader, XmlOptions } from '../options/load-options.js';
import { addressBeside } from './catalog.js';
import { parseXmlDocument } from './parse.js';
import type { ExternalId } from '../options/load-options.js';

/** Looks up identifiers in the OASIS catalog at `address`, which is read when it is first needed. */
export function catalogFile(address: string, read?: ExternalReader): XmlOptions['furtherCatalog'] {
  let entries: XNode[] | undefined;
  return (id) => {
    entries ??= readEntries(address, read);
    const target = entries.map((entry) => targetOf(entry, id)).find((each) => each !== undefined);
    return target === undefined ? undefined : read?.(addressBeside(address, target));
  };
}

function readEntries(address: string, read?: ExternalReader): XNode[] {
  const content = read?.(address);
  if (content === undefined) {
    throw new XyliteError('FODC0002', `There is no catalog at '${address}'.`);
  }
  const { table } = parseXmlDocument(content, { uri: address });
  const nodes = Array.from({ length: table.length }, (_, row) => new XNode(table, row));
  return nodes.filter(({ kind }) => kind === ELEMENT);
}

/** Where an entry sends an identifier, if it is about that one. */
function targetOf(entry: XNode, { publicId, systemId }: ExternalId): string | undefined {
  const value = (name: string): string | undefined => attributeValue(entry, name);
  const suffix = value('systemIdSuffix');
  const start = value('systemIdStartString');
  const matches =
    (publicId !== undefined && value('publicId') === publicId) ||
    (systemId !== undefined && (value('systemId') ?? value('name')) === systemId) ||
    (suffix !== undefined && systemId?.endsWith(suffix));
  if (matches) return value('uri');
  // An address that climbs could leave the folder that the catalog allows.
  if (start === undefined || !systemId?.startsWith(start) || /\.\.|%2e/i.test(systemId)) {
    return undefined;
  }
  return value('rewritePrefix')?.concat(systemId.slice(start.length));
}
