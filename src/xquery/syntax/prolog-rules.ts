/** The rules of a prolog that can be checked without resolving a name. */
import { XyliteError } from '../../errors/xylite-error.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../../table/names.js';
import type * as Ast from './ast.js';

/** The error for a second declaration of each kind that a module may have once. */
const ONLY_ONCE: Partial<Record<Ast.Declaration['kind'], string>> = {
  'boundary-space': 'XQST0068',
  'default-collation': 'XQST0038',
  'base-uri': 'XQST0032',
  construction: 'XQST0067',
  ordering: 'XQST0065',
  'empty-order': 'XQST0069',
  'copy-namespaces': 'XQST0055',
  revalidation: 'XUST0003',
  'default-element-namespace': 'XQST0066',
  'default-function-namespace': 'XQST0066',
  'context-item-declaration': 'XQST0099',
};

export function checkProlog(module: Ast.Module): void {
  const declared = new Set<string>();
  const once = (what: string, code: string, { position }: Ast.Positioned): void => {
    if (declared.has(what)) throw new XyliteError(code, `${what} is declared twice.`, position);
    declared.add(what);
  };
  const bind = (prefix: string | undefined, uri: string, site: Ast.Positioned): void => {
    refuseReserved(prefix, uri, site);
    if (prefix !== undefined) once(`The prefix '${prefix}'`, 'XQST0033', site);
  };

  if (module.kind === 'library-module') {
    requireNamespace(module);
    bind(module.prefix, module.namespace, module);
  }
  for (const declaration of module.declarations) {
    const code = ONLY_ONCE[declaration.kind];
    if (code) once(`The ${declaration.kind.replace('-declaration', '')}`, code, declaration);
    switch (declaration.kind) {
      case 'namespace':
        bind(declaration.prefix, declaration.uri, declaration);
        break;
      case 'module-import':
        requireNamespace(declaration);
        if (!importsItself(module, declaration))
          bind(declaration.prefix, declaration.namespace, declaration);
        once(`The import of ${declaration.namespace}`, 'XQST0047', declaration);
        break;
      case 'schema-import':
        bind(declaration.prefix, declaration.namespace, declaration);
        if (declaration.prefix !== undefined && declaration.namespace === '') {
          throw new XyliteError('XQST0057', 'A prefix needs a namespace.', declaration.position);
        }
        break;
      case 'context-item-declaration':
        if (module.kind === 'library-module' && declaration.value) {
          const message = 'Only the main module can give the context item a value.';
          throw new XyliteError('XQST0113', message, declaration.position);
        }
        break;
      case 'default-element-namespace':
      case 'default-function-namespace':
        bind(undefined, declaration.value, declaration);
        break;
      default:
        break;
    }
  }
}

/** A module may import others of its namespace under its own prefix. */
function importsItself(module: Ast.Module, { prefix, namespace }: Ast.Import): boolean {
  return (
    module.kind === 'library-module' && module.prefix === prefix && module.namespace === namespace
  );
}

function refuseReserved(prefix: string | undefined, uri: string, site: Ast.Positioned): void {
  if (prefix === 'xml' || prefix === 'xmlns') {
    throw new XyliteError('XQST0070', `The prefix '${prefix}' is reserved.`, site.position);
  }
  if (uri === XML_NAMESPACE || uri === XMLNS_NAMESPACE) {
    throw new XyliteError('XQST0070', `The namespace ${uri} is reserved.`, site.position);
  }
}

function requireNamespace({ namespace, position }: Ast.LibraryModule | Ast.Import): void {
  if (namespace !== '') return;
  throw new XyliteError('XQST0088', 'The namespace of a module cannot be empty.', position);
}
