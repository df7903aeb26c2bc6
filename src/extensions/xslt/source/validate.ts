/** Checks an element of a stylesheet against the table in `syntax.ts`. */
import {
  didYouMean,
  isNCName,
  quoted,
  splitOnWhitespace,
  trimWhitespace,
  type XyliteError,
} from '../../../interface/index.js';
import { isDecimalText, readBoolean } from './names.js';
import type { SheetElement } from './sheet-element.js';
import {
  ELEMENTS,
  isInstruction,
  LITERAL_ATTRIBUTES,
  roleOf,
  STANDARD_ATTRIBUTES,
} from './syntax.js';

interface AttributeRule {
  readonly types: readonly string[] | undefined;
  readonly mayBeTemplate: boolean;
}

class Grammar {
  readonly attributes = new Map<string, AttributeRule>();
  readonly required: string[] = [];
  readonly childNames: ReadonlySet<string>;
  readonly #pattern: RegExp;

  constructor(
    attributes: string,
    readonly content = '',
  ) {
    for (const each of splitOnWhitespace(`${STANDARD_ATTRIBUTES} ${attributes}`)) {
      const [marked, type] = each.split('=') as [string, string | undefined];
      const name = marked.replace('!', '');
      if (name !== marked) this.required.push(name);
      const types = type?.replace(/[{}]/g, '').split('|');
      this.attributes.set(name, { types, mayBeTemplate: type?.startsWith('{') ?? false });
    }
    this.childNames = new Set(content.match(/[\w-]+/g));
    const source = content.replace(/[\w-]+/g, '(?:$&,)').replaceAll(' ', '');
    this.#pattern = new RegExp(`^(?:${source})$`);
  }

  allows(children: readonly string[]): boolean {
    if (this.content === 'content*') return children.every((name) => name === 'content');
    return this.#pattern.test(children.length === 0 ? '' : `${children.join()},`);
  }
}

const grammars = new Map<string, Grammar>();

/** The empty name gives that of a literal result element. */
function grammarOf(xsl: string): Grammar | undefined {
  let grammar = grammars.get(xsl);
  if (grammar) return grammar;
  const entry = roleOf(xsl) && ELEMENTS[xsl];
  if (xsl === '') grammar = new Grammar(LITERAL_ATTRIBUTES, 'content*');
  else if (entry) grammar = new Grammar(entry[1], entry[2]);
  if (grammar) grammars.set(xsl, grammar);
  return grammar;
}

export function isLanguage(text: string): boolean {
  return /^\s*([a-z]{1,8}(-[a-z\d]{1,8})*)?\s*$/i.test(text);
}

function hasType(value: string, type: string): boolean {
  switch (type) {
    case 'boolean':
      return readBoolean(value) !== undefined;
    case 'decimal':
      return isDecimalText(value);
    case 'char':
      return [...value].length === 1;
    case 'integers':
      return /^\s*-?\d+(\s+-?\d+)*\s*$/.test(value);
    case 'ncname':
      return isNCName(trimWhitespace(value));
    case 'qualified':
      return /^\s*(Q\{[^{}]+\}|[^\s:]+:)[^\s:]+\s*$/.test(value);
    case 'language':
      return isLanguage(value);
    default:
      return trimWhitespace(value) === type;
  }
}

const TYPE_WORDS: Readonly<Record<string, string | undefined>> = {
  boolean: 'yes, no',
  decimal: 'a number',
  integers: 'whole numbers',
  char: 'one character',
  ncname: 'a name without a prefix',
  qualified: 'a name with a prefix',
  language: 'a language code',
};

export function checkAttributes(element: SheetElement): void {
  const grammar = grammarOf(element.xsl);
  if (!grammar) return;
  refuseSchemas(element);
  for (const [name, value] of element.attributes) {
    const rule = grammar.attributes.get(name);
    if (!rule) {
      if (element.isForwards) continue;
      const advice = didYouMean(name, grammar.attributes.keys());
      const [code, shown] = element.xsl ? ['XTSE0090', name] : ['XTSE0805', `xsl:${name}`];
      throw element.error(code, `${element} cannot have the attribute ${shown}.${advice}`);
    }
    const { types, mayBeTemplate } = rule;
    if (!types || types.some((type) => hasType(value, type))) continue;
    if (mayBeTemplate && value.includes('{')) continue;
    const expected = types.map((type) => TYPE_WORDS[type] ?? type).join(', ');
    const message = `The attribute ${name} of ${element} cannot be ${quoted(value)}. Use ${expected}.`;
    throw element.error('XTSE0020', message);
  }
  const missing = grammar.required.find((name) => !element.has(name));
  if (missing) throw element.error('XTSE0010', `${element} needs the attribute ${missing}.`);
}

function refuseSchemas(element: SheetElement): void {
  const needsSchema =
    (element.has('type') && grammarOf(element.xsl)?.attributes.has('type')) ||
    element.token('validation') === 'strict' ||
    element.token('default-validation') === 'strict';
  if (element.xsl === 'import-schema')
    throw element.error('XTSE1650', 'Schemas are not supported.');
  if (needsSchema) throw element.error('XTSE1660', `${element} needs a schema-aware processor.`);
}

/** Whether XSLT 3.0 lacks it or, in a stylesheet of a later version, lacks it as an instruction. */
export function isUnknown({ xsl, parent, isForwards }: SheetElement): boolean {
  if (xsl === '' || isInstruction(xsl)) return false;
  if (!roleOf(xsl)) return true;
  const allowed = isForwards && parent ? grammarOf(parent.xsl)?.childNames : undefined;
  return allowed !== undefined && allowed.has('content') && !allowed.has(xsl);
}

export function checkContent(element: SheetElement): void {
  const grammar = grammarOf(element.xsl);
  if (!grammar) return;
  const kinds = element.children.map((child) => {
    if (typeof child === 'string') return element.xsl === 'text' ? 'characters' : 'content';
    if (grammar.childNames.has(child.xsl) && roleOf(child.xsl)) return child.xsl;
    const isContent = child.xsl === '' || isInstruction(child.xsl);
    return isContent || (child.isForwards && isUnknown(child)) ? 'content' : 'misplaced';
  });
  if (grammar.allows(kinds)) return;

  if (grammar.content === '') throw element.error('XTSE0260', `${element} must be empty.`);
  const misplaced = element.children[kinds.indexOf('misplaced')] as SheetElement | undefined;
  if (misplaced) throw misplacedElement(misplaced);
  const model = grammar.content.replace('content', 'instruction');
  throw element.error('XTSE0010', `The content of ${element} must be: ${model}.`);
}

export function misplacedElement(element: SheetElement): XyliteError {
  if (!roleOf(element.xsl)) {
    const advice = didYouMean(element.xsl, Object.keys(ELEMENTS));
    return element.error('XTSE0010', `XSLT has no element ${element}.${advice}`);
  }
  const code = { include: 'XTSE0170', import: 'XTSE0190' }[element.xsl] ?? 'XTSE0010';
  return element.error(code, `${element} cannot stand in ${element.parent ?? 'this place'}.`);
}
