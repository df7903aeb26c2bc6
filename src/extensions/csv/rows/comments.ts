/** Tells comments from records and headers that start with `#`. */
import { columnKinds, commonest, extentOf, isBlank, isValue, shareOf, type Row } from './cells.js';
import { judgeHeader, ROWS_COMPARED } from './header.js';

/** What starts a comment, if there are any. `hashed` are the rows whose line starts with `#`. */
export function findCommentMarker(
  rows: readonly Row[],
  hashed: readonly Row[],
): string | undefined {
  if (hashed.length === 0) return undefined;
  const isHashed = new Set(hashed);
  const plain = rows.filter((row) => !isHashed.has(row) && !isBlank(row));
  // The rows above a short table may outnumber its own, so the last ones count first.
  const width = commonest(
    plain
      .slice(-ROWS_COMPARED)
      .map((row) => row.length)
      .reverse(),
  );
  if (width === undefined) return undefined;
  const kinds = columnKinds(plain.slice(1, ROWS_COMPARED), width);
  const isRemark = (row: Row): boolean => /^#+(\s|$)/.test(row[0]) && row.join('') !== '#';
  const fitsTable = (row: Row): boolean => {
    if (row.length !== width || (row[0] !== '#' && isRemark(row) && kinds[0] === 'number')) {
      return false;
    }
    return !isRemark(row) || row[0] === '#' || (extentOf(row) > 1 && row.some(isValue));
  };
  const records = hashed.filter(fitsTable);
  if (records.length === hashed.length) return undefined;
  // Such as `#ff0000,red`. The first may be the header, which is never a comment.
  const hasRecords = records.some((row) => rows.indexOf(row) > rows.indexOf(plain[0]));
  const areAllRecords = records.length > 1 || hasRecords;
  if (!areAllRecords || kinds[0] === 'number') return '#';
  return shareOf(hashed, (row) => row[0].startsWith('# ')) > 0 ? '# ' : undefined;
}

/** Whether the comment just above a table names its columns, as `#chrom,start` does. */
export function isCommentedHeader(row: Row, [first, ...others]: readonly Row[]): boolean {
  if (row.length < 2 || row.length !== first.length || extentOf(row) < row.length) return false;
  if (row.some(isValue) || row[0].startsWith('##')) return false;
  const verdict = judgeHeader(first, others);
  return verdict === 'none' || (verdict === 'likely' && !row[0].startsWith('# '));
}
