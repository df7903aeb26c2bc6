/** The instructions whose output leaves the transformation by another way than its result. */
import {
  ANY_EFFECT,
  ATTRIBUTE,
  BOOLEAN,
  EMPTY_SEQUENCE,
  ERROR_NAMESPACE,
  formatCharacterMap,
  FunctionItem,
  isFailure,
  literal,
  located,
  NAMESPACE,
  normalizeParameter,
  QName,
  quoted,
  RaisedError,
  recoded,
  reference,
  resolveUri,
  sequenceOf,
  showItem,
  splitOnWhitespace,
  standardCall,
  toArray,
  trimWhitespace,
  variableOfType,
  withParameterDocument,
  XArray,
  XNode,
  XyliteError,
  type Compiler,
  type Evaluator,
  type Expr,
  type Parameters,
  type Resolver,
  type Sequence,
} from '../../../interface/index.js';
import type { Ambient } from '../model/ambient.js';
import { hiddenVariable } from '../model/opaque.js';
import type { Package } from '../model/package.js';
import { computed, custom, ifExpr, sequenceExpr, STRING, valuesOf } from '../run/operations.js';
import { BACKWARDS, closeResult, isNameList, mergeParameters, openResult } from '../run/results.js';
import { runOf, type Transformation } from '../run/transformation.js';
import { readBoolean, readName } from '../source/names.js';
import { sheetDocumentOf } from '../source/sheet-document.js';
import type { SheetElement } from '../source/sheet-element.js';
import { OUTPUT_ATTRIBUTES } from '../source/syntax.js';
import type { OutputWriter } from '../trees/output-writer.js';
import { expressionIn, optionalExpression } from '../xpath/expressions.js';
import { changed, inner, staticContextAt, type Scope } from '../xpath/scope.js';
import { compileValueTemplate, templateIn } from '../xpath/value-templates.js';
import { compileContent } from './sequence-constructor.js';
import { oneOf } from './sorting.js';

export const OUTPUT_NAMES = splitOnWhitespace(OUTPUT_ATTRIBUTES).map((each) => each.split('=')[0]);

/** The character maps with these names, as one. */
export function characterMapOf(
  element: SheetElement,
  find: (name: string) => ReadonlyMap<string, string> | undefined,
): Map<string, string> {
  return new Map(
    element.tokens('use-character-maps').flatMap((token) => {
      const map = find(element.resolve(token).expanded);
      if (!map) throw element.error('XTSE1590', `No character map is named ${token}.`);
      return [...map];
    }),
  );
}

/** An attribute of `xsl:output` or its kin as the serializer takes it. */
export function outputParameter(
  name: string,
  value: string,
  element: SheetElement,
  owner: Package,
  invalid: string,
): string {
  const { namespaces } = element.inherited;
  if (name === 'use-character-maps')
    return formatCharacterMap(characterMapOf(element, (each) => owner.characterMaps.get(each)));
  if (name === 'parameter-document') return value;
  if (isNameList(name)) {
    const rules = {
      invalid,
      unbound: invalid === 'XTSE0020' ? 'XTSE0280' : invalid,
      defaultUri: namespaces.get(''),
    };
    return splitOnWhitespace(value)
      .map((token) => readName(token, namespaces, rules).expanded)
      .join(' ');
  }
  const isMethod = name.endsWith('method');
  const code = name === 'method' && invalid === 'XTSE0020' ? 'XTSE1570' : invalid;
  if (isMethod && !/^\s*(Q\{\})?(xml|html|xhtml|text|json|adaptive)\s*$/.test(value))
    throw element.error(code, `There is no output method ${quoted(value)}.`);
  try {
    return normalizeParameter(name === 'build-tree' ? 'indent' : name, value);
  } catch (error) {
    throw located(recoded(error, new Map([['SEPM0016', code]])), element.position);
  }
}

