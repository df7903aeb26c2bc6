/** A document as the file that it came from: its format, encoding and line ends. */
import { XyliteError } from '../../errors/xylite-error.js';
import { missingExtension } from '../../registry/missing-extension.js';
import type { XNode } from '../../xdm/node.js';
import { declaredXmlEncoding } from '../common/decode.js';
import { encodeText } from '../common/encode.js';
import { knownEncoding } from '../common/encodings.js';
import type { FileLayout } from '../common/file-layout.js';
import { Output } from '../common/output.js';
import { extensionOf, findFormatReader } from '../format-readers.js';
import type { XmlLayout } from '../xml/xml-layout.js';
import { XmlFileWriter } from './xml-file.js';

type Deliver = (bytes: Uint8Array<ArrayBuffer>) => void;

/** For a document that never was a file. */
export const DEFAULT_LAYOUT: XmlLayout = { declaration: '<?xml version="1.0" encoding="UTF-8"?>' };

/** Whether the document is written in the format of its layout. An app's format has no way back. */
export function hasOwnFormat({ format }: FileLayout): boolean {
  if (format === undefined) return false;
  const reader = findFormatReader(format);
  if (reader) return reader.write !== undefined;
  if (!/^(json|jsonl|jsonml|csv|tsv|html)$/.test(format)) return false;
  throw missingExtension(extensionOf(format), `Writing ${format.toUpperCase()}`);
}

/**
 * Gives the layout that was used. XML that is `selfContained` can be read without any other file,
 * and by the core alone.
 */
export function writeAsItCame(
  document: XNode,
  given: FileLayout,
  deliver: Deliver,
  selfContained = false,
): FileLayout {
  const layout = given.format === undefined || hasOwnFormat(given) ? given : DEFAULT_LAYOUT;
  const write = (used: FileLayout, take: Deliver): FileLayout => {
    writeEncoded(document, used.format ? used : declaring(used), take, selfContained);
    return used;
  };
  const encoding = layout.encoding ?? 'utf-8';
  if (encoding.startsWith('utf-')) return write(layout, deliver);
  const parts: Uint8Array<ArrayBuffer>[] = [];
  try {
    write(layout, (bytes) => parts.push(bytes));
  } catch (error) {
    if (!(error instanceof XyliteError && error.code.endsWith('encoding'))) throw error;
    // An update has brought a character that the encoding lacks, where no escape is possible.
    const byteOrderMark = layout.format !== undefined && !layout.format.startsWith('json');
    return write({ ...layout, encoding: undefined, byteOrderMark }, deliver);
  }
  for (const part of parts) deliver(part);
  return layout;
}

function writeEncoded(
  document: XNode,
  layout: FileLayout,
  deliver: Deliver,
  selfContained: boolean,
): void {
  const { format, encoding, newline, byteOrderMark } = layout;
  const output = new Output((text) =>
    deliver(encodeText(newline ? text.replaceAll('\n', newline) : text, encoding)),
  );
  if (byteOrderMark && (encoding ?? 'utf-8').startsWith('utf-')) output.write('\ufeff');
  if (format) findFormatReader(format)?.write?.(document, layout, output);
  else new XmlFileWriter(document, layout, output, selfContained).write();
  output.flush();
}

/** The layout with a declaration that tells the truth about the encoding. */
function declaring(layout: XmlLayout): XmlLayout {
  const { encoding = 'utf-8', declaration = '<?xml version="1.0"?>' } = layout;
  const label = declaredXmlEncoding(declaration);
  const isRight =
    label === undefined
      ? encoding.startsWith('utf-')
      : [encoding, encoding.replace(/[bl]e$/, '')].includes(knownEncoding(label) ?? '');
  if (isRight) return layout;
  const name = encoding.toUpperCase();
  const corrected =
    label === undefined
      ? declaration.replace(/["'][\d.]+["']/, `$& encoding="${name}"`)
      : declaration.replace(/(encoding\s*=\s*["'])[^"']+/, `$1${name}`);
  return { ...layout, declaration: corrected };
}
