import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import { knownFunctions, type KnownFunction, type Surroundings } from './known-functions.js';
import { nameOptions } from './name-completion.js';
import { PathContext } from './syntax/path-context.js';
import { prologOf } from './syntax/prolog.js';
import { levelAt } from './syntax/surroundings.js';
import { KEYWORDS } from './xquery-language.js';

const WORD = /[$@]?(?:\*:)?(?:[\p{L}_][\p{L}\p{N}_.-]*(?::(?!:)[\p{L}\p{N}_.-]*)?)?$/u;
const VARIABLE = /\$[\p{L}_][\p{L}\p{N}_.-]*(?::[\p{L}_][\p{L}\p{N}_.-]*)?/gu;

export async function completeXQuery(
  context: CompletionContext,
  around: Surroundings,
): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  if (/string|comment/.test(syntaxTree(state).resolveInner(pos, -1).name)) return null;
  const { from, text } = context.matchBefore(WORD) ?? { from: pos, text: '' };
  const before = state.sliceDoc(Math.max(0, from - 11), from);
  const isStep = /(?<!<)\/$|::$/.test(before);
  if (text === '' && !explicit && !isStep) return null;
  const query = `${state.sliceDoc(0, from)} ${state.sliceDoc(pos)}`;
  const prefix = /^@?(.+):/.exec(text)?.[1];
  const result = (options: Completion[]): CompletionResult => {
    // An empty word may still become a variable or an attribute, and a colon brings other names.
    const isSameWord = (now: string): boolean =>
      /^[$@]?[\p{L}\p{N}_.:*-]*$/u.test(now) && now.includes(':') === text.includes(':');
    return { from, options, validFor: text === '' ? undefined : isSameWord };
  };

  if (text.startsWith('$')) {
    const bound = around.variables.map((name) => `$${name}`);
    const variables = new Set([...(query.match(VARIABLE) ?? []), ...bound]);
    return result([...variables].map((label) => ({ label, type: 'variable' })));
  }
  const sign = text.startsWith('@') ? '@' : '';
  const level = levelAt(state.sliceDoc(0, from) + sign, from + sign.length);
  if (!level) return null;
  const known = await around.known();
  const prolog = prologOf(query);
  const namespaces = new Map([...Object.entries(around.namespaces ?? {}), ...prolog.namespaces]);
  const paths = known?.paths ?? [];
  const isAttribute = sign !== '' || before.endsWith('attribute::');
  const candidates =
    new PathContext(paths, namespaces).candidates(level) ??
    paths.filter((path) => path.isAttribute === isAttribute);
  const boost = isStep || level.group?.text === '[' ? 50 : 1;
  const names = nameOptions(candidates, namespaces, { sign, prefix, boost });
  if (isAttribute || (text === '' && isStep)) return result(names);
  const keywords = isStep ? [] : KEYWORDS.map((label) => ({ label, type: 'keyword', boost: 2 }));
  const functions = knownFunctions(prolog, around.files, known).filter(
    ({ name }) => prefix === undefined || prefix === 'fn' || name.startsWith(`${prefix}:`),
  );
  const calls = functions.map((each) =>
    functionOption(
      prefix === 'fn' && !each.name.includes(':') ? { ...each, name: `fn:${each.name}` } : each,
    ),
  );
  return result([...names, ...keywords, ...calls]);
}

function functionOption({ name: label, rest, description }: KnownFunction): Completion {
  const takesArguments = !rest.startsWith('()');
  return {
    label,
    detail: rest,
    info: description,
    type: 'function',
    boost: label.includes(':') ? -10 : 0,
    apply(view, _completion, from, to) {
      const anchor = from + label.length + (takesArguments ? 1 : 2);
      const changes = { from, to, insert: `${label}()` };
      view.dispatch({ changes, selection: { anchor }, userEvent: 'input.complete' });
    },
  };
}

export async function completeCommand(
  context: CompletionContext,
  around: Surroundings,
): Promise<CompletionResult | null> {
  const start = context.matchBefore(/^[a-z]+( [a-z]*)?/i);
  if (!start && !context.explicit) return null;
  const { commands = [] } = (await around.known()) ?? {};
  const options = commands.map((label) => ({ label, type: 'keyword' }));
  return { from: start?.from ?? context.pos, options };
}
