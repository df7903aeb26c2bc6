import { deadline } from '../engine/deadline.js';
import { readValue } from '../engine/handles.js';
import { checkOptions, invalidArgument, stringEntries } from '../engine/options.js';
import { adaptResolver, type Resolver } from '../engine/resolver.js';
import { Result } from '../engine/result.js';
import { watched } from '../errors/watchdog.js';
import { XyliteError } from '../errors/xylite-error.js';
import { transformFunction } from '../extensions/xslt/modules/fn-transform.js';
import {
  CompiledStylesheet,
  type Outcome,
  type Start,
} from '../extensions/xslt/processor/stylesheet.js';
import { messageText, serializationOf, serializeResult } from '../extensions/xslt/run/results.js';
import type { FinalResult } from '../extensions/xslt/run/transformation.js';
import { readName, XSLT_NAMESPACE } from '../extensions/xslt/source/names.js';
import {
  sheetDocumentOf,
  siblingReader,
  type SheetDocument,
} from '../extensions/xslt/source/sheet-document.js';
import { OutputPool } from '../extensions/xslt/trees/output-pool.js';
import { parseXmlDocument } from '../formats/xml/parse.js';
import { standardLibrary } from '../functions/standard-library.js';
import { ATTRIBUTE, DOCUMENT, NAMESPACE } from '../table/kinds.js';
import { resetImplicitTimezone } from '../xdm/atomic/timezone.js';
import { isAtomic } from '../xdm/atomize.js';
import { XNode } from '../xdm/node.js';
import { isMany, toArray, type Sequence } from '../xdm/sequence.js';
import { Access } from '../xquery/context/access.js';
import { DynamicContext } from '../xquery/context/dynamic-context.js';
import { guarded } from '../xquery/context/guarded.js';
import type { FunctionLibrary } from '../xquery/library.js';
import {
  COMPILE_OPTION_TYPES,
  TRANSFORM_OPTION_TYPES,
  type CompileOptions,
  type NamedValues,
  type TransformOptions,
  type XmlInput,
} from './options.js';

const XSL_PREFIX = new Map([['xsl', XSLT_NAMESPACE]]);

/** A final result, which is serialized as its `xsl:output` says. */
export class DocumentResult extends Result {
  readonly #result: FinalResult;

  /** @internal */
  constructor(result: FinalResult, isRaw: boolean) {
    super(isRaw ? result.value : asDocument(result.value), new Map());
    this.#result = result;
  }

  /** @internal */
  get final(): FinalResult {
    return this.#result;
  }

