import { unpackers, type EnginePart } from '../../interface/index.js';
import { loadEntries } from './containers/archive-entries.js';
import { Bzip2Reader } from './containers/bzip2-reader.js';
import { GzipReader } from './containers/gzip-reader.js';
import { readTar } from './containers/tar-reader.js';
import { readZipDirectory } from './containers/zip-reader.js';
import { archiveFunctions } from './functions/archive.js';
import { zipFunctions } from './functions/zip.js';

export const archivesInEngine: EnginePart = {
  functions: [...archiveFunctions, ...zipFunctions],
  provides: [
    unpackers.provide({
      decompress: (kind, limits, deliver) =>
        kind === 'gzip' ? new GzipReader(limits, deliver) : new Bzip2Reader(limits, deliver),
      loadArchive(kind, bytes, context) {
        const { options, limits, warn } = context;
        const read = kind === 'tar' ? readTar : readZipDirectory;
        const encoding = options.nameEncoding ?? options.encoding;
        const entries = read(bytes, limits, { encoding, warn });
        const { path, archivePrefix = path } = options;
        return loadEntries(entries, context).map((loaded, position) => ({
          ...loaded,
          entry: [archivePrefix, position],
        }));
      },
    }),
  ],
};