/** Replaces `parameter-document` by what that says, which wins over the attributes. */
export function withParametersOfDocument(
  parameters: Parameters,
  element: SheetElement,
  resolver: Resolver,
): Parameters {
  const href = parameters.get('parameter-document');
  if (href === undefined) return parameters;
  const others = new Map(parameters);
  others.delete('parameter-document');
  const { baseUri } = element.inherited;
  const uri = baseUri === undefined ? href : resolveUri(trimWhitespace(href), baseUri);
  // The specification has a document that cannot be found ignored.
  const resource = resolver.resource?.(uri);
  if (!resource) return others;
  const { node } = sheetDocumentOf(resource, uri, resolver);
  return mergeParameters(
    others,
    withParameterDocument(new Map([['parameter-document', uri]]), () => node),
  );
}

interface ResultTarget {
  readonly uri: string;
  readonly parameters: Parameters;
  readonly out: OutputWriter;
  readonly ambient: Ambient;
}

interface ResultAttributes {
  readonly href: Expr;
  readonly format: Expr;
  readonly parameters: ReadonlyMap<string, Expr>;
  /** `exsl:document` may run anywhere, and write over an earlier result. */
  readonly isExslt: boolean;
}

export function compileResultDocument(element: SheetElement, scope: Scope): Expr {
  const parameters = new Map<string, Expr>();
  for (const name of [...OUTPUT_NAMES, 'output-version']) {
    if (!element.has(name)) continue;
    const value =
      name === 'use-character-maps'
        ? literal('', element.position)
        : templateIn(name, element, scope);
    if (name === 'use-character-maps')
      outputParameter(name, '', element, scope.package, 'XTSE0020');
    parameters.set(name === 'output-version' ? 'version' : name, value);
  }
  const [href, format] = [
    templateIn('href', element, scope, ''),
    templateIn('format', element, scope),
  ];
  return resultExpr({ href, format, parameters, isExslt: false }, element, scope);
}

export function compileExsltDocument(element: SheetElement, scope: Scope): Expr {
  const templateOf = (name: string): Expr =>
    compileValueTemplate(element.literal(name) ?? '', element, scope);
  const given = [...OUTPUT_NAMES, 'version'].filter((name) => element.literal(name) !== undefined);
  const parameters = new Map(given.map((name) => [name, templateOf(name)]));
  return resultExpr(
    {
      href: templateOf('href'),
      format: literal(undefined, element.position),
      parameters,
      isExslt: true,
    },
    element,
    scope,
  );
}

function resultExpr(
  { href, format, parameters, isExslt }: ResultAttributes,
  element: SheetElement,
  scope: Scope,
): Expr {
  const { position } = element;
  const owner = scope.package;
  const ambient = hiddenVariable('ambient');
  const content = compileContent(
    element,
    changed(inner(scope), { ambient: reference(ambient, position), isTemporary: false }),
  );

  const parametersOf = (
    run: Transformation,
    name: Sequence,
    values: readonly Sequence[],
  ): Parameters => {
    const key =
      name === undefined
        ? ''
        : readName(name as string, element.inherited.namespaces, { invalid: 'XTDE1460' }).expanded;
    const definition = isExslt ? new Map([[BACKWARDS, 'yes']]) : owner.outputs.get(key);
    if (!definition) throw new XyliteError('XTDE1460', `No xsl:output is named ${name as string}.`);
    const own = [...parameters.keys()].flatMap((each, index) =>
      isExslt && values[index] === ''
        ? []
        : [
            [
              each,
              outputParameter(each, values[index] as string, element, owner, 'XTDE0030'),
            ] as const,
          ],
    );
    return mergeParameters(
      definition,
      withParametersOfDocument(new Map(own), element, run.dynamic.resolver),
    );
  };
  const open = (
    run: Transformation,
    [outer, address, name, ...values]: readonly Sequence[],
  ): ResultTarget => {
    if ((outer as Ambient).isTemporary && !isExslt)
      throw new XyliteError(
        'XTDE1480',
        `${element} cannot run while a variable or a function is evaluated.`,
      );
    const uri = run.resultUri(
      trimWhitespace(address as string),
      isExslt ? (outer as Ambient).outputUri : undefined,
    );
    if (run.results.has(uri) && !isExslt)
      throw new XyliteError('XTDE1490', `There are two results for '${uri}'.`);
    const chosen = parametersOf(run, name, values);
    run.results.set(uri, undefined);
    const within = (outer as Ambient).copy();
    within.isTemporary = false;
    within.outputUri = uri || undefined;
    return {
      uri,
      parameters: chosen,
      out: openResult(run, chosen, within.outputUri),
      ambient: within,
    };
  };

  const value = ([body, ...operands]: readonly Expr[], compiler: Compiler): Evaluator => {
    const run = runOf(compiler);
    const evaluators = operands.map((operand) => compiler.value(operand));
    const begin = compiler.once((frame) => open(run, valuesOf(evaluators, frame)));
    const write = compiler.writer(body);
    const slot = compiler.slotOf(ambient);
    return (frame) => {
      let target: ResultTarget | undefined;
      try {
        target = begin(frame);
        frame.slots[slot] = target.ambient;
        write(frame, target.out);
        run.results.set(
          target.uri,
          closeResult(run, target.out, target.parameters, target.ambient.outputUri),
        );
      } catch (error) {
        // An xsl:catch may write it anew.
        if (target && error instanceof XyliteError) run.results.delete(target.uri);
        throw located(error, position);
      }
      return undefined;
    };
  };
  const operation = {
    name: 'result-document',
    type: EMPTY_SEQUENCE,
    flags: ANY_EFFECT,
    binds: [ambient],
    value,
  };
  return custom(
    operation,
    [content, scope.ambient, href, format, ...parameters.values()],
    position,
  );
}

