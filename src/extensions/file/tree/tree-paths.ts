import { XyliteError } from '../../../interface/index.js';
import type { PathRules } from '../system/file-system.js';

export const ROOT = '/';
export const TEMPORARY_DIRECTORY = '/tmp';
const MAX_PATH_LENGTH = 4096;
const SEPARATORS = /[/\\]/;

function isAbsolute(path: string): boolean {
  return SEPARATORS.test(path.charAt(0));
}

function resolve(directory: string, path: string): string {
  const steps: string[] = [];
  for (const step of (isAbsolute(path) ? path : `${directory}/${path}`).split(SEPARATORS)) {
    if (step === '..') steps.pop();
    else if (step !== '' && step !== '.') steps.push(step);
  }
  return checkedLength(ROOT + steps.join('/'));
}

export function checkedLength(path: string): string {
  if (path.length <= MAX_PATH_LENGTH) return path;
  throw new XyliteError('file:invalid-path', `A path has at most ${MAX_PATH_LENGTH} characters.`);
}

function fromUri(uri: string): string {
  const { host, pathname } = new URL(uri);
  if (host !== '' && host !== 'localhost') throw new URIError(`${uri} is on another host.`);
  return decodeURIComponent(pathname);
}

/** Unix's, except that a backslash separates too. The root is its own parent, so no path leaves. */
export const treePaths: PathRules = {
  separator: '/',
  delimiter: ':',
  lineSeparator: '\n',
  currentDirectory: () => ROOT,
  temporaryDirectory: () => TEMPORARY_DIRECTORY,
  roots: () => [ROOT],
  isAbsolute,
  resolve,
  parent: (path) => path.slice(0, path.lastIndexOf('/')) || ROOT,
  name: (path) => path.split(SEPARATORS).findLast((step) => step !== '') ?? '',
  toUri: (path) => `file://${encodeURI(path).replace(/[#?]/g, encodeURIComponent)}`,
  fromUri,
};
