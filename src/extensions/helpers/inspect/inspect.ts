import {
  booleanOption,
  builtin,
  choiceOption,
  ClosureItem,
  contextual,
  DEFAULT_DECIMAL_FORMAT,
  element,
  MapBuilder,
  parseModule,
  readOptions,
  sequenceOf,
  XMap,
  XyliteError,
  type Builtin,
  type Call,
  type CheckedModule,
  type FunctionItem,
  type Import,
  type RunningProgram,
  type Sequence,
  type StaticContext,
  type UserFunction,
  type XNode,
} from '../../../interface/index.js';
import { compileNested, sourceAt } from '../xquery/nested-query.js';
import { describeDeclarations, describeFunction, describeModule } from './describe.js';
import { itemTypeOfValue, typeOfValue } from './value-type.js';
import { xqdoc } from './xqdoc.js';

const TYPE_OPTIONS = { item: booleanOption, mode: choiceOption('computed', 'value', 'expression') };
const READS_A_MODULE = { permission: 'read', constructs: true, nondeterministic: true } as const;

export function declarationOf(item: FunctionItem | undefined): UserFunction | undefined {
  return item instanceof ClosureItem ? item.declaration : undefined;
}

/** The functions of the running query, or of the module at `href`, with those that it imports. */
export function declaredFunctions(call: Call, href?: string): FunctionItem[] {
  const runtime: RunningProgram =
    href === undefined
      ? call.runtime
      : compileNested(call, sourceAt(call, href), { allowLibrary: true }).instantiate(call.dynamic);
  const declared = runtime.program.modules.flatMap(({ functions }) => functions);
  return declared.map((each) => runtime.functionItemOf(each));
}

function moduleAt(call: Call, href: string): CheckedModule {
  const source = sourceAt(call, href);
  const { program } = compileNested(call, source, { allowLibrary: true, optimize: false });
  return { ...program.modules[0], uri: source.baseUri };
}

function documentModule(call: Call, href: string): XNode {
  const { declarations } = parseModule(sourceAt(call, href).text);
  const imports = declarations.filter((each): each is Import => each.kind === 'module-import');
  return xqdoc(moduleAt(call, href), imports, call.dynamic.now);
}

function annotationMap({ annotations }: FunctionItem): XMap {
  const builder = new MapBuilder();
  for (const { name, values } of annotations) builder.set(name, sequenceOf(values));
  return builder.build();
}

const mapOf = (entries: Iterable<readonly [string, Sequence]>): XMap =>
  XMap.ofDistinct([...new Map(entries)].flat());

function decimalFormats({ decimalFormats: declared }: StaticContext): XMap {
  const formats = new Map([['', new Map<string, string>()], ...declared]);
  return mapOf(
    Array.from(formats, ([name, own]) => [
      name,
      mapOf([...Object.entries(DEFAULT_DECIMAL_FORMAT), ...own]),
    ]),
  );
}

const COMPONENTS = new Map<string, (context: StaticContext) => Sequence>([
  ['base-uri', ({ baseUri }) => baseUri],
  ['namespaces', ({ namespaces }) => mapOf(namespaces).remove('')],
  ['element-namespace', ({ namespaces }) => namespaces.get('')],
  ['function-namespace', (context) => context.defaultFunctionNamespace],
  ['collation', ({ defaultCollation }) => defaultCollation],
  // Whatever the prolog says, order is kept and there are no type annotations to strip.
  ['ordering', () => 'ordered'],
  ['construction', () => 'preserve'],
  ['default-order-empty', ({ emptyGreatest }) => (emptyGreatest ? 'greatest' : 'least')],
  ['boundary-space', ({ preserveBoundarySpace }) => (preserveBoundarySpace ? 'preserve' : 'strip')],
  [
    'copy-namespaces',
    ({ preserveNamespaces, inheritNamespaces }) => [
      preserveNamespaces ? 'preserve' : 'no-preserve',
      inheritNamespaces ? 'inherit' : 'no-inherit',
    ],
  ],
  ['decimal-formats', decimalFormats],
]);

function staticComponent(call: Call, target: FunctionItem | undefined, name: string): Sequence {
  const read = COMPONENTS.get(name);
  if (!read) {
    const known = [...COMPONENTS.keys()].join(', ');
    throw new XyliteError(
      'inspect:unknown',
      `There is no component '${name}'. Use one of: ${known}.`,
    );
  }
  const declaration = declarationOf(target);
  const { modules } = call.runtime.program;
  const home = declaration && modules.find(({ functions }) => functions.includes(declaration));
  return read(home?.static ?? call.static);
}

export const inspectFunctions: Builtin[] = [
  contextual('inspect:functions($uri? as xs:string) as function(*)*', declaredFunctions, {
    nondeterministic: true,
  }),
  builtin(
    'inspect:function($function as function(*)) as element(function)',
    (target) => describeFunction(declarationOf(target) ?? target).toNode(),
    { constructs: true },
  ),
  builtin('inspect:function-annotations($function as function(*)) as map(*)', annotationMap),
  contextual(
    'inspect:context() as element(context)',
    (call) => element('context', {}, describeDeclarations(call.runtime.program.modules)).toNode(),
    { constructs: true },
  ),
  contextual(
    'inspect:module($uri as xs:string) as element(module)',
    (call, href) => describeModule(moduleAt(call, href)).toNode(),
    READS_A_MODULE,
  ),
  contextual('inspect:xqdoc($uri as xs:string) as element()', documentModule, READS_A_MODULE),
  contextual(
    'inspect:static-context($function as function(*)?, $name as xs:string) as item()*',
    staticComponent,
  ),
  builtin('inspect:type($value as item()*, $options? as map(*)?) as xs:string', (value, given) => {
    const { item } = readOptions(given, TYPE_OPTIONS, { owner: 'inspect:type' });
    return item ? itemTypeOfValue(value) : typeOfValue(value);
  }),
];
