/** The plain reports of `inspect:function`, `inspect:context` and `inspect:module`. */
import {
  ANY_SEQUENCE,
  atomicTypeOf,
  element,
  itemTypeToString,
  type Annotation,
  type CheckedModule,
  type FunctionItem,
  type GlobalVariable,
  type Outline,
  type QName,
  type SequenceType,
  type UserFunction,
} from '../../../interface/index.js';
import { contentOf, isStandardTag, parameterText, readTags, type Tag } from './comment.js';

export function typeParts({ item, min, max }: SequenceType): { type: string; occurrence?: string } {
  if (max === 0) return { type: 'empty-sequence()' };
  const type = itemTypeToString(item);
  if (max > 1) return { type, occurrence: min === 0 ? '*' : '+' };
  return min === 0 ? { type, occurrence: '?' } : { type };
}

export function describeLiterals({ values }: Annotation, elementName: string): Outline[] {
  return values.map((value) =>
    element(elementName, { type: String(atomicTypeOf(value)) }, String(value)),
  );
}

function nameParts(name: QName | undefined): { name?: string; uri?: string } {
  return { name: name?.toString(), uri: name?.uri || undefined };
}

function describeAnnotations(annotations: readonly Annotation[]): Outline[] {
  return annotations.map((annotation) =>
    element('annotation', nameParts(annotation.name), describeLiterals(annotation, 'literal')),
  );
}

function describeTags(tags: readonly Tag[]): Outline[] {
  return tags
    .filter(({ name }) => name !== 'param' && name !== 'return')
    .map((tag) =>
      element(isStandardTag(tag) ? tag.name : `${tag.name}_tag`, {}, contentOf(tag.text)),
    );
}

export function describeFunction(target: FunctionItem | UserFunction): Outline {
  const { name, signature, annotations } = target;
  const declaration = 'body' in target && 'parameters' in target ? target : undefined;
  const tags = readTags(declaration?.documentation);
  const describeArgument = (type: SequenceType, index: number): Outline => {
    const parameter = declaration?.parameters[index].name;
    const text = parameter && parameterText(tags, String(parameter));
    return element('argument', { ...nameParts(parameter), ...typeParts(type) }, contentOf(text));
  };
  const returned = tags.find((tag) => tag.name === 'return')?.text;
  return element(
    'function',
    { ...nameParts(name), external: false },
    signature.parameters.map(describeArgument),
    describeAnnotations(annotations),
    describeTags(tags),
    element('return', typeParts(signature.result), contentOf(returned)),
  );
}

function describeVariable(variable: GlobalVariable): Outline {
  const { name, declaredType = ANY_SEQUENCE, external } = variable;
  return element(
    'variable',
    { ...nameParts(name), ...typeParts(declaredType), external },
    describeTags(readTags(variable.documentation)),
    describeAnnotations(variable.annotations),
  );
}

export function describeDeclarations(modules: readonly CheckedModule[]): Outline[] {
  return [
    ...modules.flatMap(({ globals }) => globals.map(describeVariable)),
    ...modules.flatMap(({ functions }) => functions.map(describeFunction)),
  ];
}

export function describeModule(module: CheckedModule): Outline {
  return element(
    'module',
    { prefix: module.prefix, uri: module.namespace },
    describeTags(readTags(module.documentation)),
    describeDeclarations([module]),
  );
}
