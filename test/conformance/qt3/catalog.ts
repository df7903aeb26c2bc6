import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { sharedPath } from '../../support/shared.js';
import { childrenNamed, readXmlTree, type XmlElement } from './xml-tree.js';

export interface TestCase {
  name: string;
  element: XmlElement;
  /** Several run in order on the same documents, and the result is that of the last. */
  queries: string[];
  environment: XmlElement | undefined;
  assertion: XmlElement;
}

export interface TestSet {
  name: string;
  read(): TestCase[];
}

/** The test sets of QT3, or of another suite with a catalog of its kind. */
export function qt3TestSets(suite = 'qt3'): TestSet[] {
  const catalog = readXmlTree(sharedPath(`suites/${suite}/catalog.xml`));
  const entries = childrenNamed(catalog, 'test-set').filter((entry) => existsSync(fileOf(entry)));
  return entries.map((entry) => ({
    name: entry.attributes.name ?? '',
    read: () => readTestSet(fileOf(entry), childrenNamed(catalog, 'environment')),
  }));
}

/**
 * The cases of a file in QT3's format. Dependencies are not read, since the suites hold only the
 * cases that apply.
 */
export function readTestSet(file: string, sharedEnvironments: XmlElement[] = []): TestCase[] {
  const set = readXmlTree(file);
  const named = [...childrenNamed(set, 'environment'), ...sharedEnvironments];
  return childrenNamed(set, 'test-case').map((element) => {
    const own = childrenNamed(element, 'environment').at(0);
    const reference = own?.attributes.ref;
    return {
      name: element.attributes.name ?? '',
      element,
      queries: childrenNamed(element, 'test').map(contentOf),
      environment: reference ? named.find(({ attributes }) => attributes.name === reference) : own,
      assertion: childrenNamed(element, 'result')[0].children[0],
    };
  });
}

export function fileOf(element: XmlElement): string {
  return resolve(dirname(element.file), element.attributes.file ?? '');
}

/** The element's text, or that of the file that it names. */
export function contentOf(element: XmlElement): string {
  return element.attributes.file ? readFileSync(fileOf(element), 'utf8') : element.text;
}
