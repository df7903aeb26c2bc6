import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateDtsBundle } from 'dts-bundle-generator';
import { projectRoot } from './project.js';

export const TYPED_ENTRIES = ['index', 'engine', 'elements'];

/** Writes one declaration file for each entry, with nothing in it that the entry does not use. */
export function buildDeclarations(outDir) {
  const entries = TYPED_ENTRIES.map((name) => ({
    filePath: join(projectRoot, `src/${name}.ts`),
    output: {
      noBanner: true,
      exportReferencedTypes: false,
      inlineDeclareGlobals: name === 'elements',
    },
  }));
  const bundles = generateDtsBundle(entries, {
    preferredConfigPath: join(projectRoot, 'tsconfig.declarations.json'),
  });
  mkdirSync(outDir, { recursive: true });
  TYPED_ENTRIES.forEach((name, index) => {
    writeFileSync(join(outDir, `${name}.d.ts`), bundles[index]);
  });
}
