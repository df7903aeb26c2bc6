import { didYouMean } from '../../errors/suggest.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { XML_NAMESPACE } from '../../table/names.js';
import type { Annotation } from '../../xdm/function-item.js';
import {
  ARRAY_NAMESPACE,
  BASEX_NAMESPACE,
  MODULE_NAMESPACES,
  FN_NAMESPACE,
  MAP_NAMESPACE,
  MATH_NAMESPACE,
  XQUERY_NAMESPACE,
  XS_NAMESPACE,
  XSI_NAMESPACE,
} from '../../xdm/namespace-uris.js';
import type * as Ast from '../syntax/ast.js';
import { literalValue } from './literals.js';
import { START, type NameResolver } from './names.js';

/** Users may not declare functions or annotations in these. */
export const RESERVED_NAMESPACES = [
  XML_NAMESPACE,
  XS_NAMESPACE,
  XSI_NAMESPACE,
  FN_NAMESPACE,
  MATH_NAMESPACE,
  MAP_NAMESPACE,
  ARRAY_NAMESPACE,
  XQUERY_NAMESPACE,
];

const VISIBILITIES = ['public', 'private'];
const CATEGORIES = ['updating', 'simple'];
const BASEX_ANNOTATIONS = new Map([
  [BASEX_NAMESPACE, ['inline', 'lazy', 'lock']],
  [
    MODULE_NAMESPACES.get('unit'),
    ['test', 'ignore', 'before', 'after', 'before-module', 'after-module'],
  ],
]);

export interface CheckedAnnotations {
  readonly annotations: readonly Annotation[];
  readonly isPrivate: boolean;
  readonly updating: boolean;
}

export function checkAnnotations(
  written: readonly Ast.Annotation[],
  target: 'variable' | 'function' | 'inline function' | 'function test',
  resolver: NameResolver,
): CheckedAnnotations {
  const standard: string[] = [];
  const annotations = written.map((annotation) => {
    const name = resolver.resolve(annotation.name, XQUERY_NAMESPACE);
    if (name.uri === XQUERY_NAMESPACE && [...VISIBILITIES, ...CATEGORIES].includes(name.local)) {
      standard.push(name.local);
    } else if (RESERVED_NAMESPACES.includes(name.uri)) {
      const message = `The annotation %${name} is in a reserved namespace. Give it a prefix of your own.`;
      throw new XyliteError('XQST0045', message, annotation.position);
    }
    const known = BASEX_ANNOTATIONS.get(name.uri);
    if (known && !known.includes(name.local)) {
      const message = `The annotation %${name} is not known.${didYouMean(name.local, known)}`;
      throw new XyliteError('basex:annotation', message, annotation.position);
    }
    return {
      name,
      values: annotation.values.map((value) =>
        value.name ? resolver.resolve(value.name) : literalValue(value),
      ),
    };
  });
  const refuse = (code: string, message: string): XyliteError =>
    new XyliteError(code, message, written[0]?.position ?? START);
  const visibilities = standard.filter((name) => VISIBILITIES.includes(name)).length;
  const categories = standard.length - visibilities;
  if (visibilities > 0 && target === 'inline function') {
    throw refuse('XQST0125', 'An inline function cannot be %public or %private.');
  }
  if (visibilities > 1 && target !== 'function test') {
    throw refuse(
      target === 'variable' ? 'XQST0116' : 'XQST0106',
      `A ${target} can have only one of %public and %private.`,
    );
  }
  if (categories > 0 && target === 'variable')
    throw refuse('XUST0032', 'A variable cannot be %updating or %simple.');
  if (categories > 1)
    throw refuse('XUST0033', 'A function can have only one of %updating and %simple.');
  return {
    annotations,
    isPrivate: standard.includes('private'),
    updating: standard.includes('updating'),
  };
}
