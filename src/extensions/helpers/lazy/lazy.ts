import { builtin, type Builtin } from '../../../interface/index.js';

/** Xylite reads a resource whole when it is asked for, so every item is already in memory. */
export const lazyFunctions: Builtin[] = [
  builtin('lazy:cache($value as item()*, $lazy? as xs:boolean) as item()*', (value) => value, {
    aliases: ['stream:materialize'],
  }),
  builtin('lazy:is-lazy($item as item()) as xs:boolean', () => false, {
    aliases: ['stream:is-streamable'],
  }),
  // As in BaseX, only a lazy item counts as cached.
  builtin('lazy:is-cached($item as item()) as xs:boolean', () => false),
];
