import {
  commandSyntax,
  names,
  type Completions,
  type Host,
  type NameId,
} from '../../interface/index.js';
import { stepOf } from './describe.js';
import type { Scene } from './scene.js';

const MAX_NAMES = 2000;

export function completionsOf(
  { library, commands }: Host['extensions'],
  { usedNames }: Scene,
): Completions {
  const steps = (ids: NameId[]): string[] =>
    [...new Set(ids.map((id) => stepOf(names.get(id))))].slice(0, MAX_NAMES);
  const syntax = commandSyntax.first();
  return {
    // An exclamation mark in a signature is a note to the compiler.
    functions: signaturesIn(library).map((signature) => signature.replaceAll('!', '')),
    commands: syntax ? [...new Set(commands.map((command) => syntax.nameOf(command)))] : [],
    elements: steps(usedNames.elements),
    attributes: steps(usedNames.attributes),
  };
}

/** Each extension's functions are a library on top of the one before. */
function signaturesIn({ builtins, parent }: Host['extensions']['library']): string[] {
  const inherited = parent ? signaturesIn(parent) : [];
  return [...inherited, ...builtins.map(({ signature }) => signature)];
}
