/** Reads a prolog's settings, namespaces and options into a static context. */
import { isFailure } from '../../errors/watchdog.js';
import { located, XyliteError } from '../../errors/xylite-error.js';
import { checkParameter } from '../../formats/serialize/parameters.js';
import { CODEPOINT_URI, resolveCollation } from '../../xdm/atomic/collation.js';
import { isAbsoluteUri, resolveUri } from '../../xdm/atomic/uri.js';
import {
  FN_NAMESPACE,
  OUTPUT_NAMESPACE,
  PREDECLARED_NAMESPACES,
  STANDARD_NAMESPACES,
  XQUERY_NAMESPACE,
} from '../../xdm/namespace-uris.js';
import { ModuleScope } from '../plan/module-scope.js';
import type { QueryOptions } from '../plan/query-options.js';
import type {
  DecimalFormatProperties,
  OptionDeclaration,
  StaticContext,
} from '../plan/static-context.js';
import type * as Ast from '../syntax/ast.js';
import { rulesOf } from './added-rules.js';
import { checkDecimalFormat } from './decimal-formats.js';
import { requireFullText } from './full-text-checker.js';
import { NameResolver, START } from './names.js';

export function staticContextOf(
  module: Ast.Module,
  uri: string | undefined,
  options: QueryOptions,
): StaticContext {
  const { declarations } = module;
  const setting = (kind: Ast.Setting['kind']): Ast.Setting | undefined =>
    declarations.find((each): each is Ast.Setting => each.kind === kind);
  const revalidation = setting('revalidation');
  if (revalidation && revalidation.value !== 'skip') {
    throw new XyliteError('XUST0026', 'Revalidation is not supported.', revalidation.position);
  }
  const namespaces = namespacesOf(module, options);
  const resolver = new NameResolver(namespaces);
  const baseUri = baseUriOf(setting('base-uri')?.value, uri ?? options.baseUri);
  const copying = declarations.find((each) => each.kind === 'copy-namespaces');
  const { version, revised = false } = module;
  const { library } = options;
  const scope = new ModuleScope(rulesOf(module)?.library(library, module) ?? library);
  for (const each of declarations) {
    if (each.kind === 'type-declaration') scope.typeDeclarations.push(each);
    if (each.kind !== 'ft-option') continue;
    requireFullText('The declaration ft-option', each.position);
    scope.matchOptions.push(each.options);
  }
  const elementNamespace = setting('default-element-namespace');
  return {
    namespaces,
    fixedNamespace: elementNamespace?.isFixed,
    anyNamespace: elementNamespace?.isAny,
    defaultFunctionNamespace: setting('default-function-namespace')?.value ?? FN_NAMESPACE,
    baseUri,
    defaultCollation: collationOf(setting('default-collation'), options, baseUri),
    decimalFormats: decimalFormatsOf(declarations, resolver),
    preserveBoundarySpace: setting('boundary-space')?.value === 'preserve',
    preserveNamespaces: copying?.preserve ?? true,
    inheritNamespaces: copying?.inherit ?? true,
    emptyGreatest: setting('empty-order')?.value === 'greatest',
    options: optionsOf(module, resolver, options),
    strict: options.strict ?? false,
    version,
    revised,
    scope,
  };
}

function namespacesOf(module: Ast.Module, options: QueryOptions): ReadonlyMap<string, string> {
  const declared =
    module.kind === 'main-module'
      ? [...(options.namespaces ?? [])]
      : [[module.prefix, module.namespace]];
  for (const each of module.declarations) {
    if (each.kind === 'namespace') declared.push([each.prefix, each.uri]);
    else if (each.kind === 'default-element-namespace') declared.push(['', each.value]);
    else if (each.kind === 'module-import' && each.prefix)
      declared.push([each.prefix, each.namespace]);
  }
  const predeclared = options.strict ? STANDARD_NAMESPACES : PREDECLARED_NAMESPACES;
  if (declared.length === 0) return predeclared;
  const namespaces = new Map(predeclared);
  for (const [prefix, uri] of declared) {
    if (uri === '') namespaces.delete(prefix);
    else namespaces.set(prefix, uri);
  }
  return namespaces;
}

function baseUriOf(declared: string | undefined, given: string | undefined): string | undefined {
  if (declared === undefined) return given;
  return given !== undefined && isAbsoluteUri(given) && !isAbsoluteUri(declared)
    ? resolveUri(declared, given)
    : declared;
}

function collationOf(
  declared: Ast.Setting | undefined,
  options: QueryOptions,
  baseUri: string | undefined,
): string {
  try {
    return resolveCollation(declared?.value ?? options.defaultCollation ?? CODEPOINT_URI, baseUri)
      .uri;
  } catch (error) {
    if (!isFailure(error)) throw error;
    throw new XyliteError('XQST0038', error.message, declared?.position ?? START);
  }
}

function decimalFormatsOf(
  declarations: readonly Ast.Declaration[],
  resolver: NameResolver,
): Map<string, DecimalFormatProperties> {
  const formats = new Map<string, DecimalFormatProperties>();
  for (const each of declarations) {
    if (each.kind !== 'decimal-format') continue;
    const key = each.name ? resolver.resolve(each.name).expanded : '';
    if (formats.has(key))
      throw new XyliteError('XQST0111', 'This decimal format is declared twice.', each.position);
    checkDecimalFormat(each);
    formats.set(key, each.properties);
  }
  return formats;
}

function optionsOf(
  module: Ast.Module,
  resolver: NameResolver,
  options: QueryOptions,
): OptionDeclaration[] {
  const declared: OptionDeclaration[] = [];
  for (const each of module.declarations) {
    if (each.kind !== 'option') continue;
    const option = { name: resolver.resolve(each.name, XQUERY_NAMESPACE), value: each.value };
    try {
      if (option.name.uri === OUTPUT_NAMESPACE)
        option.value = checkOutputOption(option, module, declared, resolver);
      else options.checkOption?.(option.name, option.value);
    } catch (error) {
      throw located(error, each.position);
    }
    declared.push(option);
  }
  return declared;
}

function checkOutputOption(
  { name, value }: OptionDeclaration,
  module: Ast.Module,
  earlier: readonly OptionDeclaration[],
  { namespaces }: NameResolver,
): string {
  if (module.kind === 'library-module') {
    throw new XyliteError('XQST0108', 'Only the main module can declare output options.');
  }
  if (earlier.some((each) => each.name.equals(name))) {
    throw new XyliteError('XQST0110', `The output option ${name.local} is declared twice.`);
  }
  return checkParameter(name.local, value, namespaces);
}
