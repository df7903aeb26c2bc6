/** Has the extension xslt turn a schema's `xsl:function`s and `xsl:key`s into function items. */
import {
  attributeValue,
  parseXmlDocument,
  serializeNode,
  type Ast,
  type XNode,
} from '../../../interface/index.js';
import { fill } from '../../common/xpath-syntax.js';
import type { Schema, Variable } from './model.js';
import { kindOf, XSLT_NAMESPACE } from './schema-files.js';

const OWN = 'urn:xylite:schematron';

/** A map from `name#arity` to the function. */
export function xsltFunctions(stylesheet: Ast.Expr, parameters: Ast.Expr): Ast.Expr {
  const options = `
    'stylesheet-node': $stylesheet, 'stylesheet-params': $parameters, 'global-context-item': .,
    'initial-function': QName('${OWN}', 'functions'), 'function-params': [],
    'delivery-format': 'raw'`;
  return fill(`transform(map { ${options} })?output`, { stylesheet, parameters });
}

function element(
  name: string,
  attributes: Record<string, string | undefined>,
  content = '',
): string {
  const escaped = (text: string): string =>
    text.replace(/[&<"\t\n\r]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const written = Object.entries(attributes).map(([each, value]) =>
    value === undefined ? '' : ` ${each}="${escaped(value)}"`,
  );
  return `<xsl:${name}${written.join('')}>${content}</xsl:${name}>`;
}

/** @param wanted Functions, each as `name#arity`. */
export function stylesheetOf(schema: Schema, wanted: Iterable<string>, uri?: string): XNode {
  const isImport = (each: XNode): number => Number(kindOf(each) === 'xsl:import');
  const declarations = [...schema.declarations]
    .sort((left, right) => isImport(right) - isImport(left))
    .map(declarationText)
    .join('');
  const entries = Array.from(wanted, (name) => {
    const value =
      name === 'key#3' ? 'function($name, $value, $top) { key($name, $value, $top) }' : name;
    return `"${name}": ${value}`;
  });
  const result = element('sequence', { select: `map { ${entries.join(', ')} }` });
  const main = element('function', { name: `Q{${OWN}}functions`, visibility: 'public' }, result);
  const prefixes = [
    ['xs', 'http://www.w3.org/2001/XMLSchema'],
    ...schema.namespaces,
    ['xsl', XSLT_NAMESPACE],
  ];
  const namespaces = Object.fromEntries(
    prefixes.map(([prefix, value]) => [`xmlns:${prefix}`, value]),
  );
  const content = declarations + variablesUsedIn(declarations, schema) + main;
  const text = element('stylesheet', { ...namespaces, version: '3.0' }, content);
  return parseXmlDocument(text, { uri });
}

function declarationText(declaration: XNode): string {
  if (kindOf(declaration) !== 'key') return serializeNode(declaration);
  const own = (name: string): string | undefined => attributeValue(declaration, name);
  const match = own('match') ?? attributeValue(declaration.parent() as XNode, 'context');
  return element('key', { name: own('name'), match, use: own('path') ?? own('use') });
}

/** The schema's variables that the declarations read, directly or through each other. */
function variablesUsedIn(declarations: string, schema: Schema): string {
  const all = [...schema.patterns.flatMap((each) => each.variables), ...schema.variables];
  const unused = new Map(all.map((each) => [each.name, each]));
  const texts = [declarations];
  for (const text of texts) {
    for (const [, name] of text.matchAll(/\$([\p{L}\p{M}\p{N}._:-]+)/gu)) {
      const variable = unused.get(name);
      if (variable) texts.push(parameterText(variable));
      unused.delete(name);
    }
  }
  return texts.slice(1).join('');
}

function parameterText({ name, value, type, element: source }: Variable): string {
  const content = value ? '' : source.children().map(serializeNode).join('');
  return element('param', { name, select: value?.text, as: type }, content);
}
