/** Keeps docs/reference current. To write it again: `npx vitest run test/docs/reference -u`. */
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { projectRoot } from '../../scripts/lib/project.js';
import { formsOf, nameOf, usageOf } from '../../src/extensions/commands/grammar.js';
import { elementNameOf } from '../../src/extensions/commands/parse-xml.js';
import { OPTIONS, type OptionGroup } from '../../src/catalog/option-table.js';
import { PREDECLARED_NAMESPACES } from '../../src/xdm/namespace-uris.js';
import type { Builtin } from '../../src/xquery/plan/builtin.js';
import type { Command } from '../../src/database/host/extension.js';
import { commandExtensions } from '../../src/cli/extensions.js';
import { descriptionOf, DESCRIPTIONS } from '../../src/ui/editor/descriptions/index.js';
import { BUILTINS, COMMANDS } from '../support/standard.js';
import { OPTION_SUMMARIES } from './option-summaries.js';

const code = (text: string): string => `\`${text}\``;

function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]) =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

/** The built-ins that `xylite` lacks, with the names of their extensions. */
const OPTIONAL_BUILTINS = new Map(
  commandExtensions({ system: true }).flatMap(({ name, functions = [] }) =>
    functions.filter((each) => !BUILTINS.includes(each)).map((each) => [each, name] as const),
  ),
);

function functionEntry(builtin: Builtin): string {
  const { name, signature, traits } = builtin;
  const extension = OPTIONAL_BUILTINS.get(builtin);
  const notes = [
    extension && !name.startsWith(`${extension}:`) && `in the extension ${code(extension)}`,
    traits.draft && 'XQuery 4.0',
    traits.updating && 'updating',
    traits.contextDefault && 'the last argument defaults to the context item',
    traits.permission && traits.permission !== 'none' && `needs ${code(traits.permission)}`,
    traits.aliases?.length && `also ${traits.aliases.map(code).join(', ')}`,
  ].filter(Boolean);
  const remarks = notes.length > 0 ? ` (${notes.join('; ')})` : '';
  return `- ${code(signature)}\\\n  ${descriptionOf(name) ?? ''}${remarks}`;
}

function functionsPage(): string[] {
  const builtins = [...BUILTINS, ...OPTIONAL_BUILTINS.keys()].sort((left, right) =>
    left.name.localeCompare(right.name, 'en'),
  );
  const prefixes = new Set(builtins.map(({ name }) => name.split(':')[0]));
  return [
    '# Functions',
    'Generated from the declarations of the built-ins and from `src/ui/editor/descriptions`. `$name?` may be left out, and `$name...` ' +
      'stands for any number of arguments. Every prefix is predeclared. Some modules need an ' +
      '[extension](../extensions.md#further-extensions) that `xylite` lacks.',
    ...[...prefixes].flatMap((prefix) => [
      `## ${prefix}`,
      code(PREDECLARED_NAMESPACES.get(prefix)!),
      builtins
        .filter(({ name }) => name.startsWith(`${prefix}:`))
        .map(functionEntry)
        .join('\n'),
    ]),
  ];
}

function xmlSyntaxOf(command: Command): string {
  const name = elementNameOf(nameOf(command).split(' '));
  const [{ parameters }] = formsOf([command]);
  const attributes = parameters.flatMap((each) => (each.isRest ? [] : ` ${each.name}=""`)).join('');
  const content = parameters.find(({ isRest }) => isRest);
  return content ? `<${name}${attributes}>${content.name}</${name}>` : `<${name}${attributes}/>`;
}

function commandsPage(): string[] {
  return [
    '# Commands',
    'Generated from the table of commands. Parentheses mark what may be left out. Keywords ignore ' +
      'case, and `DATABASE` may stand for `DB`. In XML, content may be given as an attribute too, ' +
      'and `<commands>` holds several commands. [Coming from BaseX](../basex.md) describes scripts.',
    ...COMMANDS.flatMap((command) => [
      `## ${nameOf(command)}`,
      command.summary,
      [
        `- Syntax: ${code(usageOf(command))}, or ${code(xmlSyntaxOf(command))}`,
        ...(command.aliases ? [`- Also: ${command.aliases.map(code).join(', ')}`] : []),
        `- Permission: ${code(command.permission)}`,
      ].join('\n'),
    ]),
  ];
}

const GROUP_TITLES: Record<OptionGroup, string> = {
  parsing: 'Parsing',
  adding: 'Creating databases',
  indexing: 'Indexes, which a database keeps from its creation',
  querying: 'Queries',
  output: 'Output',
  global: 'Fixed options, which can only be read',
};

function optionsPage(): string[] {
  const sections = Object.entries(GROUP_TITLES).flatMap(([group, title]) => {
    const options = [...OPTIONS].filter(([, option]) => option.group === group);
    const rows = options.flatMap(([name, { initial, choices }]) => {
      const summary = OPTION_SUMMARIES[name];
      const meaning = choices ? `${summary} One of ${choices.map(code).join(', ')}.` : summary;
      return meaning
        ? [[code(name.toUpperCase()), initial === '' ? '' : code(String(initial)), meaning]]
        : [];
    });
    const idle = options.flatMap(([name]) =>
      OPTION_SUMMARIES[name] ? [] : code(name.toUpperCase()),
    );
    return [
      `## ${title}`,
      table(['Option', 'Default', 'Meaning'], rows),
      `Without effect here: ${idle.join(', ')}.`,
    ];
  });
  return [
    '# Options',
    'Generated from the table of options. `SET NAME value` lasts until the store is closed, ' +
      "`declare option db:name 'value';` for a query, and `(# db:name value #) { … }` for an " +
      'expression. An option without effect is accepted, checked and reported like any other.',
    ...sections,
  ];
}

it('describes every built-in in one sentence, and nothing else', () => {
  const names = new Set([...BUILTINS, ...OPTIONAL_BUILTINS.keys()].map(({ name }) => name));
  const described = Object.entries(DESCRIPTIONS).flatMap(([prefix, descriptions]) =>
    Object.keys(descriptions).map((local) => `${prefix}:${local}`),
  );
  expect(described.sort()).toEqual([...names].sort());
  expect(described.filter((name) => !/^[A-Z]((?!\. ).)+\.$/.test(descriptionOf(name)!))).toEqual(
    [],
  );
});

it.each([
  ['functions', functionsPage],
  ['commands', commandsPage],
  ['options', optionsPage],
])('the reference of %s is current', async (name, page) => {
  const filepath = join(projectRoot, 'docs/reference', `${name}.md`);
  const text = await format(page().join('\n\n'), { ...(await resolveConfig(filepath)), filepath });
  await expect(text).toMatchFileSnapshot(filepath);
});
