import { bundleScript } from './bundle-script.js';

/**
 * Some packages build tables as they load, which would delay every start of the worker. A file
 * named `*.deferred.ts` imports such packages and exports a function that gives what it took from
 * them. In the worker, the file and its packages run on the first call of that function.
 */
export function deferPackages() {
  return {
    name: 'xylite:defer-packages',
    load: {
      filter: { id: /\.deferred\.ts$/ },
      async handler(id) {
        const { code, moduleIds } = await bundleScript(id);
        const ownFile = moduleIds.find((file) => file !== id && file.endsWith('.ts'));
        if (ownFile) this.error(`${id} may import only packages: ${ownFile} would exist twice.`);
        return `
          function evaluate() { ${code}; return bundled(); }
          let loaded;
          export default () => (loaded ??= evaluate());`;
      },
    },
  };
}
