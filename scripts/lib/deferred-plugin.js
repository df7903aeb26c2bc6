import { minifySync } from 'vite';
import { bundleScript } from './bundle-script.js';
import { slimParse5 } from './parse5-plugin.js';

/** The packages' private members, which no code outside their bundle reads. */
const PRIVATE_NAME = /^_[a-z]/;

/**
 * Some packages build tables as they load, which would delay every start of the worker. A file
 * named `*.deferred.ts` imports such packages and exports a function that gives what it took from
 * them. In the worker, the file and its packages run on the first call of that function.
 */
export function deferPackages({ minify }) {
  return {
    name: 'xylite:defer-packages',
    load: {
      filter: { id: /\.deferred\.ts$/ },
      async handler(id) {
        const { code, moduleIds } = await bundleScript(id, { plugins: [slimParse5()] });
        const ownFile = moduleIds.find((file) => file !== id && file.endsWith('.ts'));
        if (ownFile) this.error(`${id} may import only packages: ${ownFile} would exist twice.`);
        const wrapped = `
          function evaluate() { ${minify ? shortenPrivateNames(id, code) : code}; return bundled(); }
          let loaded;
          export default () => (loaded ??= evaluate());`;
        return { code: wrapped, meta: { containedIds: moduleIds } };
      },
    },
  };
}

function shortenPrivateNames(id, code) {
  const options = { compress: false, mangle: false, mangleProps: { include: PRIVATE_NAME } };
  return minifySync(id, code, options).code;
}
