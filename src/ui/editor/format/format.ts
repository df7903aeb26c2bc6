import type { CheckRequest } from '../../../index.js';
import type { EditorLanguage } from '../languages.js';
import { formatXml } from './xml.js';
import { layOutXQuery } from './xquery.js';

/** A line that one pass has broken can call for another break, which the next pass makes. */
const MAX_PASSES = 5;

/** Rejects if the text is not well-formed. */
type Check = (request: CheckRequest) => Promise<unknown>;

/** Rejects, with the place of the error, if the text does not parse. */
export async function format(
  source: string,
  language: EditorLanguage,
  check: Check,
): Promise<string> {
  if (language !== 'xquery') {
    await check({ text: source, language: 'xml' });
    return formatXml(source, language === 'xslt');
  }
  await check({ text: source, language, syntaxOnly: true });
  let formatted = source;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const { text, proof } = layOutXQuery(formatted);
    if (text === formatted) break;
    try {
      await check({ text: proof, language, syntaxOnly: true });
      await check({ text, language, syntaxOnly: true });
    } catch (cause) {
      throw new Error('Formatting might change what this query means, so it was left.', { cause });
    }
    formatted = text;
  }
  return formatted;
}
