/** The XML syntax: `<create-db name="shop"/>`, or several such inside `<commands>`. */
import {
  ELEMENT,
  parseXmlDocument,
  serializeNode,
  TEXT,
  XyliteError,
  type Command,
  type XNode,
} from '../../interface/index.js';
import { argumentsOf, misused, unknownCommand, type Form, type Invocation } from './grammar.js';

export function elementNameOf(keywords: readonly string[]): string {
  return keywords.join('-').toLowerCase();
}

export function parseXmlScript(
  script: string,
  commands: readonly Command[],
  forms: readonly Form[],
): Invocation[] {
  const [root] = childElements(parseXmlDocument(script));
  const elements = root.name.local === 'commands' ? childElements(root) : [root];
  return elements.map((element) => {
    const { local } = element.name;
    const form = forms.find(({ keywords }) => elementNameOf(keywords) === local);
    if (!form) throw unknownCommand(local.split('-'), commands);
    return { command: form.command, args: argumentsOf(form, foundIn(element, form)) };
  });
}

function childElements(parent: XNode): XNode[] {
  const children = parent.children();
  if (children.some((child) => child.kind === TEXT && child.stringValue().trim() !== '')) {
    throw new XyliteError('basex:command', '<commands> holds commands, and no text.');
  }
  return children.filter(({ kind }) => kind === ELEMENT);
}

function foundIn(element: XNode, { command, parameters }: Form): Map<string, string> {
  const refuse = (problem: string): XyliteError =>
    misused(command, `<${element.name.local}> ${problem}.`);
  const found = new Map<string, string>();
  for (const attribute of element.attributes()) {
    const { local } = attribute.name;
    if (!parameters.some(({ name }) => name === local)) throw refuse(`has no attribute ${local}`);
    found.set(local, attribute.stringValue());
  }
  const children = element.children();
  const hasElements = children.some(({ kind }) => kind === ELEMENT);
  const content = (
    hasElements ? children.map(serializeNode).join('') : element.stringValue()
  ).trim();
  if (content === '') return found;
  const rest = parameters.find(({ isRest }) => isRest);
  if (!rest) throw refuse('takes no content');
  if (hasElements && rest.name === 'query') throw refuse('takes text: put the query in CDATA');
  return found.set(rest.name, content);
}
