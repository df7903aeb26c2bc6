/** Copying and moving. */
import { contextual, XyliteError, type Builtin, type Call } from '../../../interface/index.js';
import { fileError, filesOf, followsVersion4, WRITES, type Files } from '../system/files.js';

interface Transfer {
  readonly source: string;
  /** With the source's name, if the target that was given is a directory. */
  readonly target: string;
  readonly isDirectory: boolean;
}

/** Where a path leads once the links in its existing part are followed. */
function withoutLinks(files: Files, path: string): string {
  const [nearest] = files.splitAtExisting(path);
  return files.child(files.system.realPath(nearest), path.slice(nearest.length));
}

/** Gives nothing if source and target are the same. */
function transferOf(files: Files, from: string, to: string): Transfer | undefined {
  const [source, given] = [files.locate(from), files.locate(to)];
  const isDirectory = files.existing(source).kind === 'directory';
  if (source === given) return undefined;
  const target = files.isDirectory(given) ? files.child(given, files.paths.name(source)) : given;
  const [realSource, realTarget] = [withoutLinks(files, source), withoutLinks(files, target)];
  if (realSource === realTarget) return undefined;
  if (isDirectory && realTarget.startsWith(files.asDirectory(realSource))) {
    throw new XyliteError('file:cyclic', `'${target}' is inside '${source}'.`);
  }
  if (isDirectory && files.system.status(target) && !files.isDirectory(target)) {
    throw fileError('exists', target);
  }
  return { source, target, isDirectory };
}

function copy(call: Call, from: string, to: string): undefined {
  const files = filesOf(call);
  const transfer = transferOf(files, from, to);
  if (!transfer) return;
  const { source, target, isDirectory } = transfer;
  const copyFile = (file: string, copied: string): void => {
    if (files.isDirectory(copied)) throw fileError('is-dir', copied);
    files.system.copy(file, copied);
  };
  files.makeDirectories(isDirectory ? target : files.paths.parent(target));
  if (!isDirectory) return void copyFile(source, target);
  for (const entry of [...files.walk(source)]) {
    const copied = files.child(target, entry.relative);
    if (entry.isDirectory && !entry.isLink) files.makeDirectories(copied);
    else copyFile(entry.path, copied);
  }
}

function move(call: Call, from: string, to: string): undefined {
  const files = filesOf(call);
  const transfer = transferOf(files, from, to);
  if (!transfer) return;
  const { source, target } = transfer;
  if (followsVersion4(call)) files.makeDirectories(files.paths.parent(target));
  files.writable(target);
  files.system.move(source, target);
}

export const transferFunctions: Builtin[] = [
  contextual(
    'file:copy($source as xs:string, $target as xs:string) as empty-sequence()',
    copy,
    WRITES,
  ),
  contextual(
    'file:move($source as xs:string, $target as xs:string) as empty-sequence()',
    move,
    WRITES,
  ),
];
