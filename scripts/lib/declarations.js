import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateDtsBundle } from 'dts-bundle-generator';
import typescript from 'typescript';
import { ELEMENT_NAMES, EXTENSION_NAMES, PUBLIC_ENTRIES } from './entries.js';
import { projectRoot } from './project.js';

export const TYPED_ENTRIES = [
  'index',
  'engine',
  'elements',
  'sync',
  'xslt',
  'bind',
  'render',
  'react',
];

const SYNC_STATUS = `declare global {
  interface HTMLElementTagNameMap {
    'xylite-sync-status': HTMLElement & { link: import('../sync.js').SyncLink | undefined };
  }
}
export {};
`;

/** Written out, so that its `Store` is the main entry's and not a copy. */
const DISK_DECLARATIONS = `import type { OpenOptions, Store } from './index.js';
export * from './index.js';
/** Opens the store that \`xylite serve --data\` keeps in a folder, or makes one. Only for Node. */
export declare function open(
  folder: string,
  options?: Pick<OpenOptions, 'durability' | 'network' | 'extensions'>,
): Promise<Store>;
`;

const SOURCES = {
  ...Object.fromEntries([...TYPED_ENTRIES, 'server'].map((name) => [name, PUBLIC_ENTRIES[name]])),
  'service-worker': 'src/hosting/service-worker-options.ts',
};

/** Writes one declaration file for each entry, with nothing in it that the entry does not use. */
export function buildDeclarations(outDir) {
  const entries = Object.entries(SOURCES).map(([name, source]) => ({
    filePath: join(projectRoot, source),
    output: {
      noBanner: true,
      exportReferencedTypes: false,
      inlineDeclareGlobals: name === 'elements',
      inlineDeclareExternals: name === 'react',
    },
  }));
  const bundles = generateDtsBundle(entries, {
    preferredConfigPath: join(projectRoot, 'tsconfig.declarations.json'),
  });
  mkdirSync(join(outDir, 'extensions'), { recursive: true });
  Object.keys(SOURCES).forEach((name, index) => {
    const text = name === 'xslt' ? withClassesOfEngine(bundles[index]) : bundles[index];
    writeFileSync(join(outDir, `${name}.d.ts`), text);
  });
  writeFileSync(join(outDir, 'xslt-polyfill.d.ts'), 'export {};\n');
  writeFileSync(join(outDir, 'disk.d.ts'), DISK_DECLARATIONS);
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

/** A copy of a class with private members would be another type than the engine's. */
function withClassesOfEngine(declarations) {
  const copies = /^(\/\*\*.*\*\/\n)?declare class (Item|Result) [^]*?^\}\n/gm;
  return `import { Item, Result } from './engine.js';\n${declarations.replace(copies, '')}`;
}
