import {
  didYouMean,
  extensionAdvice,
  XyliteError,
  type Command,
  type CommandArguments,
  type SourcePosition,
} from '../../interface/index.js';

export interface Parameter {
  readonly name: string;
  readonly optional: boolean;
  /** The word that stands before it, such as `TO`. */
  readonly keyword?: string;
  /** Whether it takes the rest of the command. */
  readonly isRest: boolean;
  readonly choices?: readonly string[];
}

/** A command under one of its names, with its syntax read. */
export interface Form {
  readonly command: Command;
  readonly keywords: readonly string[];
  readonly parameters: readonly Parameter[];
}

export interface Invocation {
  readonly command: Command;
  readonly args: CommandArguments;
  readonly position?: SourcePosition;
}

/** The extensions that bring commands of their own, by those commands' first keyword. */
const COMMAND_OWNERS = new Map([
  ['JOBS', 'jobs'],
  ['REPO', 'repo'],
  ['TEST', 'helpers'],
]);

const USER_COMMANDS =
  /^((CREATE|ALTER|DROP) USER|ALTER PASSWORD|PASSWORD|GRANT|KILL|SHOW (USERS|SESSIONS))\b/;

export function nameOf({ syntax }: Command): string {
  return syntax.replace(/ [([].*/, '');
}

/** As users read it. */
export function usageOf({ syntax }: Command): string {
  return syntax.replaceAll('...]', ']').replace(/\[\w+:/, '[');
}

/** The forms with most keywords come first, so that the first match is the best. */
export function formsOf(commands: readonly Command[]): Form[] {
  return commands
    .flatMap((command) => {
      const parameters = parametersOf(command.syntax);
      const names = [nameOf(command), ...(command.aliases ?? [])];
      const spellings = new Set([
        ...names,
        ...names.map((name) => name.replace(/ DB$/, ' DATABASE')),
      ]);
      return Array.from(spellings, (name) => ({ command, keywords: name.split(' '), parameters }));
    })
    .sort((left, right) => right.keywords.length - left.keywords.length);
}

function parametersOf(syntax: string): Parameter[] {
  const matches = syntax.matchAll(/(?:(\()([A-Z]+ )?)?\[(\w+)(\.\.\.)?(?::([A-Z|]+))?\]/g);
  return Array.from(matches, (match) => ({
    name: match[3],
    optional: match.at(1) !== undefined,
    keyword: match.at(2)?.trim(),
    isRest: match.at(4) !== undefined,
    choices: match.at(5)?.split('|'),
  }));
}

/** Checks what was found for each parameter. */
export function argumentsOf(
  { command, parameters }: Form,
  found: ReadonlyMap<string, string>,
  position?: SourcePosition,
): CommandArguments {
  const entries = parameters.map(({ name, optional, choices }) => {
    const value = found.get(name);
    if (value === undefined && !optional)
      throw misused(command, `The ${name} is missing.`, position);
    if (value === undefined || !choices) return [name, value ?? ''] as const;
    if (choices.includes(value.toUpperCase())) return [name, value.toLowerCase()] as const;
    throw misused(command, `'${value}' is no ${name} here.`, position);
  });
  return Object.fromEntries(entries);
}

export function misused(command: Command, problem: string, position?: SourcePosition): XyliteError {
  return new XyliteError('basex:command', `${problem} Syntax: ${usageOf(command)}`, position);
}

export function unknownCommand(
  words: readonly string[],
  commands: readonly Command[],
  position?: SourcePosition,
): XyliteError {
  const [first, both] = [1, 2].map((count) => words.slice(0, count).join(' ').toUpperCase());
  const family = commands.filter((command) => nameOf(command).startsWith(`${first} `));
  const firstWords = commands.map((command) => nameOf(command).split(' ')[0]);
  let message = `There is no command '${first}'.${didYouMean(first, firstWords) || ' Try HELP.'}`;
  const owner = firstWords.includes(first) ? undefined : COMMAND_OWNERS.get(first);
  if (owner) {
    message = extensionAdvice(owner, first);
  } else if (USER_COMMANDS.test(both)) {
    message = extensionAdvice('users', `'${USER_COMMANDS.exec(both)?.[0]}'`);
  } else if (family.length > 0) {
    message = `There is no command '${both}'. Syntax: ${family.map(usageOf).join('; ')}`;
  }
  return new XyliteError('basex:command', message, position);
}
