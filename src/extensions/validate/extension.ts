import { changeGuards, type WorkerExtension } from '../../interface/index.js';
import { validateFunctions } from './functions.js';
import { compileLibxml2 } from './libxml2/library.js';
import { storedSchemaFunctions } from './stored/functions.js';
import { schemaGuard } from './stored/guard.js';
import { EXTENSION } from './stored/rules.js';

/** For the command, most of whose runs validate nothing: libxml2 starts when it is first needed. */
export const validateOnDemand = {
  name: EXTENSION,
  functions: [...validateFunctions, ...storedSchemaFunctions],
  start({ extensions }) {
    extensions.provisions.add(changeGuards.provide(schemaGuard(() => extensions.library)));
  },
} satisfies WorkerExtension;

export default {
  ...validateOnDemand,
  async start(host) {
    // A write that had to wait for it would give up its turn, and later calls would overtake it.
    await compileLibxml2();
    validateOnDemand.start(host);
  },
} satisfies WorkerExtension;
