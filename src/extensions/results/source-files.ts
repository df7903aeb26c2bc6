import type { QueryHooks, Source } from '../../interface/index.js';

/** Lets a query find the files that came with it, by name, and as modules also by namespace. */
export function originOf({ files = [] }: Source): Pick<QueryHooks, 'ownFile' | 'ownModules'> {
  return {
    ownFile(uri) {
      const address = uri.replace(/^\.\//, '');
      const file = files.find(({ name }) => name === address || encodeURI(name) === address);
      return file && { content: file.text };
    },
    ownModules: (namespace) =>
      files
        .filter((file) => file.namespace === namespace)
        .map(({ name, text }) => ({ uri: name, source: text })),
  };
}
