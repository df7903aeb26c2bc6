import type { DatabaseResource, Provenance } from '../../interface/index.js';
import { MIMETYPE } from './containers/zip-exporter.js';

type NamedResource = readonly [name: string, resource: DatabaseResource];

/** The files of an archive stand together, where the first of them is, in the order that it had. */
export function inExportOrder(files: Iterable<NamedResource>): NamedResource[] {
  const starts = new Map<string, number>();
  const placed = Array.from(files, (file, index) => {
    const [name, { metadata = {} }] = file;
    const { entry }: Provenance = metadata;
    if (name === MIMETYPE) return { file, start: -1, position: 0 };
    if (!entry) return { file, start: index, position: 0 };
    const [folder, position] = entry;
    const start = starts.get(folder) ?? index;
    starts.set(folder, start);
    return { file, start, position };
  });
  placed.sort((left, right) => left.start - right.start || left.position - right.position);
  return placed.map(({ file }) => file);
}
