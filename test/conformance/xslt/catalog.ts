/** The cases of the W3C's XSLT 3.0 suite, and how each is run through `xylite/xslt`. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { evaluate, parseXml, type Resolver } from '../../../src/engine.js';
import { compileStylesheet, type TransformResult } from '../../../src/xslt.js';
import { sharedPath } from '../../support/shared.js';
import { childrenNamed, readXmlTree, type XmlElement } from '../qt3/xml-tree.js';

export interface XsltCase {
  name: string;
  test: XmlElement;
  environment: XmlElement | undefined;
  result: XmlElement;
  /** The prefixes that are declared around the test. */
  namespaces: Record<string, string>;
}

export function declaredIn(...elements: (XmlElement | undefined)[]): Record<string, string> {
  const attributes = elements.flatMap((element) => Object.entries(element?.attributes ?? {}));
  return Object.fromEntries(
    attributes
      .filter(([name]) => name.startsWith('xmlns:'))
      .map(([name, uri]) => [name.slice(6), uri!]),
  );
}

export function xsltTestSets(): { name: string; read: () => XsltCase[] }[] {
  const catalog = readXmlTree(sharedPath('suites/xslt/catalog.xml'));
  return childrenNamed(catalog, 'test-set')
    .map(({ attributes }) => ({
      name: attributes.name!,
      file: sharedPath('suites/xslt', attributes.file!),
    }))
    .filter(({ file }) => existsSync(file) && readFileSync(file, 'utf8').includes('<test-case'))
    .map(({ name, file }) => ({ name, read: () => casesOf(readXmlTree(file)) }));
}

function casesOf(set: XmlElement): XsltCase[] {
  const environments = childrenNamed(set, 'environment');
  return childrenNamed(set, 'test-case').map((each) => {
    const [own] = childrenNamed(each, 'environment');
    const [test] = childrenNamed(each, 'test');
    const named = environments.find(({ attributes }) => attributes.name === own?.attributes.ref);
    const namespaces = declaredIn(set, each, test);
    return {
      name: each.attributes.name!,
      test,
      environment: named ?? own,
      result: childrenNamed(each, 'result')[0],
      namespaces,
    };
  });
}

export const pathOf = ({ file, attributes }: XmlElement) =>
  join(dirname(file), attributes.file ?? '');
const urlOf = (element: XmlElement) =>
  pathToFileURL(element.attributes.file ? pathOf(element) : element.file).href;
export const baseOutputUriOf = ({ test }: XsltCase) =>
  new URL(
    childrenNamed(test, 'output')[0]?.attributes.file ?? 'results/output.xml',
    pathToFileURL(test.file),
  ).href;

function contentOf(source: XmlElement): string | Uint8Array {
  return childrenNamed(source, 'content')[0]?.text.trimStart() ?? readFileSync(pathOf(source));
}

function resolverOf(parts: XmlElement[], packages: XmlElement[]): Resolver {
  const isAt = (part: XmlElement, uri: string | undefined) =>
    part.attributes.uri !== undefined &&
    [part.attributes.uri, new URL(part.attributes.uri, pathToFileURL(part.file)).href].includes(
      uri ?? '',
    );
  return {
    resource(uri) {
      const library = packages.find((each) => isAt(each, uri));
      if (library) return { content: parseXml(contentOf(library), { uri: urlOf(library) }) };
      const listed = parts.find(
        (each) => ['source', 'resource'].includes(each.name) && isAt(each, uri),
      );
      if (listed)
        return {
          content: contentOf(listed),
          encoding: listed.attributes.encoding,
          mediaType: listed.attributes['media-type'],
        };
      const path = uri.startsWith('file:///') ? fileURLToPath(uri) : '';
      return statSync(path, { throwIfNoEntry: false })?.isFile()
        ? { content: readFileSync(path) }
        : undefined;
    },
    collection: (uri) =>
      parts
        .find((each) => each.name === 'collection' && isAt(each, uri))
        ?.children.map((source) => {
          const [file, id] = source.attributes.file!.split('#');
          const path = join(dirname(source.file), file);
          const context = parseXml(readFileSync(path), { uri: pathToFileURL(path).href });
          return id ? evaluate('id($id)', { context, variables: { id } }) : context;
        }),
    module(namespace) {
      const listed = parts.filter(
        (each) => each.name === 'resource' && each.attributes.uri === namespace,
      );
      return listed.map((each) => ({
        source: readFileSync(pathOf(each), 'utf8'),
        uri: urlOf(each),
      }));
    },
  };
}

export interface Ran {
  result: TransformResult;
  warnings: string[];
}

