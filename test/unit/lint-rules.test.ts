import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { projectRoot } from '../../scripts/lib/project.js';

const eslint = new ESLint({ cwd: projectRoot });

test.for<[filePath: string, code: string, brokenRule?: string]>([
  ['src/xdm/a.ts', "export * from '../table/kinds.js';"],
  ['src/xdm/a.ts', "export type * from '../xquery/query.js';", 'xylite/import-direction'],
  ['src/client/a.ts', "export type * from '../database/protocol/calls.js';"],
  ['src/client/a.ts', "await import('../database/service.js');", 'xylite/import-direction'],
  ['src/ui/a.ts', "import '../engine.js';", 'xylite/import-direction'],
  ['src/database/a.ts', "import '../extensions/csv/extension.js';", 'xylite/import-direction'],
  ['src/extensions/csv/a.ts', "import '../../interface/index.js';"],
  ['src/extensions/csv/a.ts', "import '../../xdm/node.js';", 'xylite/import-direction'],
  ['src/extensions/http/a.ts', "import '../hashes/hash.js';", 'xylite/import-direction'],
  ['src/functions/common/a.ts', "export type * from '../fn/json.js';", 'xylite/folder-cycles'],
  ['src/formats/xml/a.ts', "import '../load.js';", 'xylite/folder-cycles'],
  ['src/functions/a.ts', 'new TextDecoder();'],
  ['src/functions/a.ts', "indexedDB.open('a');", 'no-restricted-globals'],
  ['src/formats/a.ts', "import 'node:fs';", 'no-restricted-imports'],
  ['src/table/a.ts', 'export type Anything = any;', '@typescript-eslint/no-explicit-any'],
])('ESLint judges, in %s: %s', async ([filePath, code, brokenRule]) => {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  // An import against the layers may close a cycle too.
  expect(messages.at(0)?.ruleId).toBe(brokenRule);
});
