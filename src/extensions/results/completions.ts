import {
  commandSyntax,
  names,
  type Builtin,
  type Completions,
  type Host,
  type NameId,
} from '../../interface/index.js';
import { stepOf } from './describe.js';
import { namePathsOf } from './name-paths.js';
import type { Scene } from './scene.js';

const MAX_NAMES = 2000;

export function completionsOf(
  { library, commands }: Host['extensions'],
  { usedNames, forest }: Scene,
): Completions {
  const steps = (ids: NameId[]): string[] =>
    [...new Set(ids.map((id) => stepOf(names.get(id))))].slice(0, MAX_NAMES);
  const syntax = commandSyntax.first();
  const builtins = builtinsIn(library);
  const aliases = builtins.flatMap(({ name, traits }) =>
    (traits.aliases ?? []).map((alias) => [alias, name]),
  );
  return {
    // An exclamation mark in a signature is a note to the compiler.
    functions: builtins.map(({ signature }) => signature.replaceAll('!', '')),
    commands: syntax ? [...new Set(commands.map((command) => syntax.nameOf(command)))] : [],
    elements: steps(usedNames.elements),
    attributes: steps(usedNames.attributes),
    aliases: Object.fromEntries(aliases),
    paths: namePathsOf(forest),
  };
}

/** Each extension's functions are a library on top of the one before. */
function builtinsIn({ builtins, parent }: Host['extensions']['library']): readonly Builtin[] {
  return parent ? [...builtinsIn(parent), ...builtins] : builtins;
}