export function runCase(testCase: XsltCase): Ran {
  const { test, environment } = testCase;
  const parts = [...test.children, ...(environment?.children ?? [])];
  const named = (name: string) => parts.filter((each) => each.name.replace(/.*:/, '') === name);
  const nameOf = (element: XmlElement | undefined, ...around: XmlElement[]) => {
    const [, prefix, local] = /^(?:([\w.-]+):)?(.*)$/.exec(element?.attributes.name ?? '')!;
    const uri = { ...testCase.namespaces, ...declaredIn(environment, ...around, element) }[prefix];
    return element && (prefix ? `Q{${uri}}${local}` : local);
  };
  const valueOf = (element: XmlElement, context?: unknown) => {
    const { select, as } = element.attributes;
    const query = as?.startsWith('xs:') ? `(${select}) ! ${as.replace(/[?*+]$/, '')}(.)` : select!;
    return evaluate(query, {
      context,
      namespaces: { ...testCase.namespaces, ...declaredIn(element) },
      resolver,
      baseUri: urlOf(test),
    });
  };
  const valuesOf = (params: XmlElement[], ...around: XmlElement[]) =>
    Object.fromEntries(params.map((param) => [nameOf(param, ...around)!, valueOf(param)]));

  const modules = [...named('stylesheet'), ...named('package')];
  const principal = modules.find((each) => each.attributes.role !== 'secondary')!;
  const libraries = named('package').filter((each) => each !== principal);
  // The resolver knows one package by each name, so further versions are passed as a list.
  const isOnlyOne = (each: XmlElement) =>
    libraries.filter(({ attributes }) => attributes.uri === each.attributes.uri).length === 1 &&
    each.attributes.uri;
  const resolver = resolverOf(parts, libraries.filter(isOnlyOne));
  const isStatic = (param: XmlElement) => param.attributes.static === 'yes';
  const sheet = compileStylesheet(readFileSync(pathOf(principal)), {
    baseUri: urlOf(principal),
    resolver,
    staticParams: valuesOf(named('param').filter(isStatic)),
    packages: libraries
      .filter((each) => !isOnlyOne(each))
      .map((each) => parseXml(contentOf(each), { uri: urlOf(each) })),
  });

  const source = named('source').find(({ attributes }) => attributes.role === '.');
  const hasDocument = source && (source.attributes.file ?? childrenNamed(source, 'content').at(0));
  const readsDtd =
    hasDocument && /<!(DOCTYPE|ENTITY)[^>]*(SYSTEM|PUBLIC)/.test(String(contentOf(source)));
  const withSource: Resolver = {
    resource: (uri) =>
      uri === urlOf(source!) ? { content: contentOf(source!) } : resolver.resource!(uri),
  };
  const document = readsDtd
    ? compileStylesheet(READER, { resolver: withSource }).transform(undefined, {
        params: { uri: urlOf(source) },
        raw: true,
      })
    : hasDocument && parseXml(contentOf(source), { uri: urlOf(source) });
  const context = source?.attributes.select ? valueOf(source, document) : document || undefined;

  const [template, mode, called] = ['template', 'mode', 'function'].map((kind) =>
    named(`initial-${kind}`).at(0),
  );
  const entry = template ?? mode;
  const entryParams = (isTunnel: boolean) =>
    entry &&
    valuesOf(
      childrenNamed(entry, 'param').filter(
        ({ attributes }) => (attributes.tunnel === 'yes') === isTunnel,
      ),
      entry,
    );
  const warnings: string[] = [];
  const result = sheet.transform(context, {
    params: valuesOf(named('param').filter((param) => !isStatic(param))),
    initialTemplate: nameOf(template),
    initialMode: nameOf(mode),
    initialFunction: nameOf(called),
    functionParams: called?.children.map((param) => valueOf(param)),
    templateParams: entryParams(false),
    tunnelParams: entryParams(true),
    select: mode?.attributes.select ? valueOf(mode, context) : undefined,
    raw: named('output').some(
      ({ attributes }) => attributes.tree === 'no' && attributes.serialize !== 'yes',
    ),
    baseOutputUri: baseOutputUriOf(testCase).endsWith('#absent')
      ? undefined
      : baseOutputUriOf(testCase),
    onWarning: (warning) => warnings.push(warning),
    timeout: 60_000,
  });
  return { result, warnings };
}

/** `parseXml` has no resolver, and so cannot read an external DTD. */
const READER = `<transform xmlns="http://www.w3.org/1999/XSL/Transform" version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <param name="uri"/><template name="xsl:initial-template"><sequence select="doc($uri)"/></template>
</transform>`;
