/** A module's documentation in the xqDoc 1.1 vocabulary, with BaseX's additions. */
import {
  ANY_SEQUENCE,
  element,
  PREDECLARED_NAMESPACES,
  showItem,
  typeToString,
  type Annotation,
  type Attributes,
  type CheckedModule,
  type Content,
  type GlobalVariable,
  type Import,
  type Outline,
  type SequenceType,
  type UserFunction,
  type XNode,
} from '../../../interface/index.js';
import { contentOf, isStandardTag, readTags } from './comment.js';
import { describeLiterals, typeParts } from './describe.js';

const XQDOC_NAMESPACE = 'http://www.xqdoc.org/1.0';

function part(local: string, attributes: Attributes, ...content: Content[]): Outline {
  return element(`xqdoc:${local}`, attributes, content);
}

function unlessEmpty(local: string, children: readonly Outline[]): Outline | undefined {
  return children.length === 0 ? undefined : part(local, {}, children);
}

function comment(documentation: string | undefined): Outline | undefined {
  const tags = readTags(documentation).map((tag) =>
    isStandardTag(tag)
      ? part(tag.name, {}, contentOf(tag.text))
      : part('custom', { tag: tag.name }, contentOf(tag.text)),
  );
  return unlessEmpty('comment', tags);
}

function annotationList(annotations: readonly Annotation[]): Outline | undefined {
  const described = annotations.map((each) =>
    part('annotation', { name: String(each.name) }, describeLiterals(each, 'xqdoc:literal')),
  );
  return unlessEmpty('annotations', described);
}

function typePart(sequenceType: SequenceType): Outline {
  const { type, occurrence } = typeParts(sequenceType);
  return part('type', { occurrence }, type);
}

function variable(declaration: GlobalVariable): Outline {
  return part(
    'variable',
    {},
    part('name', {}, String(declaration.name)),
    comment(declaration.documentation),
    annotationList(declaration.annotations),
    typePart(declaration.declaredType ?? ANY_SEQUENCE),
  );
}

function signatureText({ name, annotations, parameters, signature }: UserFunction): string {
  const marks = annotations.map(({ name, values }) =>
    values.length === 0 ? `%${name} ` : `%${name}(${values.map(showItem).join(', ')}) `,
  );
  const typed = parameters.map(
    (parameter, index) => `$${parameter.name} as ${typeToString(signature.parameters[index])}`,
  );
  const result = typeToString(signature.result);
  return `declare ${marks.join('')}function ${name}(${typed.join(', ')}) as ${result}`;
}

function functionPart(declaration: UserFunction): Outline {
  const { signature } = declaration;
  const parameters = declaration.parameters.map(({ name }, index) =>
    part('parameter', {}, part('name', {}, String(name)), typePart(signature.parameters[index])),
  );
  return part(
    'function',
    { arity: parameters.length },
    comment(declaration.documentation),
    part('name', {}, String(declaration.name)),
    annotationList(declaration.annotations),
    part('signature', {}, signatureText(declaration)),
    unlessEmpty('parameters', parameters),
    part('return', {}, typePart(signature.result)),
  );
}

export function xqdoc(module: CheckedModule, imports: readonly Import[], now: number): XNode {
  const fileName = module.uri?.split('/').at(-1);
  const declared = [...module.static.namespaces].filter(
    ([prefix, uri]) => PREDECLARED_NAMESPACES.get(prefix) !== uri,
  );
  const importPart = ({ namespace, documentation }: Import): Outline =>
    part('import', { type: 'library' }, part('uri', {}, namespace), comment(documentation));
  return part(
    'xqdoc',
    {},
    part('control', {}, part('date', {}, new Date(now).toISOString()), part('version', {}, '1.1')),
    part(
      'module',
      { type: module.namespace === undefined ? 'main' : 'library' },
      part('uri', {}, module.namespace ?? fileName),
      module.namespace === undefined ? undefined : part('name', {}, fileName),
      comment(module.documentation),
    ),
    part('imports', {}, imports.map(importPart)),
    part(
      'namespaces',
      {},
      declared.map(([prefix, uri]) => part('namespace', { prefix, uri })),
    ),
    part('variables', {}, module.globals.map(variable)),
    part('functions', {}, module.functions.map(functionPart)),
  ).toNode(XQDOC_NAMESPACE);
}
