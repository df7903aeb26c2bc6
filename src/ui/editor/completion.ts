import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import type { Completions } from '../../index.js';
import { KEYWORDS } from './xquery-language.js';

const WORD = /[$@]?(?:\*:)?(?:[\p{L}_][\p{L}\p{N}_.-]*(?::(?!:)[\p{L}\p{N}_.-]*)?)?/u;
const STILL_THE_WORD = /^[$@]?[\p{L}\p{N}_.:*-]*$/u;
const VARIABLE = /\$[\p{L}_][\p{L}\p{N}_.-]*(?::[\p{L}_][\p{L}\p{N}_.-]*)?/gu;
const DECLARED_FUNCTION = /\b(?:function|declare\s+record)\s+([\p{L}_][^\s(]*\s*\([^{;]*)/gu;

interface CompletionSources {
  /** The built-in functions, and the names in the open database. */
  known(): Promise<Completions | undefined>;
  /** The names of the variables that are bound outside the query. */
  variables(): readonly string[];
}

export async function completeXQuery(
  context: CompletionContext,
  sources: CompletionSources,
): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  if (/string|comment/.test(syntaxTree(state).resolveInner(pos, -1).name)) return null;
  const { from, text } = context.matchBefore(new RegExp(`${WORD.source}$`, 'u')) ?? {
    from: pos,
    text: '',
  };
  const before = state.sliceDoc(Math.max(0, from - 2), from);
  const isStep = /(?<!<)\/$|::$/.test(before);
  if (text === '' && !explicit && !isStep) return null;
  const query = `${state.sliceDoc(0, from)} ${state.sliceDoc(pos)}`;
  const result = (options: Completion[]): CompletionResult => {
    // An empty word may still become a variable or an attribute, which have other lists.
    return { from, options, validFor: text === '' ? undefined : STILL_THE_WORD };
  };

  if (text.startsWith('$')) {
    const bound = sources.variables().map((name) => `$${name}`);
    const variables = new Set([...(query.match(VARIABLE) ?? []), ...bound]);
    return result([...variables].map((label) => ({ label, type: 'variable' })));
  }
  const { functions = [], elements = [], attributes = [] } = (await sources.known()) ?? {};
  if (text.startsWith('@'))
    return result(attributes.map((label) => ({ label, detail: 'attribute' })));
  const names = elements.map((label) => ({ label, detail: 'element', boost: isStep ? 50 : 1 }));
  if (text === '' && isStep) return result(names);
  const declared = [...query.matchAll(DECLARED_FUNCTION)].map(([, signature]) => signature.trim());
  const keywords = isStep ? [] : KEYWORDS.map((label) => ({ label, type: 'keyword', boost: 2 }));
  return result([...names, ...keywords, ...[...declared, ...functions].map(functionOption)]);
}

function functionOption(signature: string): Completion {
  const open = signature.indexOf('(');
  const label = signature.slice(0, open).trim().replace(/^fn:/, '');
  const takesArguments = signature[open + 1] !== ')';
  return {
    label,
    detail: signature.slice(open),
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
  sources: CompletionSources,
): Promise<CompletionResult | null> {
  const start = context.matchBefore(/^[a-z]+( [a-z]*)?/i);
  if (!start && !context.explicit) return null;
  const { commands = [] } = (await sources.known()) ?? {};
  const options = commands.map((label) => ({ label, type: 'keyword' }));
  return { from: start?.from ?? context.pos, options };
}
