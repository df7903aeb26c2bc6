/** What hover and parameter hints show: a function's signature and its description. */
import type { Tooltip } from '@codemirror/view';
import { html, render, type TemplateResult } from 'lit';
import {
  knownFunctions,
  parametersOf,
  withoutDefaultPrefix,
  type KnownFunction,
  type Surroundings,
} from './known-functions.js';
import { prologOf } from './syntax/prolog.js';
import { callAt, levelAt } from './syntax/surroundings.js';

const NAME_END = /^[\p{L}\p{N}_.:-]*(?=\s*[(#])/u;

async function named(name: string, text: string, around: Surroundings): Promise<KnownFunction[]> {
  const functions = knownFunctions(prologOf(text), around.files, await around.known());
  return functions.filter((each) => each.name === withoutDefaultPrefix(name));
}

/** For the function whose name is at the offset. */
export async function hoverHelp(
  text: string,
  offset: number,
  around: Surroundings,
): Promise<Tooltip | null> {
  const rest = NAME_END.exec(text.slice(offset, offset + 200))?.[0];
  const name = rest === undefined ? rest : levelAt(text, offset + rest.length)?.before.at(-1);
  if (name?.kind !== 'name' || name.from > offset) return null;
  const forms = await named(name.text, text, around);
  return forms.length > 0 ? { ...tooltip(name.from, forms), end: name.to } : null;
}

/** For the call that the offset is in. */
export async function parameterHint(
  text: string,
  offset: number,
  around: Surroundings,
): Promise<Tooltip | null> {
  const call = callAt(text, offset);
  if (!call) return null;
  const forms = await named(call.name, text, around);
  const form = forms.find((each) => parametersOf(each).parameters.length > call.argument);
  return forms.length > 0
    ? tooltip(call.from, [form ?? forms[forms.length - 1]], call.argument)
    : null;
}

function tooltip(pos: number, forms: readonly KnownFunction[], argument?: number): Tooltip {
  const create = (): { dom: HTMLElement } => {
    const dom = Object.assign(document.createElement('div'), { role: 'tooltip' });
    dom.className = argument === undefined ? 'cm-function-help' : 'cm-function-help cm-hint';
    const signatures = forms.map((form) => renderSignature(form, argument));
    render(
      html`${signatures}
        <p>${forms[0].description}</p>`,
      dom,
    );
    return { dom };
  };
  return { pos, above: true, create };
}

function renderSignature(form: KnownFunction, argument = -1): TemplateResult {
  const { parameters, result } = parametersOf(form);
  const takesMore = parameters.at(-1)?.includes('...');
  const current = takesMore ? Math.min(argument, parameters.length - 1) : argument;
  const listed = parameters.map((text, index) => [
    index > 0 ? ', ' : '',
    index === current ? html`<mark>${text}</mark>` : text,
  ]);
  return html`<code><b>${form.name}</b>(${listed})${result}</code>`;
}
