import {
  contextual,
  TypedString,
  xs,
  XyliteError,
  type Builtin,
  type Call,
} from '../../../interface/index.js';
import { filesOf, READS, type Files } from '../system/files.js';

function nameOf(call: Call, path: string): string {
  const files = filesOf(call);
  return files.paths.name(files.native(path));
}

function parentOf(files: Files, path: string): string | undefined {
  const parent = files.paths.parent(path);
  return parent === path ? undefined : files.asDirectory(parent);
}

/** What a path has up to its last separator, which is all of it if it ends in one. */
function directoryPart(files: Files, path: string): string {
  return path.slice(
    0,
    Math.max(path.lastIndexOf('/'), path.lastIndexOf(files.paths.separator)) + 1,
  );
}

function resolvePath(call: Call, path: string, base: string | undefined): string {
  const files = filesOf(call);
  if (base === undefined) return files.shown(files.locate(path));
  const start = files.native(base);
  if (!files.paths.isAbsolute(start)) {
    throw new XyliteError('file:is-relative', `The base '${base}' is no absolute path.`);
  }
  return files.shown(files.paths.resolve(directoryPart(files, start), files.native(path)));
}

function currentDirectory(call: Call): string {
  const files = filesOf(call);
  return files.asDirectory(files.paths.currentDirectory());
}

/** Without a base URI, a relative address is a path from the current directory. */
function baseDirectory(call: Call): string | undefined {
  const { baseUri } = call.static;
  if (baseUri === undefined) return currentDirectory(call);
  if (/^(?!file:)[a-z][\w+.-]+:/i.test(baseUri)) return undefined;
  const files = filesOf(call);
  return files.asDirectory(files.locate(directoryPart(files, files.native(baseUri))));
}

/** BaseX 7's, which neither resolves the path nor looks at the files. */
function directoryName(call: Call, given: string): string {
  const files = filesOf(call);
  const path = files.native(given);
  const directory = path.slice(0, path.lastIndexOf(files.paths.name(path)));
  return files.asDirectory(directory || '.');
}

export const pathFunctions: Builtin[] = [
  contextual('file:name($path as xs:string) as xs:string', nameOf),
  contextual(
    'file:base-name($path as xs:string, $suffix? as xs:string) as xs:string',
    (call, path, suffix = '') => {
      const name = path === '' ? '.' : nameOf(call, path);
      return name.endsWith(suffix) ? name.slice(0, name.length - suffix.length) : name;
    },
  ),
  contextual('file:dir-name($path as xs:string) as xs:string', directoryName),
  contextual('file:parent($path as xs:string) as xs:string?', (call, path) =>
    parentOf(filesOf(call), filesOf(call).locate(path)),
  ),
  contextual('file:is-absolute($path as xs:string) as xs:boolean', (call, path) =>
    /^file:\//i.test(path) ? true : filesOf(call).paths.isAbsolute(path),
  ),
  contextual(
    'file:resolve-path($path as xs:string, $base? as xs:string?) as xs:string',
    resolvePath,
    READS,
  ),
  contextual(
    'file:path-to-native($path as xs:string) as xs:string',
    (call, given) => {
      const files = filesOf(call);
      const path = files.locate(given);
      files.existing(path);
      return files.shown(files.system.realPath(path));
    },
    READS,
  ),
  contextual(
    'file:path-to-uri($path as xs:string) as xs:anyURI',
    (call, path) => {
      const files = filesOf(call);
      return new TypedString(xs.anyURI, files.paths.toUri(files.shown(files.locate(path))));
    },
    READS,
  ),
  contextual('file:base-dir() as xs:string?', baseDirectory),
  contextual('file:current-dir() as xs:string', currentDirectory),
  contextual('file:temp-dir() as xs:string', (call) =>
    filesOf(call).asDirectory(filesOf(call).paths.temporaryDirectory()),
  ),
  contextual('file:list-roots() as xs:string*', (call) => filesOf(call).paths.roots(), READS),
  contextual('file:dir-separator() as xs:string', (call) => filesOf(call).paths.separator),
  contextual('file:path-separator() as xs:string', (call) => filesOf(call).paths.delimiter),
  contextual('file:line-separator() as xs:string', (call) => filesOf(call).paths.lineSeparator),
];
