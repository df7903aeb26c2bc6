import { EXTENSION_NAMES } from '../../scripts/lib/entries.js';
import { builtLibrary, builtPlayground } from './builds.js';
import { sharedPath } from './shared.js';
import { type Site, type SiteOptions, startSite } from './site.js';

export interface LibrarySiteOptions extends SiteOptions {
  /** Also serves the built playground under `/playground/`. */
  playground?: boolean;
}

export const IMPORT_MAP = `<script type="importmap">${JSON.stringify({
  imports: {
    xylite: '/xylite/index.js',
    'xylite/core': '/xylite/core.js',
    ...Object.fromEntries(
      EXTENSION_NAMES.map((name) => [`xylite/extensions/${name}`, `/xylite/extensions/${name}.js`]),
    ),
    'xylite/engine': '/xylite/engine.js',
    'xylite/xslt': '/xylite/xslt.js',
    'xylite/bind': '/xylite/bind.js',
    'xylite/render': '/xylite/render.js',
    'xylite/sync': '/xylite/sync.js',
    'xylite/elements/sync-status': '/xylite/elements/sync-status.js',
    'xylite/elements': '/xylite/elements.js',
  },
})}</script>`;

// Vitest rewrites `import()` inside the functions given to `page.evaluate`, so the page imports.
const START_SCRIPT = `
  import * as xylite from '/xylite/index.js';
  Object.assign(window, { xylite, importModule: (address) => import(address) });`;

/** An empty page with the globals `xylite` and `importModule`. */
export const BLANK_PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Test</title>
  ${IMPORT_MAP}<script type="module" src="/start.js"></script><body></body></html>`;

/** Serves the blank page at `/`, the package under `/xylite/` and the shared folder. */
export async function startLibrarySite(options: LibrarySiteOptions = {}): Promise<Site> {
  return startSite({
    headers: options.headers,
    routes: { '/': BLANK_PAGE, '/start.js': START_SCRIPT, ...options.routes },
    folders: {
      '/xylite/': await builtLibrary(),
      '/shared/': sharedPath(),
      ...(options.playground && { '/playground/': await builtPlayground() }),
      ...options.folders,
    },
  });
}
