/** `xsl:result-document` and `exsl:document`. */
import {
  ANY_EFFECT,
  EMPTY_SEQUENCE,
  literal,
  located,
  reference,
  trimWhitespace,
  XyliteError,
  type Compiler,
  type Evaluator,
  type Expr,
  type Parameters,
  type Sequence,
} from '../../../interface/index.js';
import type { Ambient } from '../model/ambient.js';
import { hiddenVariable } from '../model/opaque.js';
import { DOCUMENTS } from '../run/documents.js';
import { custom, valuesOf } from '../run/operations.js';
import {
  BACKWARDS,
  closeResult,
  mergeParameters,
  openResult,
  serializeResult,
} from '../run/results.js';
import { runOf, type Transformation } from '../run/transformation.js';
import { readName } from '../source/names.js';
import type { SheetElement } from '../source/sheet-element.js';
import type { OutputWriter } from '../trees/output-writer.js';
import { changed, inner, type Scope } from '../xpath/scope.js';
import { compileValueTemplate, templateIn } from '../xpath/value-templates.js';
import { OUTPUT_NAMES, outputParameter, withParametersOfDocument } from './output-parameters.js';
import { compileContent } from './sequence-constructor.js';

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
  const isInTry = element.closest('try') !== undefined;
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
      isExslt || !definition.has(BACKWARDS)
        ? definition
        : new Map(definition).set(BACKWARDS, 'explicit'),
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
    if (run.part(DOCUMENTS).has(uri) && !isExslt && uri !== run.resultUri(''))
      throw new XyliteError('XTDE1500', `The transformation both reads and writes '${uri}'.`);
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
        const result = closeResult(run, target.out, target.parameters, target.ambient.outputUri);
        // Otherwise an error of the serializer would come too late to be caught.
        if (isInTry) serializeResult(result);
        run.results.set(target.uri, result);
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
