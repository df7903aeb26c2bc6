import standardExtensions from '../../src/standard-extensions.js';

/** The commands that `xylite` has. */
export const COMMANDS = standardExtensions.flatMap(({ commands = [] }) => commands);
