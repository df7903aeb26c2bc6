import { resolve } from 'node:path';
import { projectRoot } from '../project.js';
import { licenseDocument, LICENSES_FILE, noticeFor } from './documents.js';

const AFTER_SHEBANG = /^(#!.*\n)?/;

/**
 * The modules whose code is in a chunk. A plugin that loads a whole bundle as one module names
 * the modules of that bundle in `meta.containedIds`.
 */
export function modulesIn(chunk, pluginContext) {
  return chunk.moduleIds.flatMap((id) => [
    id,
    ...(pluginContext.getModuleInfo(id)?.meta.containedIds ?? []),
  ]);
}

/** The sources of all of a build's output, also of assets such as fonts. */
export function modulesInOutput(bundle, pluginContext) {
  return Object.values(bundle).flatMap((file) =>
    file.type === 'chunk'
      ? modulesIn(file, pluginContext)
      : file.originalFileNames.map((name) => resolve(projectRoot, name)),
  );
}

/** Writes the licence texts of what a build contains, and puts a notice on each script. */
export function licenses(fileName = LICENSES_FILE) {
  return {
    name: 'xylite:licenses',
    apply: 'build',
    enforce: 'post',
    generateBundle: {
      // Vite puts a line of its own before a chunk that has dynamic imports.
      order: 'post',
      handler(_options, bundle) {
        for (const chunk of Object.values(bundle).filter(({ type }) => type === 'chunk')) {
          const notice = noticeFor(modulesIn(chunk, this), fileName);
          chunk.code = chunk.code.replace(AFTER_SHEBANG, (shebang) => shebang + notice);
        }
        const source = licenseDocument(modulesInOutput(bundle, this));
        this.emitFile({ type: 'asset', fileName, source });
      },
    },
  };
}
