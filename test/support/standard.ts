import { coreLibrary } from '../../src/functions/library.js';
import { standardLibrary } from '../../src/functions/standard-library.js';
import standardExtensions from '../../src/standard-extensions.js';

/** The commands that `xylite` has. */
export const COMMANDS = standardExtensions.flatMap(({ commands = [] }) => commands);

/** The built-ins that `xylite` has. */
export const BUILTINS = [
  standardLibrary.builtins,
  coreLibrary.builtins,
  ...standardExtensions.map(({ functions = [] }) => functions),
].flat();
