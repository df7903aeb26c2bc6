import { HttpError } from './errors.js';

/** A URL's path without its escapes, and without doubled or final slashes. The root is empty. */
export function decodePath(pathname: string): string {
  let decoded: string;
  try {
    decoded = decodeURIComponent(pathname);
  } catch {
    throw new HttpError(400, 'The path has an escape that is not valid UTF-8.');
  }
  if (/(^|[/\\])\.\.?([/\\]|$)|[\0-\x1f\ufffe\uffff]/.test(decoded)) {
    throw new HttpError(400, "A path cannot have the step '.' or '..', or a control character.");
  }
  return decoded.replace(/\/+(?=\/|$)/g, '');
}

export function encodePath(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/');
}

/** Whether `path` is `folder` or lies below it. Neither ends in a slash. */
export function isWithin(path: string, folder: string): boolean {
  return folder === '' || path === folder || path.startsWith(`${folder}/`);
}

/** `shop/books/a.xml` gives `shop` and `books/a.xml`. */
export function splitFirst(path: string): [first: string, rest: string] {
  const slash = path.indexOf('/');
  return slash < 0 ? [path, ''] : [path.slice(0, slash), path.slice(slash + 1)];
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}