  /** The parameters that `serialize()` follows, with XSLT's defaults. */
  get output(): Record<string, string> {
    return Object.fromEntries(serializationOf(this.#result));
  }

  /** The parameters have their W3C names. The stylesheet's own win over them. */
  override serialize(parameters?: Readonly<Record<string, string | undefined>>): string {
    const given = new Map(stringEntries(parameters, 'The serialization parameters'));
    return guarded(() => serializeResult(this.#result, given));
  }
}

/** The items of a result that builds no tree, as a document unless they cannot be content. */
function asDocument(value: Sequence): Sequence {
  if (value instanceof XNode && value.kind === DOCUMENT) return value;
  const isContent = toArray(value).every((item) =>
    item instanceof XNode ? item.kind !== ATTRIBUTE && item.kind !== NAMESPACE : isAtomic(item),
  );
  return isContent ? new OutputPool(false).document(value, undefined) : value;
}

export class TransformResult extends DocumentResult {
  /** Those of `xsl:result-document`, by absolute URI. Nothing is written anywhere. */
  readonly documents: Map<string, DocumentResult>;

  /** @internal */
  constructor(
    { principal, documents }: Outcome,
    /** The text of each `xsl:message`; its markup, if it holds more than text. */
    readonly messages: string[],
    isRaw: boolean,
  ) {
    super(principal, isRaw);
    this.documents = new Map(
      Array.from(documents, ([uri, result]) => [uri, new DocumentResult(result, isRaw)]),
    );
  }
}

export class Stylesheet {
  readonly #compiled: CompiledStylesheet;
  readonly #resolver: Resolver;
  readonly #staticParams: NamedValues | undefined;

  /** @internal */
  constructor(source: XmlInput, options: CompileOptions) {
    checkOptions(options, COMPILE_OPTION_TYPES);
    this.#resolver = options.resolver ?? {};
    this.#staticParams = options.staticParams;
    this.#compiled = stoppable(options, () => {
      const dynamic = this.#newContext();
      const moduleOf = (input: XmlInput, uri?: string): SheetDocument =>
        sheetDocumentOf({ content: contentOf(input, 'A stylesheet') }, uri, dynamic.resolver);
      return CompiledStylesheet.compile(moduleOf(source, options.baseUri), {
        library: libraryOfStylesheets(),
        dynamic,
        staticParameters: valuesByName(options.staticParams),
        packages: options.packages?.map((input) => moduleOf(input)),
        asXslt1: options.asXslt1,
        sortLanguage: options.sortLanguage,
        checksAll: options.checkAll,
      });
    });
  }

  /** The source is both the global context item and what templates are applied to. */
  transform(source?: XmlInput, options: TransformOptions = {}): TransformResult {
    checkOptions(options, TRANSFORM_OPTION_TYPES);
    const { initialTemplate, initialMode, initialFunction, functionParams = [] } = options;
    const messages: string[] = [];
    return stoppable(options, () => {
      const dynamic = this.#newContext();
      const context = source === undefined ? undefined : sourceItem(source, dynamic);
      const args = functionParams.map((value, index) => readValue(value, `Argument ${index + 1}`));
      const outcome = this.#compiled.run({
        dynamic,
        context,
        selection:
          options.select === undefined
            ? context
            : toArray(readValue(options.select, 'The selection')),
        parameters: valuesByName({ ...this.#staticParams, ...options.params }),
        initialTemplate: initialTemplate && expandedName(initialTemplate),
        initialMode: initialMode?.startsWith('#')
          ? initialMode
          : initialMode && expandedName(initialMode),
        initialFunction:
          initialFunction === undefined ? undefined : { name: expandedName(initialFunction), args },
        templateParameters: valuesByName(options.templateParams),
        tunnelParameters: valuesByName(options.tunnelParams),
        deliversRaw: options.raw,
        baseOutputUri: options.baseOutputUri,
        checksAssertions: options.assertions,
        onWarning: options.onWarning,
        onMessage(message) {
          const text = messageText(message);
          messages.push(text);
          options.onMessage?.(text);
        },
      });
      return new TransformResult(outcome, messages, options.raw === true);
    });
  }

  #newContext(): DynamicContext {
    const access = new Access();
    const dynamic = new DynamicContext({ resolver: adaptResolver(this.#resolver, access), access });
    resetImplicitTimezone(dynamic.now);
    return dynamic;
  }
}

/** Checks a whole stylesheet, or throws its first static error as an `XyliteError`. */
export function compileStylesheet(source: XmlInput, options: CompileOptions = {}): Stylesheet {
  return new Stylesheet(source, options);
}

let library: FunctionLibrary | undefined;

function libraryOfStylesheets(): FunctionLibrary {
  return (library ??= standardLibrary.with([transformFunction]));
}

function stoppable<T>(
  { timeout, signal }: Pick<TransformOptions, 'timeout' | 'signal'>,
  job: () => T,
): T {
  const checkTime = timeout === undefined ? undefined : deadline(timeout, 'transformation');
  const checkSignal = (): void => {
    if (signal?.aborted)
      throw new XyliteError('xylite:cancelled', 'The transformation was cancelled.');
  };
  checkSignal();
  const watchdog = (): void => {
    checkSignal();
    checkTime?.();
  };
  return watched(watchdog, () => guarded(job));
}

function contentOf(input: XmlInput, role: string): string | Uint8Array | XNode {
  if (typeof input === 'string') return input;
  if (ArrayBuffer.isView(input)) return input;
  const node = readValue(input, role);
  if (node instanceof XNode) return node;
  throw invalidArgument(`${role} must be text, bytes or a node.`);
}

function sourceItem(source: XmlInput, { resolver }: DynamicContext): Start['context'] {
  if (typeof source === 'string' || ArrayBuffer.isView(source))
    return parseXmlDocument(source, { readSibling: siblingReader(resolver, undefined) });
  const item = readValue(source, 'The source');
  if (item === undefined || isMany(item))
    throw invalidArgument('The source must be XML text, bytes or one node.');
  return item;
}

function expandedName(name: string): string {
  return readName(name, XSL_PREFIX, { invalid: 'xylite:argument' }).expanded;
}

function valuesByName(values: NamedValues = {}): Map<string, Sequence> {
  return new Map(
    Object.entries(values).map(([name, value]) => [
      expandedName(name),
      readValue(value, `$${name}`),
    ]),
  );
}
