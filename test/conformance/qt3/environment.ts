import { readFileSync, statSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { evaluate, parseXml } from '../../../src/engine.js';
import type { EvaluateOptions, Resolver, Resource, XmlNode } from '../../../src/engine.js';
import { sharedPath } from '../../support/shared.js';
import { contentOf, fileOf, type TestCase } from './catalog.js';
import { childrenNamed, type XmlElement } from './xml-tree.js';

const documents = new Map<string, XmlNode>();

/** The options that give a case its environment, and the declarations that no option can give. */
export function setUp(
  testCase: TestCase,
  strict = true,
  version?: EvaluateOptions['version'],
): { options: EvaluateOptions; prolog: string } {
  const parts = (name: string) =>
    testCase.environment ? childrenNamed(testCase.environment, name) : [];
  const [test] = childrenNamed(testCase.element, 'test');
  const declaredBase = parts('static-base-uri').at(0)?.attributes.uri;
  const base = declaredBase ?? urlOf(test.attributes.file ? fileOf(test) : test.file);
  const baseUri = base === '#UNDEFINED' ? undefined : base;
  const namespaces = Object.fromEntries(
    parts('namespace').map(({ attributes }) => [attributes.prefix ?? '', attributes.uri]),
  );
  const resolver = resolverFor(testCase, baseUri, strict);
  const select = ({ attributes }: XmlElement) =>
    evaluate(attributes.select ?? '', { namespaces, baseUri, resolver, version });

  let context: unknown = parts('context-item').map(select).at(0);
  const variables: Record<string, unknown> = {};
  for (const source of parts('source')) {
    const { role, mutable } = source.attributes;
    if (!role) continue;
    const document = documentOf(source, strict);
    if (role !== '.') variables[role.slice(1)] = document;
    // The update suite reads the changed document back as the context item.
    if (role === '.' || mutable) context ??= document;
  }
  for (const parameter of parts('param')) {
    variables[parameter.attributes.name ?? ''] = select(parameter);
  }
  const collation = parts('collation').find(({ attributes }) => attributes.default === 'true');
  const defaultCollation = collation?.attributes.uri;
  return {
    options: { context, variables, namespaces, baseUri, defaultCollation, resolver, version },
    prolog: parts('decimal-format').map(decimalFormatDeclaration).join(''),
  };
}

function decimalFormatDeclaration({ attributes: { name, ...properties } }: XmlElement): string {
  const settings = Object.entries(properties).map(([key, value]) => `${key}="${value}"`);
  const format = name ? `decimal-format ${name}` : 'default decimal-format';
  return `declare ${format} ${settings.join(' ')}; `;
}

function urlOf(file: string): string {
  return pathToFileURL(file).href;
}

function absolute(uri: string, base: string): string {
  return URL.canParse(uri) || !URL.canParse(uri, base) ? uri : new URL(uri, base).href;
}

function documentOf(source: XmlElement, strict: boolean): XmlNode {
  const file = fileOf(source);
  const uri = absolute(source.attributes.uri ?? urlOf(file), urlOf(source.file));
  const parse = () => parseXml(readFileSync(file), { uri, strict });
  if (source.attributes.mutable) return parse();
  const key = `${file} ${uri} ${strict}`;
  const document = documents.get(key) ?? parse();
  documents.set(key, document);
  return document;
}

function resolverFor(
  { environment, element }: TestCase,
  baseUri: string | undefined,
  strict: boolean,
): Resolver {
  const parts = environment?.children ?? [];
  const collections = parts.filter(({ name }) => name === 'collection');
  const hasUri = (part: XmlElement, wanted: string) =>
    [urlOf(part.file), baseUri ?? ''].some(
      (base) => absolute(part.attributes.uri ?? urlOf(fileOf(part)), base) === wanted,
    );
  return {
    resource(uri) {
      const declared = [...parts, ...collections.flatMap(({ children }) => children)].find(
        (part) => part.attributes.file && hasUri(part, uri),
      );
      if (!declared) return suiteFile(uri);
      // A source without a role may be malformed on purpose, so the query has to parse it.
      if (declared.attributes.role) return { content: documentOf(declared, strict) };
      const { encoding, 'media-type': mediaType } = declared.attributes;
      return { content: readFileSync(fileOf(declared)), encoding, mediaType };
    },
    collection(uri) {
      const collection = collections.find((part) =>
        part.attributes.uri ? hasUri(part, uri ?? '') : uri === undefined,
      );
      return collection?.children.flatMap((part) => collectionItems(part, strict));
    },
    module(namespace, locations) {
      const all = childrenNamed(element, 'module').filter(
        (part) => part.attributes.uri === namespace,
      );
      const located = all.filter((part) => locations.includes(part.attributes.location ?? ''));
      return (located.length > 0 ? located : all).map((module) => ({
        source: contentOf(module),
        uri: module.attributes.location ?? urlOf(fileOf(module)),
      }));
    },
  };
}

function collectionItems(part: XmlElement, strict: boolean): unknown[] {
  if (part.name === 'source') return [documentOf(part, strict)];
  if (part.name !== 'query') return [];
  return [...evaluate(part.text, { baseUri: urlOf(part.file), resolver: { resource: suiteFile } })];
}

/** A file of the suites, for the cases that name one by a relative URI. */
export function suiteFile(uri: string): Resource | undefined {
  if (!uri.startsWith(urlOf(sharedPath('suites')))) return undefined;
  const file = fileURLToPath(uri);
  const isFile = statSync(file, { throwIfNoEntry: false })?.isFile();
  return isFile ? { content: readFileSync(file) } : undefined;
}
