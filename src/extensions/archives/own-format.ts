import {
  hasOwnFormat,
  joinBytes,
  load,
  writeAsItCame,
  XNode,
  XyliteError,
  type FileLayout,
} from '../../interface/index.js';
import { markOf, optionsOfMark } from './containers/export-marks.js';

/**
 * A document as JSON, CSV, HTML or text, with the comment that loads it again. An export must
 * succeed and lose nothing, so there is none if that would fail or give other text.
 */
export function inOwnFormat(
  document: XNode,
  layout: FileLayout,
): { bytes: Uint8Array; comment: string } | undefined {
  try {
    if (!hasOwnFormat(layout)) return undefined;
    const parts: Uint8Array[] = [];
    const written = writeAsItCame(document, layout, (part) => parts.push(part));
    const bytes = joinBytes(parts);
    const comment = markOf(written);
    const [loaded] = load(bytes, { ...optionsOfMark(comment), path: '' });
    const isSame = loaded.type === 'xml' && textOf(new XNode(loaded.table, 0)) === textOf(document);
    return isSame ? { bytes, comment } : undefined;
  } catch (error) {
    const isStopped =
      error instanceof XyliteError && /^xylite:(timeout|cancelled)/.test(error.code);
    if (isStopped) throw error;
    return undefined;
  }
}

function textOf(document: XNode): string {
  return document.stringValue().replace(/\s+/g, '');
}