/** A message must not fail for what it holds. */
function messageDocument(run: Transformation, items: Sequence): XNode {
  const content = toArray(items).map((item) => {
    if (item instanceof FunctionItem && !(item instanceof XArray)) return showItem(item);
    return item instanceof XNode && (item.kind === ATTRIBUTE || item.kind === NAMESPACE)
      ? item.stringValue()
      : item;
  });
  return run.trees.document(sequenceOf(content), undefined);
}

function messageExpr(
  element: SheetElement,
  scope: Scope,
  terminate: Expr,
  defaultCode: string,
): Expr {
  const { position } = element;
  const parts = [
    optionalExpression('select', element, scope) ?? [],
    compileContent(element, inner(scope)),
  ].flat();
  const description = variableOfType(new QName(ERROR_NAMESPACE, 'description'), STRING);
  const catches = [
    {
      tests: [{}],
      variables: new Map([['description', description]]),
      body: reference(description, position),
    },
  ];
  const content: Expr = { kind: 'try', body: sequenceExpr(parts, position), catches, position };
  const operands = [content, terminate, templateIn('error-code', element, scope, '')];

  return computed(
    { name: 'message', type: EMPTY_SEQUENCE, flags: ANY_EFFECT },
    operands,
    position,
    ([items, ends, code], run) => {
      const terminates =
        readBoolean(ends as string) ?? oneOf('terminate', ends as string, ['yes', 'no']);
      const message = messageDocument(run, items);
      run.settings.onMessage?.(message);
      if (!terminates) return undefined;
      const text =
        trimWhitespace(message.stringValue()) || `${element} has ended the transformation.`;
      throw new RaisedError(
        errorCodeOf(code as string, element) ?? new QName(ERROR_NAMESPACE, defaultCode, 'err'),
        text,
        message,
      );
    },
  );
}

function errorCodeOf(text: string, { inherited }: SheetElement): QName | undefined {
  try {
    return readName(text, inherited.namespaces, { invalid: 'XTDE0030' });
  } catch (error) {
    if (isFailure(error)) return undefined;
    throw error;
  }
}

export function compileMessage(element: SheetElement, scope: Scope): Expr {
  return messageExpr(element, scope, templateIn('terminate', element, scope, 'no'), 'XTMM9000');
}

export function compileAssert(element: SheetElement, scope: Scope): Expr {
  const { position } = element;
  const nothing = literal(undefined, position);
  const test = standardCall(
    'boolean',
    [expressionIn('test', element, scope)],
    staticContextAt(element, scope),
    position,
  );
  const catches = [{ tests: [{}], variables: new Map(), body: literal(false, position) }];
  const check = ifExpr(
    { kind: 'try', body: test, catches, position },
    nothing,
    messageExpr(element, scope, literal('yes', position), 'XTMM9001'),
  );
  const isOn = computed(
    { name: 'assertions', type: BOOLEAN },
    [],
    position,
    (_values, run) => run.settings.checksAssertions ?? true,
  );
  return ifExpr(isOn, check, nothing);
}
