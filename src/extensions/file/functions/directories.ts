import {
  contextual,
  effectiveBooleanValue,
  encodeHex,
  FunctionItem,
  integerOption,
  NO_BYTES,
  readOptions,
  XyliteError,
  type Builtin,
  type Call,
  type OptionType,
  type Sequence,
} from '../../../interface/index.js';
import { matchesGlob } from '../../archives/extension.js';
import { fileError, filesOf, followsVersion4, READS, WRITES } from '../system/files.js';
import type { Descendant } from '../system/files.js';

type Predicate = (path: string) => boolean;

const predicateOption: OptionType<Predicate> = (value, name) => {
  if (value instanceof FunctionItem && value.arity <= 1) {
    return (path) => effectiveBooleanValue(value.call(value.arity === 0 ? [] : [path]));
  }
  throw new XyliteError('XPTY0004', `The option '${name}' must be a function of a path.`);
};

const depthOption: OptionType<number | undefined> = (value, name, rules) =>
  value === undefined ? undefined : integerOption(value, name, rules);

const DESCENDANT_OPTIONS = {
  recurse: predicateOption,
  filter: predicateOption,
  depth: depthOption,
};

function walk(
  call: Call,
  given: string,
  entersDirectory: (entry: Descendant) => boolean,
): Iterable<Descendant> {
  const files = filesOf(call);
  const directory = files.locate(given);
  if (followsVersion4(call)) files.existing(directory);
  files.requireDirectory(directory);
  return files.walk(directory, entersDirectory);
}

function list(call: Call, directory: string, recursive = false, pattern?: string): string[] {
  const globs = pattern?.split(',').map((glob) => glob.trim());
  return [...walk(call, directory, () => recursive)]
    .filter(({ name }) => globs?.some((glob) => matchesGlob(name, glob)) ?? true)
    .map(({ relative }) => relative);
}

/** The paths begin with the directory as it was given. */
function descendants(
  call: Call,
  directory: string,
  options: Sequence,
  levels = Infinity,
): string[] {
  const rules = { owner: 'file:descendants', standard: true };
  const { recurse, filter, depth = levels } = readOptions(options, DESCENDANT_OPTIONS, rules);
  const files = filesOf(call);
  const prefix = directory === '' ? '' : files.asDirectory(files.native(directory));
  const enters = (entry: Descendant): boolean =>
    entry.depth < depth && (recurse?.(prefix + entry.relative) ?? true);
  const paths = Array.from(walk(call, directory, enters), ({ relative }) => prefix + relative);
  return filter ? paths.filter((path) => filter(path)) : paths;
}

function remove(call: Call, given: string, recursive = false): undefined {
  const files = filesOf(call);
  const { system } = files;
  // As a path the empty string is the current directory, which an unset variable must not delete.
  if (given === '') throw new XyliteError('file:invalid-path', 'The path to delete is empty.');
  const path = files.locate(given);
  if (system.isLink(path)) return void system.remove(path);
  const status = system.status(path);
  if (!status && (recursive || followsVersion4(call))) return;
  if (!status) throw fileError('not-found', path);
  const below = status.kind === 'directory' ? [...files.walk(path, () => recursive)] : [];
  if (below.length > 0 && !recursive) {
    throw new XyliteError('file:is-dir', `'${path}' is a directory that is not empty.`);
  }
  for (const entry of below.reverse()) system.remove(entry.path);
  system.remove(path);
}

function unusedPath(call: Call, prefix = '', suffix = '', given?: string): string {
  const files = filesOf(call);
  if (/[/\\\0]/.test(prefix + suffix)) {
    throw new XyliteError('file:invalid-path', 'A prefix or a suffix cannot hold a separator.');
  }
  const directory = files.locate(given ?? files.paths.temporaryDirectory());
  files.requireDirectory(directory);
  const unique = encodeHex(call.dynamic.journal.random.bytes(12)).toLowerCase();
  return files.child(directory, prefix + unique + suffix);
}

export const directoryFunctions: Builtin[] = [
  contextual(
    'file:list($dir as xs:string, $recursive? as xs:boolean?, $pattern? as xs:string?) as xs:string*',
    list,
    READS,
  ),
  contextual(
    'file:children($dir as xs:string) as xs:string*',
    (call, directory) => descendants(call, directory, undefined, 0),
    READS,
  ),
  contextual(
    'file:descendants($dir as xs:string, $options? as map(*)?) as xs:string*',
    (call, directory, options) => descendants(call, directory, options),
    READS,
  ),
  contextual(
    'file:create-dir($dir as xs:string) as empty-sequence()',
    (call, path) => void filesOf(call).makeDirectories(filesOf(call).locate(path)),
    WRITES,
  ),
  contextual(
    'file:create-temp-dir($prefix? as xs:string?, $suffix? as xs:string?, $dir? as xs:string?) as xs:string',
    (call, prefix, suffix, directory) => {
      const path = unusedPath(call, prefix, suffix, directory);
      filesOf(call).system.makeDirectory(path);
      return filesOf(call).asDirectory(path);
    },
    WRITES,
  ),
  contextual(
    'file:create-temp-file($prefix? as xs:string?, $suffix? as xs:string?, $dir? as xs:string?) as xs:string',
    (call, prefix, suffix, directory) => {
      const path = unusedPath(call, prefix, suffix, directory);
      filesOf(call).system.write(path, NO_BYTES);
      return path;
    },
    WRITES,
  ),
  contextual(
    'file:delete($path as xs:string, $recursive? as xs:boolean?) as empty-sequence()',
    remove,
    WRITES,
  ),
];
