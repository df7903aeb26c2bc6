import type { Provenance } from '../../formats/common/file-layout.js';
import type { Metadata } from './steps.js';

const MOST_SHARED = 256;
const LONGEST_SHARED = 1024;

const recent = new Map<string, Metadata>();

export function metadataOf({ layout, entry }: Provenance): Metadata | undefined {
  return (layout ?? entry) && shared({ layout, entry });
}

/** One object for equal metadata, since thousands of small files are mostly written alike. */
export function shared(metadata: Metadata | undefined): Metadata | undefined {
  if (!metadata || metadata.entry) return metadata;
  const key = JSON.stringify(metadata);
  if (key.length > LONGEST_SHARED) return metadata;
  const known = recent.get(key);
  if (known) return known;
  if (recent.size === MOST_SHARED) recent.clear();
  recent.set(key, metadata);
  return metadata;
}
