/** The package's entries: the path of each in `dist`, and its source. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from './project.js';

export const EXTENSION_NAMES = readdirSync(join(projectRoot, 'src/extensions'))
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.slice(0, -'.ts'.length));

export const ELEMENT_NAMES = ['query', 'view', 'playground'];

const perExtension = (entryOf) => Object.fromEntries(EXTENSION_NAMES.map(entryOf));

/** What an app imports. Each has a declaration file. */
export const PUBLIC_ENTRIES = {
  index: 'src/index.ts',
  core: 'src/core.ts',
  engine: 'src/engine.ts',
  xslt: 'src/xslt.ts',
  'xslt-polyfill': 'src/xslt-polyfill.ts',
  sync: 'src/sync.ts',
  server: 'src/server.ts',
  bind: 'src/ui/bind.ts',
  render: 'src/ui/render.ts',
  react: 'src/react/index.ts',
  elements: 'src/ui/elements.ts',
  'elements/sync-status': 'src/sync/status-element.ts',
  ...Object.fromEntries(
    ELEMENT_NAMES.map((name) => [`elements/${name}`, `src/ui/elements/${name}.ts`]),
  ),
  ...perExtension((name) => [`extensions/${name}`, `src/extensions/${name}.ts`]),
};

/** What runs only in Node, and what stands in for it elsewhere. */
export const NODE_ENTRIES = {
  cli: 'src/cli/main.ts',
  disk: 'src/disk.ts',
  'no-in-process': 'src/client/extensions/no-in-process.ts',
  'in-process/store': 'src/client/extensions/in-process.ts',
  'in-process/standard': 'src/standard-extensions.ts',
  ...perExtension((name) => [`in-process/${name}`, `src/extensions/${name}/extension.ts`]),
};
