/** Tells which files of an archive look like data, and yet were not parsed. */
import { formatByName, type Loaded } from '../../../interface/index.js';

const PACKED = /\.(zip|tar|t?gz|t?bz2?|t?xz|zst|7z|rar)$/i;
const NAMES_SHOWN = 3;

/** macOS adds a `._name` beside each file, and office documents have empty `.xml` files. */
export function isFiller(path: string, bytes: Uint8Array): boolean {
  return bytes.length === 0 || /(^|\/)\._[^/]*$/.test(path);
}

const looksParsable = (path: string): boolean => (formatByName(path) ?? 'binary') !== 'binary';

function listOf(paths: readonly string[]): string {
  const more = paths.length > NAMES_SHOWN ? ` and ${paths.length - NAMES_SHOWN} more` : '';
  return paths.slice(0, NAMES_SHOWN).join(', ') + more;
}

/** `*.csv`, or the whole name if it has no extension. */
const patternFor = (path: string): string =>
  path
    .slice(path.lastIndexOf('/') + 1)
    .replace(/^.*\./s, '*.')
    .toLowerCase();

export function unparsedWarnings(skipped: readonly string[], loaded: readonly Loaded[]): string[] {
  const warnings = [];
  const data = skipped.filter(looksParsable);
  if (data.length > 0) {
    // A filter replaces the default, so it must name what is parsed already.
    const parsed = loaded.filter(({ type }) => type === 'xml').map(({ path }) => path);
    const filter = [...new Set([...parsed, ...data].map(patternFor))].join(',');
    warnings.push(
      `Not parsed, as only the XML in an archive is: ${listOf(data)}. ` +
        `The option createFilter: '${filter}' parses all.`,
    );
  }
  const packed = skipped.filter((path) => PACKED.test(path));
  if (packed.length > 0) {
    warnings.push(`Not unpacked, inside an archive: ${listOf(packed)}. Put each by itself.`);
  }
  return warnings;
}
