/** The way into XSLT: a stylesheet is checked once, and run at will. */
import {
  documentUriOf,
  guarded,
  inferEffects,
  isolated,
  literal,
  sequenceOf,
  toArray,
  XNode,
  XyliteError,
  type DynamicContext,
  type FunctionLookup,
  type Item,
  type Parameters,
  type Sequence,
} from '../../../interface/index.js';
import { checkAttributeSetCycles } from '../declarations/attribute-sets.js';
import { PackageCompiler } from '../declarations/package-compiler.js';
import { checkContextItem, type ContextRequirement } from '../declarations/templates.js';
import { sheetLibraryOver } from '../functions/library.js';
import { Ambient, Arguments } from '../model/ambient.js';
import type { Global, Mode } from '../model/components.js';
import {
  finalDefinition,
  Shared,
  type ComponentKind,
  type Definition,
  type Package,
  type SheetContext,
} from '../model/package.js';
import { ACCUMULATORS } from '../run/accumulators.js';
import { Dispatcher, TemplateCall } from '../run/dispatch.js';
import { DOCUMENTS, STRIPPERS } from '../run/documents.js';
import { closeResult, isEmptyResult, mergeParameters, openResult } from '../run/results.js';
import { Transformation, type FinalResult, type RunSettings } from '../run/transformation.js';
import { INITIAL_TEMPLATE, shownName, UNNAMED_MODE } from '../source/names.js';
import type { SheetDocument } from '../source/sheet-document.js';
import type { OutputWriter } from '../trees/output-writer.js';
import { SpaceStripper } from '../trees/strip-space.js';
import { detachedScope, staticContextAt } from '../xpath/scope.js';

export interface StylesheetSettings {
  /** The functions that XPath has. */
  readonly library: FunctionLookup;
  /** Its resolver supplies the modules, and static expressions run in it. */
  readonly dynamic: DynamicContext;
  readonly staticParameters?: ReadonlyMap<string, Sequence>;
  readonly packages?: readonly SheetDocument[];
  readonly asXslt1?: boolean;
  readonly sortLanguage?: string;
  readonly checksAll?: boolean;
}

/** How a transformation starts. All names are expanded. */
export interface Start extends RunSettings {
  /** What templates are applied to. */
  readonly selection?: Sequence;
  readonly initialTemplate?: string;
  /** Or `#default`, or `#unnamed`. */
  readonly initialMode?: string;
  readonly initialFunction?: { readonly name: string; readonly args: readonly Sequence[] };
  readonly templateParameters?: ReadonlyMap<string, Sequence>;
  readonly tunnelParameters?: ReadonlyMap<string, Sequence>;
  /** They win over the unnamed `xsl:output`. */
  readonly output?: Parameters;
}

export interface Outcome {
  readonly principal: FinalResult;
  /** By absolute URI. */
  readonly documents: ReadonlyMap<string, FinalResult>;
}

/** Where XSLT has a code of its own for an error of the engine's. */
const CODES = new Map([
  ['XQDY0054', 'XTDE0640'],
  ['XQST0052', 'XPST0051'],
]);

function withXsltCodes<T>(job: () => T): T {
  try {
    return guarded(job);
  } catch (error) {
    const code = error instanceof XyliteError ? CODES.get(error.code) : undefined;
    throw code === undefined ? error : Object.assign(error as XyliteError, { code });
  }
}

export class CompiledStylesheet {
  readonly #package: Package;
  readonly #context: SheetContext;
  readonly #defaultMode: string;
  readonly #initialModes: ReadonlySet<Mode>;
  readonly #contextRequirement: ContextRequirement;
  readonly #requiredParameters: readonly Global[];

  private constructor(module: SheetDocument, settings: StylesheetSettings) {
    const { dynamic, staticParameters = new Map<string, Sequence>() } = settings;
    const shared = new Shared(
      sheetLibraryOver(settings.library),
      settings.asXslt1 ?? false,
      settings.sortLanguage,
      settings.packages,
    );
    const top = new PackageCompiler(module, {
      shared,
      dynamic,
      staticParameters,
      checksAll: settings.checksAll ?? false,
    });

    const all = top.all();
    inferEffects(all.flatMap((each) => each.define()));
    checkAttributeSetCycles(new Map(all.flatMap((each) => [...each.attributeSets])));

    this.#package = top.package;
    this.#context = staticContextAt(top.root, detachedScope(top.package));
    this.#defaultMode = top.root.inherited.defaultMode;
    this.#initialModes = top.initialModes;
    this.#contextRequirement = top.contextRequirement;
    this.#requiredParameters = all.flatMap((each) => each.requiredParameters());
  }

  /** Throws the static errors. */
  static compile(module: SheetDocument, settings: StylesheetSettings): CompiledStylesheet {
    return withXsltCodes(() => new CompiledStylesheet(module, settings));
  }

  /** The unnamed output definition. */
  get output(): Parameters {
    return this.#package.outputs.get('') as Parameters;
  }

