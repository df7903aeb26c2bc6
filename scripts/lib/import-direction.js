import { dirname, join, relative, resolve, sep } from 'node:path';
import { projectRoot } from './project.js';

/** The folders of `src`, from the top. Each may import itself and those after it. */
const LAYERS = [
  'cli',
  'ui',
  'client',
  'database',
  'storage',
  'engine',
  'functions',
  'xquery',
  'indexes',
  'formats',
  'xdm',
  'table',
  'errors',
];

const LAYER_OF_ENTRY = { index: 'client', elements: 'ui' };

/** Code for the page stays small and away from the engine: below itself it takes only these. */
const RUNTIME_IMPORTS = { ui: ['ui', 'client', 'errors'], client: ['client', 'errors'] };

/** In Node there is no worker, and this file runs the database in its place. */
const IN_PROCESS_FILE = join(projectRoot, 'src/client/in-process.ts');

/** It imports nothing, and the page runs it while the worker starts. */
const LOG_ROTATION_FILE = join(projectRoot, 'src/storage/log-rotation.js');

function layerOf(file) {
  const [first] = relative(join(projectRoot, 'src'), file).split(sep);
  const name = first.replace(/\.[jt]s$/, '');
  const layer = LAYER_OF_ENTRY[name] ?? name;
  return LAYERS.includes(layer) ? layer : undefined;
}

/** An ESLint rule: imports point down the list of layers. */
export const importDirection = {
  meta: {
    type: 'problem',
    messages: {
      upward: '{{from}} lies below {{to}} and must not import it.',
      runtime: '{{from}} runs on the page and may import only types from {{to}}.',
    },
  },
  create(context) {
    const from = layerOf(context.filename);

    function check(node) {
      const path = node.source?.value;
      if (!from || typeof path !== 'string' || !path.startsWith('.')) return;
      const target = resolve(dirname(context.filename), path);
      const to = layerOf(target);
      if (!to || (from === 'client' && target === LOG_ROTATION_FILE)) return;

      const typesOnly = node.importKind === 'type' || node.exportKind === 'type';
      const allowed = context.filename === IN_PROCESS_FILE ? undefined : RUNTIME_IMPORTS[from];
      if (LAYERS.indexOf(to) < LAYERS.indexOf(from)) {
        context.report({ node, messageId: 'upward', data: { from, to } });
      } else if (!typesOnly && allowed && !allowed.includes(to)) {
        context.report({ node, messageId: 'runtime', data: { from, to } });
      }
    }

    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
