/** What a stylesheet can ask about its processor. */
import {
  atomicTypes,
  builtin,
  contextual,
  findCastTarget,
  FN_NAMESPACE,
  ModuleScope,
  QName,
  XS_NAMESPACE,
  type Builtin,
  type Call,
  type Integer,
  type Sequence,
} from '../../../interface/index.js';
import { sheetContextOf, type SheetContext } from '../model/package.js';
import { isExtensionInstruction, readName, XSLT_NAMESPACE } from '../source/names.js';
import { roleOf } from '../source/syntax.js';

const PROPERTIES: ReadonlyMap<string, string> = new Map([
  ['version', '3.0'],
  ['vendor', 'Xylite'],
  ['vendor-url', 'https://www.npmjs.com/package/xylite'],
  ['product-name', 'Xylite'],
  ['product-version', XYLITE_VERSION],
  ['is-schema-aware', 'no'],
  ['supports-serialization', 'yes'],
  ['supports-backwards-compatibility', 'yes'],
  ['supports-namespace-axis', 'yes'],
  ['supports-streaming', 'no'],
  ['supports-dynamic-evaluation', 'yes'],
  ['supports-higher-order-functions', 'yes'],
  ['xpath-version', '3.1'],
  ['xsd-version', '1.1'],
]);

/** XSLT's functions that need a running transformation, which a static expression lacks. */
const NOT_STATIC = new Set(
  `accumulator-after accumulator-before copy-of current current-group current-grouping-key
  current-merge-group current-merge-key current-output-uri document key regex-group snapshot
  stream-available unparsed-entity-public-id unparsed-entity-uri`.split(/\s+/),
);

/** Whether XSLT defines it, and not XPath. */
export function isXsltFunction({ uri, local }: QName): boolean {
  const isAboutProcessor = /^(element|function|type)-available$|system-propert/.test(local);
  const isAnywhere = local === 'copy-of' || local === 'snapshot' || local === 'stream-available';
  return uri === FN_NAMESPACE && !isAnywhere && (isAboutProcessor || NOT_STATIC.has(local));
}

export function isFunctionAvailable(context: SheetContext, name: QName, arity?: number): boolean {
  const { scope, package: owner, isStatic } = context;
  if (isStatic && name.uri === FN_NAMESPACE && NOT_STATIC.has(name.local)) return false;
  if (owner.exsltFunctions.has(name.expanded)) return true;
  if (findCastTarget(name)) return (arity ?? 1) === 1;
  if (arity !== undefined)
    return (scope.findFunction(name, arity) ?? scope.library.find(name, arity)) !== undefined;
  const isDeclared = [...scope.functions.keys()].some((key) => key.startsWith(`${name.expanded}#`));
  return isDeclared || scope.library.named(name).length > 0;
}

function nameArgument(call: Call, text: string, invalid: string, defaultUri = ''): QName {
  return readName(text, call.static.namespaces, { invalid, defaultUri });
}

const OTHER_TYPES = ['anyType', 'anySimpleType', 'untyped', 'NMTOKENS', 'IDREFS', 'ENTITIES'];

/** It finds a package's functions as that declares them, whatever overrides them. */
function lookUpFunction(call: Call, name: QName, arity: Integer): Sequence {
  const context = sheetContextOf(call);
  const definition = context.package.component('function', `${name.expanded}#${arity}`)?.definition;
  if (arity < 0 || definition?.isAbstract) return undefined;
  if (!definition?.overriddenBy)
    return call.runtime.findFunction(name, Number(arity), context, call.focus);
  const scope = new ModuleScope(context.scope.library);
  scope.addFunction(definition.target);
  return call.runtime.findFunction(name, Number(arity), { ...context, scope });
}

export const availabilityFunctions: Builtin[] = [
  contextual(
    'fn:function-lookup($name as xs:QName, $arity as xs:integer) as function(*)?',
    lookUpFunction,
    { focus: true },
  ),
  contextual('fn:system-property($property-name as xs:string) as xs:string', (call, text) => {
    const { uri, local } = nameArgument(call, text, 'XTDE1390');
    return (uri === XSLT_NAMESPACE ? PROPERTIES.get(local) : undefined) ?? '';
  }),
  builtin('fn:available-system-properties() as xs:QName*', () =>
    [...PROPERTIES.keys()].map((local) => new QName(XSLT_NAMESPACE, local, 'xsl')),
  ),
  contextual(
    'fn:function-available($function-name as xs:string, $arity? as xs:integer) as xs:boolean',
    (call, text, arity) => {
      const name = nameArgument(call, text, 'XTDE1400', FN_NAMESPACE);
      return isFunctionAvailable(
        sheetContextOf(call),
        name,
        arity === undefined ? arity : Number(arity),
      );
    },
  ),
  contextual('fn:element-available($element-name as xs:string) as xs:boolean', (call, text) => {
    const name = nameArgument(
      call,
      text,
      'XTDE1440',
      sheetContextOf(call).inherited.namespaces.get(''),
    );
    if (name.uri !== XSLT_NAMESPACE) return isExtensionInstruction(name);
    return roleOf(name.local) !== undefined && name.local !== 'import-schema';
  }),
  contextual('fn:type-available($type-name as xs:string) as xs:boolean', (call, text) => {
    const { uri, local } = nameArgument(call, text, 'XTDE1428', call.static.namespaces.get(''));
    return uri === XS_NAMESPACE && (atomicTypes.has(local) || OTHER_TYPES.includes(local));
  }),
];
