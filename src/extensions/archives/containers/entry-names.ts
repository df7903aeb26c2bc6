import { createDecoder, encodingName } from '../../../interface/index.js';

export interface NameOptions {
  readonly encoding?: string;
  readonly warn?: (message: string) => void;
}

/** UTF-8 comes first, as many programs write it without saying so. */
export function decodeName(bytes: Uint8Array, { encoding, warn }: NameOptions = {}): string {
  if (bytes.length === 0) return '';
  const given = encoding === undefined ? '' : encodingName(encoding);
  for (const each of /^(utf-|$)/.test(given) ? ['utf-8'] : ['utf-8', given]) {
    const { text, valid } = createDecoder(each)(bytes, true);
    if (valid) return text;
  }
  warn?.(
    'File names that are not UTF-8 were read as code page 437. ' +
      'If they look wrong, set the option nameEncoding, or encoding for the contents too.',
  );
  return createDecoder('ibm437')(bytes, true).text;
}
