/** Guesses at the encoding of text that names none. Each character of `text` is one byte. */

const UTF8_CHARACTER =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
/** How accents, Greek, Cyrillic, punctuation and emoji start. Western text never does by chance. */
const TYPICAL_UTF8 = /^[\xc2-\xc5\xce-\xd1\xe2\xe3\xf0]/;
/** Letters of DOS inside a word, where windows-1252 has signs or nothing. */
const DOS_LETTER =
  /(?<=[a-z])[\x81\x82]|(?<=[A-Za-z])[\x81-\x84\x86-\x89\x8b\x94\xa1\xa2\xa4](?=[a-z])/g;
const WINDOWS_LETTER = /[\xc0-\xe0\xe2-\xff]/g;

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** `text` starts at the first byte beyond ASCII, or at the letter before it. */
export function guessEncoding(text: string): 'utf-8' | 'windows-1252' | 'ibm850' {
  const characters = text.match(UTF8_CHARACTER) ?? [];
  const invalid = count(text.replace(UTF8_CHARACTER, ''), /[\x80-\xff]/g);
  if (invalid === 0) return 'utf-8';
  // `É’` is valid UTF-8 by chance, so a valid start proves little.
  const startsValid = text.search(UTF8_CHARACTER) === text.search(/[\x80-\xff]/);
  const isMostlyValid = characters.length > 4 * invalid;
  if (startsValid && (isMostlyValid || characters.some((each) => TYPICAL_UTF8.test(each)))) {
    return 'utf-8';
  }
  return count(text, DOS_LETTER) > 2 * count(text, WINDOWS_LETTER) ? 'ibm850' : 'windows-1252';
}
