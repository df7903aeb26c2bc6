/** The types that modules declare. Each is resolved on first use, so they may come in any order. */
import {
  checkAnnotations,
  checkItemType,
  FN_NAMESPACE,
  NameResolver,
  RESERVED_NAMESPACES,
  XyliteError,
  type Ast,
  type CheckedModule,
  type ItemType,
  type QName,
  type SourcePosition,
  type StaticContext,
} from '../../../interface/index.js';
import { standardRecord } from './standard-records.js';

interface DeclaredType {
  readonly ast: Ast.TypeDeclaration;
  readonly name: QName;
  readonly isPrivate: boolean;
  readonly resolver: NameResolver;
  type?: ItemType | 'resolving';
}

const typesByModule = new WeakMap<object, ReadonlyMap<string, DeclaredType>>();
const NO_TYPES: ReadonlyMap<string, DeclaredType> = new Map();

function declaredTwice({ name, ast }: DeclaredType): XyliteError {
  return new XyliteError('XQST0146', `The type ${name} is declared twice.`, ast.position);
}

/** `context` must be that of the module itself the first time, as it is when it is linked. */
function ownTypes(context: StaticContext): ReadonlyMap<string, DeclaredType> {
  const { scope } = context;
  if (scope.typeDeclarations.length === 0) return NO_TYPES;
  const known = typesByModule.get(scope);
  if (known) return known;
  const types = new Map<string, DeclaredType>();
  const resolver = new NameResolver(context.namespaces, context);
  for (const ast of scope.typeDeclarations) {
    const { isPrivate } = checkAnnotations(ast.annotations, 'function', resolver);
    const declared = { ast, name: resolver.resolveElement(ast.name), isPrivate, resolver };
    if (types.has(declared.name.expanded)) throw declaredTwice(declared);
    types.set(declared.name.expanded, declared);
  }
  typesByModule.set(scope, types);
  return types;
}

function importedType({ expanded }: QName, { scope }: StaticContext): DeclaredType | undefined {
  const candidates = scope.imports.map((module) => ownTypes(module.static).get(expanded));
  return candidates.find((each) => each && !each.isPrivate);
}

function resolved(declared: DeclaredType, position: SourcePosition): ItemType {
  if (declared.type === 'resolving') {
    const message = `The type ${declared.name} refers to itself, which only 'declare record' allows.`;
    throw new XyliteError('XQST0140', message, position);
  }
  if (declared.type) return declared.type;
  declared.type = 'resolving';
  return (declared.type = checkItemType(declared.ast.type, declared.resolver));
}

export function namedType(
  name: QName,
  context: StaticContext,
  position: SourcePosition,
): ItemType | undefined {
  if (name.uri === FN_NAMESPACE) return standardRecord(name.local)?.item;
  const declared = ownTypes(context).get(name.expanded) ?? importedType(name, context);
  return declared && resolved(declared, position);
}

export function checkDeclaredTypes(
  module: CheckedModule,
): { ast: Ast.TypeDeclaration; name: QName; type: ItemType }[] {
  return [...ownTypes(module.static).values()].map((declared) => {
    const { ast, name, isPrivate } = declared;
    if (RESERVED_NAMESPACES.includes(name.uri)) {
      throw new XyliteError(
        'XQST0045',
        `The namespace of the type ${name} is reserved.`,
        ast.position,
      );
    }
    if ((module.namespace ?? name.uri) !== name.uri && !(isPrivate && name.uri === '')) {
      throw new XyliteError(
        'XQST0048',
        `The type ${name} is not in the module's namespace.`,
        ast.position,
      );
    }
    if ((importedType(name, module.static) ?? declared) !== declared) throw declaredTwice(declared);
    return { ast, name, type: resolved(declared, ast.position) };
  });
}
