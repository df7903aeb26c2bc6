import { resourceSources, storeEnvironment, type WorkerExtension } from '../../interface/index.js';
import { archiveFunctions } from './functions/archive.js';
import { directoryFunctions } from './functions/directories.js';
import { pathFunctions } from './functions/paths.js';
import { readingFunctions } from './functions/reading.js';
import { transferFunctions } from './functions/transfer.js';
import { writingFunctions } from './functions/writing.js';
import { zipFunctions } from './functions/zip.js';
import { fileSystems, type FileSystem } from './system/file-system.js';
import { JournaledDisk } from './system/journaled-disk.js';
import { treeOf } from './tree/store-tree.js';
import { treeResource } from './tree/tree-resources.js';

export type { DirectoryEntry, FileStatus, FileSystem, PathRules } from './system/file-system.js';

const functions = [
  ...archiveFunctions,
  ...directoryFunctions,
  ...pathFunctions,
  ...readingFunctions,
  ...transferFunctions,
  ...writingFunctions,
  ...zipFunctions,
];

/** The extension on a machine's own files, in the place of the store's tree. */
export function fileOnDisk(disk: FileSystem): WorkerExtension {
  return {
    name: 'file',
    functions,
    provides: [fileSystems.provide((dynamic) => new JournaledDisk(disk, dynamic))],
  };
}

export default {
  name: 'file',
  functions,
  provides: [
    fileSystems.provide((dynamic) => treeOf(dynamic.get(storeEnvironment))),
    resourceSources.provide(treeResource),
  ],
} satisfies WorkerExtension;
