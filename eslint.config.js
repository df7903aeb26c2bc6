import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { folderCycles } from './scripts/lib/folder-cycles.js';
import { importDirection } from './scripts/lib/import-direction.js';

const ENGINE_FILES = [
  'src/engine.ts',
  'src/{engine,functions,catalog,xquery,indexes,formats,xdm,table,registry,errors}/**',
  'src/extensions/{csv,fulltext,hashes,helpers,html,http,json,repo,stemmers}/**',
];

/** What every JavaScript runtime has beside the language, and so all that the engine may use. */
const PORTABLE_GLOBALS = new Set([
  'TextDecoder',
  'TextEncoder',
  'URL',
  'URLSearchParams',
  'atob',
  'btoa',
  'crypto',
  'performance',
]);

const platformGlobals = Object.keys({ ...globals.browser, ...globals.worker, ...globals.node })
  .filter((name) => !PORTABLE_GLOBALS.has(name) && !(name in globals.builtin))
  .map((name) => ({ name, message: 'The engine uses no DOM, IndexedDB or Node API.' }));

// No rule here needs type information, which would make linting ten times as slow.
export default defineConfig(
  globalIgnores(['**/dist/']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      // XML and XQuery define their character classes by control and combining characters.
      'no-control-regex': 'off',
      'no-misleading-character-class': 'off',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['src/**', 'workers/**'],
    plugins: {
      xylite: { rules: { 'import-direction': importDirection, 'folder-cycles': folderCycles } },
    },
    rules: {
      'xylite/import-direction': 'error',
      'xylite/folder-cycles': 'error',
      '@typescript-eslint/explicit-function-return-type': [
        'error',
        { allowExpressions: true, allowIIFEs: true },
      ],
    },
  },
  {
    files: ['src/**', 'workers/**'],
    ignores: ['src/cli/**', 'src/disk/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: ['node:*'] }] },
  },
  {
    files: ENGINE_FILES,
    rules: {
      'no-restricted-globals': ['error', ...platformGlobals],
      'no-restricted-imports': ['error', { patterns: ['node:*', 'idb', 'comlink', 'lit'] }],
    },
  },
  {
    files: ['test/**'],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
);
