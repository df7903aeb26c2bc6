/** Sync's own files on a remote start so. Their ending keeps a database from parsing them. */
const OWN_START = '.xylite-';

export function ownFile(name: string): string {
  return `${OWN_START}${name}.bin`;
}

export function isOwnFile(path: string): boolean {
  return path.startsWith(OWN_START, path.lastIndexOf('/') + 1);
}

/** Whether a database would store a resource under just this path. */
export function isResourcePath(path: string): boolean {
  const hasOddStep = path.split('/').some((step) => ['', '.', '..'].includes(step));
  return (
    !hasOddStep && path.length <= 4096 && !/[\\\0-\x08\v\f\x0e-\x1f\ufffe\uffff]|\.$/.test(path)
  );
}

/** `a/b/c.xml` gives `a` and `a/b`. */
export function foldersAbove(path: string): string[] {
  return Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
}

/** Beside the original, with its ending. Equal content gets the same name on every device. */
export function conflictPath(path: string, mark: string): string {
  return path.replace(/(\.[^./]*)?$/, `.conflict-${mark}$1`);
}
