import { XyliteError } from '../../errors/xylite-error.js';
import type { MatchOptions, Name, StopWordList, ThesaurusReference } from './ast.js';
import { parseBounds } from './full-text.js';
import { parseDigits, parseString, parseUri, seesNumber } from './literals.js';
import { parseName } from './names.js';
import type { Scanner } from './scanner.js';

/** One or more `using …`. */
export function parseMatchOptions(scanner: Scanner): MatchOptions {
  let options: MatchOptions = {};
  const extensions: Name[] = [];
  scanner.expect('using');
  do {
    const position = scanner.position();
    if (scanner.accept('option')) {
      extensions.push(parseName(scanner));
      parseString(scanner);
      continue;
    }
    const option = parseOption(scanner);
    if (Object.keys(option).some((name) => name in options)) {
      throw new XyliteError('FTST0019', 'This kind of match option is set twice.', position);
    }
    options = { ...options, ...option };
  } while (scanner.accept('using'));
  return extensions.length === 0 ? options : { ...options, extensions };
}

function parseOption(scanner: Scanner): MatchOptions {
  if (scanner.accept('language')) return { language: parseString(scanner) };
  if (scanner.accept('lowercase')) return { case: 'lower' };
  if (scanner.accept('uppercase')) return { case: 'upper' };
  if (scanner.accept('case')) return { case: scanner.expectOneOf('sensitive', 'insensitive') };
  if (scanner.accept('diacritics')) {
    return { diacriticsSensitive: scanner.expectOneOf('sensitive', 'insensitive') === 'sensitive' };
  }
  const enabled = !scanner.accept('no');
  if (scanner.accept('wildcards')) return { wildcards: enabled };
  if (scanner.accept('stemming')) return { stemming: enabled };
  if (scanner.accept('thesaurus')) return { thesauri: enabled ? parseThesauri(scanner) : [] };
  if (scanner.accept('stop', 'words')) return { stopWords: enabled ? parseStopWords(scanner) : [] };
  if (!scanner.sees('fuzzy')) throw scanner.expected("a match option such as 'stemming'");
  scanner.requireExtensions("'using fuzzy'");
  scanner.expect('fuzzy');
  if (!enabled || !seesNumber(scanner)) return { fuzzy: enabled };
  const errors = Number(parseDigits(scanner));
  scanner.expect('errors');
  return { fuzzy: errors };
}

function parseThesauri(scanner: Scanner): ThesaurusReference[] {
  const isList = scanner.accept('(');
  const thesauri = [scanner.accept('default') ? {} : parseThesaurus(scanner)];
  while (isList && scanner.expectOneOf(',', ')') === ',') thesauri.push(parseThesaurus(scanner));
  return thesauri;
}

function parseThesaurus(scanner: Scanner): ThesaurusReference {
  scanner.expect('at');
  const uri = parseUri(scanner);
  const relationship = scanner.accept('relationship') ? parseString(scanner) : undefined;
  const hasLevels =
    scanner.sees('exactly') ||
    scanner.sees('from') ||
    scanner.seesAll('at', 'least') ||
    scanner.seesAll('at', 'most');
  if (!hasLevels) return { uri, relationship };
  const { min, max } = parseBounds(scanner, () => Number(parseDigits(scanner)));
  scanner.expect('levels');
  return { uri, relationship, minLevel: min, maxLevel: max };
}

function parseStopWords(scanner: Scanner): StopWordList[] {
  const lists = [scanner.accept('default') ? { except: false } : parseStopWordList(scanner, false)];
  for (;;) {
    const operator = scanner.acceptOneOf('union', 'except');
    if (!operator) return lists;
    lists.push(parseStopWordList(scanner, operator === 'except'));
  }
}

function parseStopWordList(scanner: Scanner, except: boolean): StopWordList {
  if (scanner.expectOneOf('at', '(') === 'at') return { except, uri: parseUri(scanner) };
  const words = scanner.list(parseString);
  scanner.expect(')');
  return { except, words };
}