  run(start: Start): Outcome {
    return withXsltCodes(() => this.#run(start));
  }

  #run(start: Start): Outcome {
    const missing = this.#requiredParameters.find(
      ({ name }) => !start.parameters?.has(name.expanded),
    );
    if (missing)
      throw new XyliteError(
        'XTDE0050',
        `The parameter $${missing.name} needs a value.`,
        missing.position,
      );
    const stripper = new SpaceStripper(this.#package);
    const stripped = (item: Item): Item | undefined =>
      item instanceof XNode ? stripper.strip(item) : item;
    const context = start.context === undefined ? undefined : stripped(start.context);
    checkContextItem(this.#contextRequirement, context, 'XTDE3086');

    const run = new Transformation(this.#context, { ...start, context });
    run.part(STRIPPERS).set(this.#package, stripper);
    for (const item of [start.context, ...toArray(start.selection)]) {
      const uri = item instanceof XNode ? documentUriOf(item.root()) : undefined;
      if (uri !== undefined) run.part(DOCUMENTS).set(uri, (item as XNode).root());
    }
    const selection =
      start.selection === undefined
        ? undefined
        : toArray(start.selection).flatMap((item) => stripped(item) ?? []);

    const parameters = mergeParameters(this.output, start.output ?? new Map());
    const out = openResult(run, parameters, start.baseOutputUri);
    // It may be called from the middle of a query's deep recursion.
    isolated(() => this.#invoke(run, start, selection, out));
    return outcomeOf(run, closeResult(run, out, parameters, start.baseOutputUri));
  }

  #invoke(
    run: Transformation,
    start: Start,
    selection: readonly Item[] | undefined,
    out: OutputWriter,
  ): void {
    const { initialTemplate, initialMode, initialFunction } = start;
    if (initialFunction) return out.content(this.#callFunction(run, initialFunction));

    const args = this.#argumentsOf(start.templateParameters);
    const ambient = new Ambient();
    ambient.tunnel = this.#argumentsOf(start.tunnelParameters);
    ambient.outputUri = start.baseOutputUri;
    if (initialTemplate !== undefined || (!selection && initialMode === undefined)) {
      const template = this.#entry('template', initialTemplate ?? INITIAL_TEMPLATE, 'XTDE0040');
      const call = new TemplateCall(run, template);
      ambient.mode = this.#package.find('mode', this.#defaultMode);
      const frame = call.frame(ambient, args, undefined, out);
      frame.item = run.settings.context;
      frame.position = frame.size = frame.item === undefined ? 0 : 1;
      return call.invoke(frame, template.site, false);
    }

    const mode = (ambient.mode = this.#initialMode(initialMode ?? '#default'));
    if (!selection)
      throw new XyliteError('XTDE0044', 'An initial mode needs a source to apply templates to.');
    for (const item of selection)
      if (item instanceof XNode) run.part(ACCUMULATORS).restrict(item, mode.accumulators);
    Dispatcher.of(run, mode).applyToAll(sequenceOf(selection), {
      ambient,
      args,
      out,
      isTail: false,
      isRecorded: false,
    });
  }

  #entry<Kind extends ComponentKind>(
    kind: Kind,
    name: string,
    code: string,
  ): Definition<Kind>['target'] {
    const component = this.#package.component(kind, name);
    if (component && component.visibility !== 'private')
      return finalDefinition(component.definition).target;
    const advice = name === INITIAL_TEMPLATE ? ' Without one, it needs a source.' : '';
    const shown = name === INITIAL_TEMPLATE ? 'xsl:initial-template' : shownName(name);
    throw new XyliteError(code, `The stylesheet has no public ${kind} ${shown}.${advice}`);
  }

  #initialMode(given: string): Mode {
    const name = given === '#default' ? this.#defaultMode : given;
    const mode =
      name === UNNAMED_MODE ? this.#package.unnamedMode : this.#package.find('mode', name);
    if (
      mode &&
      (name === UNNAMED_MODE || name === this.#defaultMode || this.#initialModes.has(mode))
    )
      return mode;
    throw new XyliteError('XTDE0045', `The stylesheet has no public mode ${shownName(name)}.`);
  }

  #callFunction(
    run: Transformation,
    { name, args }: NonNullable<Start['initialFunction']>,
  ): Sequence {
    const callee = this.#entry('function', `${name}#${args.length}`, 'XTDE0041');
    const { position } = callee;
    return run.evaluate({
      kind: 'user-call',
      callee,
      args: args.map((arg) => literal(arg, position)),
      position,
    });
  }

  #argumentsOf(values: ReadonlyMap<string, Sequence> | undefined): Arguments {
    if (!values?.size) return Arguments.NONE;
    return new Arguments(
      [...values.keys()].map((name) => this.#package.shared.parameterId(name)),
      [...values.values()],
    );
  }
}

function outcomeOf(run: Transformation, implicit: FinalResult): Outcome {
  const uri = run.resultUri('');
  const explicit = run.results.get(uri);
  if (explicit && !isEmptyResult(implicit))
    throw new XyliteError(
      'XTDE1490',
      'An xsl:result-document writes to the principal result, which has other content.',
    );
  const documents = [...run.results].flatMap(([each, result]) =>
    result && each !== uri ? [[each, result] as const] : [],
  );
  return { principal: explicit ?? implicit, documents: new Map(documents) };
}
