import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateDtsBundle } from 'dts-bundle-generator';
import typescript from 'typescript';
import { ELEMENT_NAMES, EXTENSION_NAMES, PUBLIC_ENTRIES } from './entries.js';
import { projectRoot } from './project.js';

export const TYPED_ENTRIES = ['index', 'engine', 'elements', 'sync'];

const SYNC_STATUS = `declare global {
  interface HTMLElementTagNameMap {
    'xylite-sync-status': HTMLElement & { link: import('../sync.js').SyncLink | undefined };
  }
}
export {};
`;

/** Writes one declaration file for each entry, with nothing in it that the entry does not use. */
export function buildDeclarations(outDir) {
  const entries = TYPED_ENTRIES.map((name) => ({
    filePath: join(projectRoot, PUBLIC_ENTRIES[name]),
    output: {
      noBanner: true,
      exportReferencedTypes: false,
      inlineDeclareGlobals: name === 'elements',
    },
  }));
  const bundles = generateDtsBundle(entries, {
    preferredConfigPath: join(projectRoot, 'tsconfig.declarations.json'),
  });
  mkdirSync(join(outDir, 'extensions'), { recursive: true });
  TYPED_ENTRIES.forEach((name, index) => {
    writeFileSync(join(outDir, `${name}.d.ts`), bundles[index]);
  });
  writeFileSync(join(outDir, 'core.d.ts'), "export * from './index.js';\n");
  mkdirSync(join(outDir, 'elements'), { recursive: true });
  for (const name of ELEMENT_NAMES) {
    writeFileSync(join(outDir, `elements/${name}.d.ts`), "export * from '../elements.js';\n");
  }
  writeFileSync(join(outDir, 'elements/sync-status.d.ts'), SYNC_STATUS);
  for (const name of EXTENSION_NAMES) {
    writeFileSync(join(outDir, `extensions/${name}.d.ts`), handleDeclaration(name));
  }
}

/** An extension's handle may use only those types that `xylite` exports. */
function handleDeclaration(name) {
  const source = readFileSync(join(projectRoot, PUBLIC_ENTRIES[`extensions/${name}`]), 'utf8');
  const { outputText } = typescript.transpileDeclaration(source, {});
  return outputText.replace(/ from '\.[^']+'/g, " from '../index.js'");
}
