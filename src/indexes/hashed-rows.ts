import type { Pre } from '../table/node-table.js';

/**
 * Rows grouped by the hash of a key, in about six bytes an entry. Neither keys nor hashes are
 * kept, so a bucket only names candidates, which the caller checks against the table.
 */
export class HashedRows {
  /** Bucket after bucket, and ascending within each. */
  readonly rows: Int32Array;
  /** Where each bucket starts in `rows`, and then where the last one ends. */
  readonly starts: Int32Array;

  /** @param rows Ascending, with one hash each. A row with several keys occurs several times. */
  constructor(rows: ArrayLike<Pre>, hashes: ArrayLike<number>) {
    const count = rows.length;
    const starts = new Int32Array((count >> 1) + 2);
    const buckets = starts.length - 1;
    for (let entry = 0; entry < count; entry++) starts[hashes[entry] % buckets]++;
    for (let bucket = 1; bucket <= buckets; bucket++) starts[bucket] += starts[bucket - 1];
    this.rows = new Int32Array(count);
    // Filling from the back turns each bucket's end into its start.
    for (let entry = count - 1; entry >= 0; entry--) {
      this.rows[--starts[hashes[entry] % buckets]] = rows[entry];
    }
    this.starts = starts;
  }

  bucketOf(hash: number): number {
    return hash % (this.starts.length - 1);
  }

  /** At least as many as the rows with this hash. */
  candidates(hash: number): number {
    const bucket = this.bucketOf(hash);
    return this.starts[bucket + 1] - this.starts[bucket];
  }
}

/** FNV-1a, cut to 30 bits so that it stays a small integer. */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}
