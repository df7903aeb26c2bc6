import { buildLibrary, buildPlayground } from '../../scripts/lib/library.js';
import { madeOnce } from './run-folder.js';

/**
 * The folder with the package's public entries, built as for a release. With XYLITE_READABLE=1
 * they are not minified, for stack traces and profiles.
 */
export function builtLibrary(): Promise<string> {
  const minify = !process.env.XYLITE_READABLE;
  return madeOnce('library', (folder) => buildLibrary(folder, { forNode: false, minify }));
}

/** The folder with the built playground. */
export function builtPlayground(): Promise<string> {
  return madeOnce('playground', buildPlayground);
}
