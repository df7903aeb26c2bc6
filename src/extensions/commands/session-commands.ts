import {
  formatOptionString,
  isOptionList,
  optionValue,
  parseOption,
  parseOptionString,
  systemProperties,
  unknownOption,
  type Command,
  type CommandContext,
} from '../../interface/index.js';

function set(context: CommandContext, option: string, text: string): void {
  const name = option.toLowerCase();
  const { options } = context.session;
  const current = optionValue(options, name);
  const toggles = text === '' && typeof current === 'boolean';
  let value = parseOption(option, toggles ? String(!current) : text);
  if (isOptionList(name)) {
    value = formatOptionString([...parseOptionString(text)].sort());
  }
  context.setOption(name, value);
}

function get({ session: { options } }: CommandContext, option: string): string {
  const line = ([name, value]: [string, unknown]): string =>
    `${name.toUpperCase()}: ${String(value)}\n`;
  if (option === '') {
    const [, ...sections] = systemProperties(options);
    return sections
      .map(({ title, values }) => `${title}:\n${Object.entries(values).map(line).join('')}`)
      .join('\n');
  }
  const value = optionValue(options, option.toLowerCase());
  if (value === undefined) throw unknownOption(option);
  return line([option, value]);
}

export const sessionCommands: Command[] = [
  {
    syntax: 'SET [option] ([value...])',
    permission: 'none',
    summary: 'Sets an option. Without a value, it flips a switch.',
    run: (context, { option, value }) => set(context, option, value),
  },
  {
    syntax: 'GET ([option])',
    aliases: ['SHOW OPTIONS'],
    permission: 'none',
    summary: 'Prints an option, or all of them.',
    run: (context, { option }) => get(context, option),
  },
];
