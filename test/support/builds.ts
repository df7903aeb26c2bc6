import { buildLibrary, buildPlayground } from '../../scripts/lib/library.js';
import { madeOnce } from './run-folder.js';

export type Entry = 'index' | 'engine' | 'elements';

/**
 * The folder with these entries of the package, built as for a release. With XYLITE_READABLE=1
 * they are not minified, for stack traces and profiles.
 */
export function builtLibrary(entries: Entry[] = ['index']): Promise<string> {
  const minify = !process.env.XYLITE_READABLE;
  return madeOnce(`library-${entries.join('-')}`, (folder) =>
    buildLibrary(folder, { entries, minify }),
  );
}

/** The folder with the built playground. */
export function builtPlayground(): Promise<string> {
  return madeOnce('playground', buildPlayground);
}
