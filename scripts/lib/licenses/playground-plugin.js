import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { licenseDocument, noticeFor } from './documents.js';
import { licenses, modulesInOutput } from './plugin.js';

/** Browsers show this type of file, where some would download Markdown. */
const FILE_NAME = 'third-party-licenses.txt';
/** The help dialog shows a link if the page has this one. */
const LINK = { id: 'xylite-licenses', rel: 'license', href: `./${FILE_NAME}` };
const SOURCE_MAP_COMMENT = /^\/\/# sourceMappingURL=.*\n?/m;

/**
 * The playground's licences. Workbox bundles the service worker by itself when the rest is written,
 * so its modules are read from its source map, and added last.
 */
export function playgroundLicenses() {
  let outDir;
  let moduleIds;
  const completion = {
    name: 'xylite:playground-licenses',
    apply: 'build',
    transformIndexHtml: () => [{ tag: 'link', attrs: LINK, injectTo: 'head' }],
    writeBundle(options, bundle) {
      outDir = options.dir;
      moduleIds = modulesInOutput(bundle, this);
    },
    closeBundle: {
      order: 'post',
      handler(error) {
        if (error || !outDir) return;
        const workboxIds = markServiceWorker(join(outDir, 'sw.js'));
        writeFileSync(join(outDir, FILE_NAME), licenseDocument([...moduleIds, ...workboxIds]));
      },
    },
  };
  return [licenses(FILE_NAME), completion];
}

/** Puts a notice in the place of the script's source map, and gives the script's modules. */
function markServiceWorker(file) {
  const { sources } = JSON.parse(readFileSync(`${file}.map`, 'utf8'));
  const moduleIds = sources.map((source) => resolve(source));
  const code = readFileSync(file, 'utf8').replace(SOURCE_MAP_COMMENT, '');
  writeFileSync(file, noticeFor(moduleIds, FILE_NAME) + code);
  rmSync(`${file}.map`);
  return moduleIds;
}
