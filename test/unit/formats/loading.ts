import { expect } from 'vitest';
import { engineExtensions } from '../../../src/engine-extensions.js';
import { XyliteError } from '../../../src/errors/xylite-error.js';
import { serializeDocument } from '../../../src/formats/export.js';
import { type Loaded, Loader, type LoadOptions } from '../../../src/formats/load.js';
import { XNode } from '../../../src/xdm/node.js';

export type Input = string | Uint8Array;
export type Options = Partial<LoadOptions>;

export const utf8 = (text: string) => new Uint8Array(Buffer.from(text));
export const utf16le = (text: string) => new Uint8Array(Buffer.from(text, 'utf16le'));
export const utf16be = (text: string) => new Uint8Array(Buffer.from(text, 'utf16le').swap16());
/** Each character as the byte with its number. */
export const rawBytes = (text: string) => new Uint8Array(Buffer.from(text, 'latin1'));

export function cutAt(input: Input, cuts: readonly number[]): Input[] {
  const places = [0, ...cuts.toSorted((a, b) => a - b), input.length];
  return places.slice(1).map((end, index) => input.slice(places[index], end));
}

export function loadPieces(pieces: readonly Input[], options: Options = {}) {
  return engineExtensions.run(() => {
    const loader = new Loader({ path: 'a.xml', ...options });
    for (const piece of pieces) loader.write(piece);
    return { resources: loader.end(), warnings: loader.warnings };
  });
}

export function documentOf(resource: Loaded): XNode {
  if (resource.type !== 'xml') throw new Error(`${resource.path} was loaded as binary.`);
  return new XNode(resource.table, 0);
}

export function loadDocument(input: Input, options?: Options): XNode {
  return documentOf(loadPieces([input], options).resources[0]);
}

/** What an input is stored as, without its DOCTYPE. */
export function xmlOf(input: Input, options?: Options): string {
  const document = loadDocument(input, options);
  const doctype = document.table.trees.get(0)?.doctype ?? '';
  return serializeDocument(document).replace(doctype, '');
}

export function warningsOf(input: Input, options?: Options): string {
  return loadPieces([input], options).warnings.join('\n');
}

export function errorOf(input: Input, options?: Options): XyliteError {
  try {
    loadPieces([input], options);
  } catch (error) {
    expect(error).toBeInstanceOf(XyliteError);
    return error as XyliteError;
  }
  throw new Error('The input loaded without an error.');
}
