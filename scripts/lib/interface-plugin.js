/**
 * The scripts of extensions take what they need of the core by number. They are of the core's own
 * release, and the names would cost every worker 4 kB gzipped.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseAst } from 'vite';
import { projectRoot } from './project.js';

const IMPORT = /^import \* as coreInterface from (.*);$/m;

/** The values that the interface exports. A name's index is its number. */
export function interfaceNames() {
  const source = readFileSync(join(projectRoot, 'src/interface/index.ts'), 'utf8');
  const isValue = ({ exportKind }) => exportKind !== 'type';
  return parseAst(source, { lang: 'ts' })
    .body.filter(isValue)
    .flatMap(({ specifiers }) => specifiers.filter(isValue))
    .map(({ exported }) => exported.name);
}

/** Gives the linker the interface as an array. */
export function numberInterface() {
  return {
    name: 'xylite:number-interface',
    enforce: 'pre',
    transform: {
      filter: { id: /workers\/linker\.ts$/ },
      handler(source) {
        const [statement, path] = IMPORT.exec(source);
        const values = interfaceNames().map((name) => `byName.${name}`);
        const numbered = `import * as byName from ${path}; const coreInterface = [${values}];`;
        return source.replace(statement, () => numbered);
      },
    },
  };
}
