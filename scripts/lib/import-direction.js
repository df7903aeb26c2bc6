import { dirname, join, relative, resolve, sep } from 'node:path';
import { checkingImports } from './import-checks.js';
import { projectRoot } from './project.js';

/** The folders of `src`, from the top. Each may import itself and those after it. */
const LAYERS = [
  'cli',
  'react',
  'ui',
  'entries',
  'transformer',
  'sync',
  'hosting',
  'extensions',
  'interface',
  'client',
  'database',
  'disk',
  'storage',
  'engine',
  'functions',
  'catalog',
  'xquery',
  'indexes',
  'formats',
  'xdm',
  'table',
  'registry',
  'errors',
];

/** Code for the page stays small and away from the engine: below itself it takes only these. */
const RUNTIME_IMPORTS = {
  react: /^(react|ui|client|errors)\/|^index\./,
  ui: /^(ui|client|errors)\/|^(index|core|sync)\.|^sync\/(status-element|merge\/subsequence)\.|^extensions\/\w+\.js$/,
  sync: /^(sync|errors)\/|^client\/page\/(arguments|page)\./,
  client: /^(client|errors)\/|^storage\/log-rotation\.|^engine\/markup-parts\./,
};

/** In Node there is no worker, and this file runs the database in its place. */
const IN_PROCESS_FILE = 'client/extensions/in-process.ts';

const pathInSource = (file) => relative(join(projectRoot, 'src'), file).replaceAll(sep, '/');

/** The files of `src` itself are the package's entries. */
function layerOf(path) {
  const layer = path.includes('/') ? path.split('/')[0] : 'entries';
  return LAYERS.includes(layer) ? layer : undefined;
}

function problemOf(importer, imported, typesOnly) {
  const [from, to] = [layerOf(importer), layerOf(imported)];
  if (!from || !to) return undefined;
  if (LAYERS.indexOf(to) < LAYERS.indexOf(from)) {
    return `${from} lies below ${to} and must not import it.`;
  }
  const [extension] = /^extensions\/\w+\//.exec(importer) ?? [];
  const isEntry = /^interface\/index\.js$|^extensions\/\w+\/extension\.js$/.test(imported);
  const isBundled = imported.startsWith(extension) || imported.startsWith('extensions/common/');
  if (extension && !isEntry && !isBundled) {
    return "An extension imports only its own files, common ones, the interface and other extensions' entries.";
  }
  const allowed = typesOnly || importer === IN_PROCESS_FILE ? undefined : RUNTIME_IMPORTS[from];
  if (!allowed || allowed.test(imported)) return undefined;
  return `${from} runs on the page and may import only types from ${imported}.`;
}

/** An ESLint rule: imports point down the list of layers. */
export const importDirection = checkingImports((file, specifier, typesOnly) =>
  problemOf(pathInSource(file), pathInSource(resolve(dirname(file), specifier)), typesOnly),
);
