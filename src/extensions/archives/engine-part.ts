import { unpackers, type EnginePart } from '../../interface/index.js';
import { loadEntries } from './containers/archive-entries.js';
import { GzipReader } from './containers/inflate.js';
import { readTar } from './containers/tar-reader.js';
import { readZipDirectory } from './containers/zip-reader.js';
import { archiveFunctions } from './functions/archive.js';
import { zipFunctions } from './functions/zip.js';

export const archivesInEngine: EnginePart = {
  functions: [...archiveFunctions, ...zipFunctions],
  provides: [
    unpackers.provide({
      gunzip: (limits, deliver) => new GzipReader(limits, deliver),
      loadArchive(kind, bytes, context) {
        const entries = kind === 'tar' ? readTar(bytes) : readZipDirectory(bytes, context.limits);
        return loadEntries(entries, context);
      },
    }),
  ],
};
