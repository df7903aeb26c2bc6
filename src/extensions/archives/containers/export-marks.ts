/** Comments on the files of an export. They tell the loader what a name or content may not. */
import { extensionOf, type FileLayout, type LoadOptions } from '../../../interface/index.js';

const CONVERTED = 'xylite:file ';

/** For a document that is written in its own format. */
export function markOf({ format, encoding, options }: FileLayout): string {
  return CONVERTED + JSON.stringify({ format, encoding, options });
}

/** The options that read a file with such a comment. Anyone may have written it. */
export function optionsOfMark(comment: string | undefined): Partial<LoadOptions> | undefined {
  if (!comment?.startsWith(CONVERTED)) return undefined;
  try {
    const {
      format = '',
      encoding,
      options,
    } = JSON.parse(comment.slice(CONVERTED.length)) as FileLayout;
    if (!/^(json|jsonl|jsonml|csv|tsv|html|text)$/.test(format)) return undefined;
    return {
      format: format as LoadOptions['format'],
      encoding: encoding && String(encoding as unknown),
      [extensionOf(format)]: { ...options },
    };
  } catch {
    return undefined;
  }
}
