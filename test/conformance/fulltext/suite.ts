/** Reads and runs the W3C's Full Text test suite. */
import { existsSync, readFileSync } from 'node:fs';
import { evaluate, parseXml, XyliteError, type Result, type XmlNode } from '../../../src/engine.js';
import { sharedPath } from '../../support/shared.js';
import type { Failure } from '../qt3/run-case.js';
import { canonicalXml, childrenNamed, readXmlTree, type XmlElement } from '../qt3/xml-tree.js';

/** By these a product says that it lacks an optional feature, which is no pass. */
const NOT_SUPPORTED = /^FTST00(?:0[1-7]|1[0-5])$/;
/** These say the same where a result would also be right. */
const MAY_MEAN_NOT_SUPPORTED = ['FTST0008', 'FTST0009', 'FTDY0016', 'FOCH0002'];

const suiteFile = (...path: string[]) => sharedPath('suites/fulltext', ...path);
const descendants = (element: XmlElement): XmlElement[] =>
  element.children.flatMap((child) => [child, ...descendants(child)]);

export class FullTextSuite {
  readonly #elements = descendants(readXmlTree(suiteFile('XQFTTSCatalog.xml')));
  readonly #byId = new Map(this.#elements.map((each) => [each.attributes.ID, each.attributes]));
  readonly #documents = new Map<string, XmlNode>();
  readonly cases = this.#elements.filter(({ name }) => name === 'test-case');

  /** Gives nothing if the case passes. */
  run(testCase: XmlElement, optimize: boolean): Failure | undefined {
    const { name = '', FilePath: folder = '' } = testCase.attributes;
    const queryFile = `${childrenNamed(testCase, 'query')[0].attributes.name}.xq`;
    const query = readFileSync(suiteFile('Queries/XQuery', folder, queryFile), 'utf8');
    const results = childrenNamed(testCase, 'output-file').map(({ text }) =>
      readFileSync(suiteFile('ExpectedTestResults', folder, text), 'utf8'),
    );
    const codes = childrenNamed(testCase, 'expected-error')
      .map(({ text }) => text)
      .filter((code) => !NOT_SUPPORTED.test(code))
      .filter((code) => results.length === 0 || !MAY_MEAN_NOT_SUPPORTED.includes(code));
    let actual: string;
    try {
      actual = this.#evaluate(query, testCase, optimize).serialize({ method: 'xml' });
      if (results.some((result) => isSame(result, actual))) return undefined;
    } catch (error) {
      if (!(error instanceof XyliteError)) throw error;
      if (codes.includes(error.code) || codes.includes('*')) return undefined;
      actual = `error ${error.code}: ${error.message}`;
    }
    return { name, query, expected: [...results, ...codes].join(' | '), actual };
  }

  #evaluate(query: string, testCase: XmlElement, optimize: boolean): Result {
    const inputs = childrenNamed(testCase, 'input-file');
    const variables = Object.fromEntries(
      inputs.map(({ attributes, text }) => [attributes.variable ?? '', this.#document(text)]),
    );
    const context = childrenNamed(testCase, 'contextItem').map(({ text }) => this.#document(text));
    const lists = childrenNamed(testCase, 'aux-URI').map(({ text }) => this.#byId.get(text));
    const resource = (uri: string) => {
      // A case that asks for the default list and names just one means that one.
      const named = uri === '##default' && lists.length === 1 ? lists[0] : undefined;
      const declared =
        named ?? [...lists, ...this.#byId.values()].find((each) => each?.uri === uri);
      const file = declared && suiteFile(declared.FileName ?? '');
      return file && existsSync(file) ? { content: readFileSync(file) } : undefined;
    };
    return evaluate(query, { context, variables, optimize, strict: true, resolver: { resource } });
  }

  #document(id: string): XmlNode {
    const document =
      this.#documents.get(id) ??
      parseXml(readFileSync(suiteFile(this.#byId.get(id)?.FileName ?? '')));
    this.#documents.set(id, document);
    return document;
  }
}

/** The expected results are laid out freely, so whitespace does not count. */
function isSame(expected: string, actual: string): boolean {
  const squeezed = (text: string) => text.replace(/\s+/g, '');
  if (squeezed(expected) === squeezed(actual)) return true;
  try {
    return squeezed(canonicalXml(expected)) === squeezed(canonicalXml(actual));
  } catch {
    // Some expected results are not well-formed.
    return false;
  }
}
