import {
  attributeValue,
  baseUriOf,
  childElements,
  didYouMean,
  DOCUMENT,
  documentTable,
  ELEMENT,
  isFailure,
  parseXmlDocument,
  PREDECLARED_NAMESPACES,
  QName,
  resolveUri,
  XNode,
  XyliteError,
  type FunctionLookup,
} from '../../../interface/index.js';
import { usesEntities } from '../base/markup.js';
import { NodePaths, positionsOf } from '../base/node-places.js';
import type { Problem } from '../base/problem.js';
import { SchemaCache } from '../base/schema-cache.js';
import { tryRead, type Reach, type Source, type Validator } from '../base/source.js';
import { CompiledSchema, type Parameters } from './compiled-schema.js';
import { readSchema } from './read-schema.js';
import { problemsOf, svrlOf } from './reports.js';
import { SchemaFiles } from './schema-files.js';

export interface SchematronOptions {
  readonly phase?: string;
  /** Values for the schema's own variables. */
  readonly parameters?: Parameters;
}

/** By library, since that decides whether there is XSLT. */
const caches = new WeakMap<FunctionLookup, SchemaCache<CompiledSchema>>();

export class SchematronValidator implements Validator {
  readonly #compiled: CompiledSchema;
  readonly #parameters: Parameters;
  readonly #baseUri: string | undefined;

  constructor(
    source: Source,
    private readonly reach: Reach,
    { phase = '#DEFAULT', parameters = new Map() }: SchematronOptions,
  ) {
    const { library } = reach;
    const cache = caches.get(library) ?? new SchemaCache<CompiledSchema>();
    caches.set(library, cache);
    const settings = { baseUri: source.uri ?? reach.baseUri, parameters: [...parameters.keys()] };
    this.#baseUri = settings.baseUri;
    this.#parameters = parameters;
    this.#compiled = cache.get(source, [phase, settings], reach, (recorded) => {
      const files = new SchemaFiles();
      const schema = readSchema(source, phase, files, recorded);
      checkParameters(
        settings.parameters,
        schema.variables.map(({ name }) => name),
      );
      const name = new QName(PREDECLARED_NAMESPACES.get('fn') ?? '', 'transform');
      return new CompiledSchema(schema, files, {
        ...settings,
        transform: library.find(name, 1)?.builtin,
      });
    });
  }

  /** Reads, for a reach that keeps copies, what a run would read by literal addresses. */
  readAhead(): void {
    const { addresses, schema } = this.#compiled;
    for (const address of addresses) this.#readRelative(address, this.#baseUri);
    const seen = new Set<string>();
    const pending = [{ declarations: schema.declarations, base: this.#baseUri }];
    for (const { declarations, base } of pending) {
      for (const href of declarations.flatMap((each) => attributeValue(each, 'href') ?? [])) {
        const module = this.#readRelative(href, base);
        if (!module || seen.has(module.text)) continue;
        seen.add(module.text);
        const [root] = childElements(parseXmlDocument(module.text));
        pending.push({ declarations: childElements(root), base: module.uri });
      }
    }
  }

  /** Throws now what its XSLT would throw for the first document that needs it. */
  compileXslt(): void {
    this.#compiled.startXslt(this.reach.dynamic);
  }

  svrl(source: Source): XNode {
    const compiled = this.#compiled;
    const outcomes = compiled.run(documentOf(source), this.#parameters, this.reach.dynamic);
    return svrlOf(compiled.schema, outcomes);
  }

  check(source: Source): Problem[] {
    const { uri, node: given } = source;
    let document: XNode;
    try {
      document = documentOf(source);
    } catch (error) {
      if (!isFailure(error)) throw error;
      return [
        { level: 'fatal', message: error.message, uri, line: error.line, column: error.column },
      ];
    }
    const problems = problemsOf(this.#compiled.run(document, this.#parameters, this.reach.dynamic));
    if (problems.length === 0) return problems;
    const nodes = problems.map(({ node }) => node);
    const positions =
      !given && usesEntities(source.text) ? [] : positionsOf(nodes, document, source.text);
    const paths = new NodePaths();
    return problems.map((problem, index) => {
      const { table, pre } = problem.node;
      const isOwn = table === document.table;
      const isCopy = given && isOwn && table !== given.table;
      // A copy has a document node before the rows of the element that was given.
      const node = isCopy ? new XNode(given.table, given.pre + Math.max(pre - 1, 0)) : problem.node;
      const place = {
        uri: isOwn ? uri : baseUriOf(node),
        ...positions[index],
        path: paths.of(node),
      };
      return { ...problem, ...place, node: given || !isOwn ? node : undefined };
    });
  }

  #readRelative(written: string, base: string | undefined): Source | undefined {
    for (const address of base === undefined ? [written] : [resolveUri(written, base), written]) {
      const source = tryRead(this.reach, address);
      if (!(source instanceof XyliteError)) return source;
    }
    return undefined;
  }
}

/** An element is checked as a document of its own. */
function documentOf(source: Source): XNode {
  const { node, uri } = source;
  if (!node) return parseXmlDocument(source.text, { uri });
  if (node.kind === DOCUMENT) return node;
  if (node.kind === ELEMENT) return new XNode(documentTable(node), 0);
  throw new XyliteError('XPTY0004', 'Only a document or an element can be validated.');
}

function checkParameters(given: readonly string[], declared: readonly string[]): void {
  const unknown = given.find((name) => !declared.includes(name));
  if (unknown === undefined) return;
  const advice = didYouMean(unknown, declared);
  throw new XyliteError('validate:init', `The schema has no variable ${unknown}.${advice}`);
}
