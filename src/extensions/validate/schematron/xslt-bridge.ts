/** Has the extension xslt turn a schema's `xsl:function`s and `xsl:key`s into function items. */
import {
  attributeValue,
  parseXmlDocument,
  serializeNode,
  type Ast,
  type XNode,
} from '../../../interface/index.js';
import { fill } from '../../common/xpath-syntax.js';
import { element, type Attributes } from '../base/xml-text.js';
import type { Schema, Variable } from './model.js';
import { kindOf, XSLT_NAMESPACE } from './schema-files.js';
import { OWN_NAMESPACE } from './translate.js';

/** A map from `name#arity` to the function. */
export function xsltFunctions(stylesheet: Ast.Expr, parameters: Ast.Expr): Ast.Expr {
  const options = `
    'stylesheet-node': $stylesheet, 'stylesheet-params': $parameters, 'global-context-item': .,
    'initial-function': QName('${OWN_NAMESPACE}', 'functions'), 'function-params': [],
    'delivery-format': 'raw'`;
  return fill(`transform(map { ${options} })?output`, { stylesheet, parameters });
}

function xsl(name: string, attributes: Attributes, content = ''): string {
  return element(`xsl:${name}`, content, attributes);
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
  const result = xsl('sequence', { select: `map { ${entries.join(', ')} }` });
  const main = xsl(
    'function',
    { name: `Q{${OWN_NAMESPACE}}functions`, visibility: 'public' },
    result,
  );
  const prefixes = [
    ['xs', 'http://www.w3.org/2001/XMLSchema'],
    ...schema.namespaces,
    ['xsl', XSLT_NAMESPACE],
  ];
  const namespaces = Object.fromEntries(
    prefixes.map(([prefix, value]) => [`xmlns:${prefix}`, value]),
  );
  const content = declarations + variablesUsedIn(declarations, schema) + main;
  const text = xsl('stylesheet', { ...namespaces, version: '3.0' }, content);
  return parseXmlDocument(text, { uri });
}

function declarationText(declaration: XNode): string {
  if (kindOf(declaration) !== 'key') return serializeNode(declaration);
  const own = (name: string): string | undefined => attributeValue(declaration, name);
  const match = own('match') ?? attributeValue(declaration.parent() as XNode, 'context');
  return xsl('key', { name: own('name'), match, use: own('path') ?? own('use') });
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
  return xsl('param', { name, select: value?.text, as: type }, content);
}
