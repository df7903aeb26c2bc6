/** Makes the script that brings one extension into a worker. `workers/linker.ts` runs it. */
import { dirname, join, relative, resolve, sep } from 'node:path';
import { parseAst } from 'vite';
import { bundleScript } from './bundle-script.js';
import { interfaceNames } from './interface-plugin.js';
import { manifest, projectRoot } from './project.js';

const INTERFACE = join(projectRoot, 'src/interface/index.js');
const EXTENSIONS = join(projectRoot, 'src/extensions');
/** What several extensions use. Each has its own copy, so it holds no state. */
const COMMON = join(EXTENSIONS, 'common') + sep;
const LINKED = 'linked:';

export async function bundleExtension(name, { minify, plugins }) {
  const { code, moduleIds } = await bundleScript(join(EXTENSIONS, name, 'extension.ts'), {
    minify,
    format: 'es',
    plugins: [leaveOthersOut(name), ...plugins],
  });
  const fields = `name:${JSON.stringify(name)},version:${JSON.stringify(manifest.version)}`;
  const link = `link(xyliteExportsOf){"use strict";${asFunctionBody(code)}}`;
  return { code: `(globalThis.xyliteScripts??=[]).push({${fields},${link}});\n`, moduleIds };
}

/** The core and other extensions must exist once in the worker, so they stay imports. */
function leaveOthersOut(name) {
  const own = join(EXTENSIONS, name) + sep;
  const isBundled = (file) => file.startsWith(own) || file.startsWith(COMMON);
  return {
    name: 'xylite:leave-others-out',
    enforce: 'pre',
    resolveId(specifier, importer) {
      if (!specifier.startsWith('.') || !importer || !isBundled(resolve(importer))) return null;
      const file = resolve(dirname(importer), specifier);
      if (isBundled(file)) return null;
      if (file === INTERFACE) return { id: LINKED, external: true };
      const [other, entry] = relative(EXTENSIONS, file).split(sep);
      if (entry === 'extension.js') return { id: LINKED + other, external: true };
      return this.error(`${importer} imports ${specifier}, and not the interface.`);
    },
  };
}

/** Turns a module's imports into constants, which are as quick to use, and returns its exports. */
function asFunctionBody(code) {
  const known = interfaceNames();
  const numberOf = (name) => {
    if (!known.includes(name)) throw new Error(`The interface does not export ${name}.`);
    return known.indexOf(name);
  };
  const imports = [];
  const exports = [];
  let rest = '';
  for (const statement of parseAst(code).body) {
    if (statement.type === 'ImportDeclaration') {
      const from = statement.source.value.slice(LINKED.length);
      const names = statement.specifiers.map(({ imported, local }) => {
        const name = imported?.name ?? 'default';
        return `${from === '' ? numberOf(name) : name}:${local.name}`;
      });
      imports.push(`const{${names}}=xyliteExportsOf(${JSON.stringify(from)});`);
    } else if (statement.type === 'ExportNamedDeclaration') {
      for (const { exported, local } of statement.specifiers) {
        exports.push(`${exported.name}:${local.name}`);
      }
    } else {
      rest += code.slice(statement.start, statement.end);
    }
  }
  return `${imports.join('')}${rest};return{${exports}}`;
}
