import { evaluate, XyliteError, type EvaluateOptions, type Result } from '../../../src/engine.js';
import { contentOf } from './catalog.js';
import { canonicalXml, type XmlElement } from './xml-tree.js';

export type Outcome = Result | XyliteError;

const AS_XML = { method: 'xml', 'omit-xml-declaration': 'yes', indent: 'no' };

const SAME_MEMBERS = `count($result) = count($expected) and (
  every $item in $expected satisfies
  count($result[deep-equal(., $item)]) = count($expected[deep-equal(., $item)]))`;

/** Whether the outcome satisfies an assertion. An error needs exactly the expected code. */
export function satisfies(
  outcome: Outcome,
  assertion: XmlElement,
  options: EvaluateOptions,
): boolean {
  const holds = (child: XmlElement) => satisfies(outcome, child, options);
  if (assertion.name === 'all-of') return assertion.children.every(holds);
  if (assertion.name === 'any-of') return assertion.children.some(holds);
  if (assertion.name === 'not')
    return !(outcome instanceof XyliteError) && !holds(assertion.children[0]);
  if (outcome instanceof XyliteError) return hasCode(outcome, assertion.attributes.code);
  try {
    return resultSatisfies(outcome, assertion, options);
  } catch (error) {
    if (!(error instanceof XyliteError)) throw error;
    return hasCode(error, assertion.attributes.code);
  }
}

function hasCode({ code }: XyliteError, expected: string | undefined): boolean {
  if (expected === undefined || code.startsWith('xylite:')) return false;
  // The code of an error in another namespace shows a prefix, where the suite has the URI.
  const localName = (name: string) => name.replace(/^.*[:}]/, '');
  if (expected.startsWith('Q{')) return localName(code) === localName(expected);
  return expected === '*' || code === expected;
}

function resultSatisfies(result: Result, assertion: XmlElement, options: EvaluateOptions): boolean {
  const { namespaces, baseUri, defaultCollation, version } = options;
  const context = result.length === 1 ? result : undefined;
  const ask = (query: string, variables = {}) =>
    evaluate(query, {
      namespaces,
      baseUri,
      defaultCollation,
      version,
      context,
      variables: { result, ...variables },
    });
  const isTrue = (query: string, variables = {}) => ask(query, variables).toJS()[0] === true;
  const text = contentOf(assertion);
  // Assertions are XPath, in which an ampersand needs no escape. Nor does it in a template.
  const expression = text.replace(/`[^`]*`|"[^"]*"|'[^']*'/g, (string) =>
    string.startsWith('`') ? string : string.replaceAll('&', '&amp;'),
  );
  switch (assertion.name) {
    case 'assert':
      return isTrue(`boolean((${expression}))`);
    case 'assert-true':
      return result.length === 1 && result.toJS()[0] === true;
    case 'assert-false':
      return result.length === 1 && result.toJS()[0] === false;
    case 'assert-empty':
      return result.length === 0;
    case 'assert-count':
      return result.length === Number(text);
    case 'assert-type':
      return isTrue(`$result instance of ${text}`);
    case 'assert-eq':
      return isTrue('$result eq $expected or ($result ne $result and $expected ne $expected)', {
        expected: ask(expression),
      });
    case 'assert-deep-eq':
      return isTrue('deep-equal($result, $expected)', { expected: ask(expression) });
    case 'assert-permutation':
      return isTrue(SAME_MEMBERS, { expected: ask(expression) });
    case 'assert-string-value': {
      const actual = ask('$result ! string()').toJS() as string[];
      const normalize = assertion.attributes['normalize-space'] ? normalizeSpace : String;
      return normalize(actual.join(' ')) === normalize(text);
    }
    case 'assert-xml':
      // Passing it through another query leaves the output declarations behind.
      return isSameXml(ask('$result').serialize(AS_XML), text, assertion);
    case 'serialization-matches':
      // The default of this parameter is the implementation's choice, and cases assume either.
      return [undefined, 'no'].some((omit) =>
        isTrue('matches($text, $pattern, $flags)', {
          text: result.serialize({ method: 'xml', 'omit-xml-declaration': omit }),
          pattern: text,
          flags: assertion.attributes.flags ?? '',
        }),
      );
    case 'assert-serialization-error':
      result.serialize({ method: 'xml' });
      return false;
    case 'error':
      if (assertion.attributes.code?.startsWith('SE')) result.serialize({ method: 'xml' });
      return false;
    default:
      throw new Error(`The assertion ${assertion.name} is unknown.`);
  }
}

function normalizeSpace(text: string): string {
  return text.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, '');
}

function isSameXml(actual: string, expected: string, assertion: XmlElement): boolean {
  const options = { ignorePrefixes: assertion.attributes['ignore-prefixes'] === 'true' };
  const canonical = canonicalXml(actual, options);
  // Whitespace around the expected markup is often only the catalog's layout.
  return [expected, expected.trim()].some((xml) => canonicalXml(xml, options) === canonical);
}

export function describeAssertion(assertion: XmlElement): string {
  const { name, attributes, children, text } = assertion;
  if (children.length > 0) return `${name}(${children.map(describeAssertion).join(' | ')})`;
  return `${name} ${attributes.code ?? attributes.file ?? text}`.trim();
}

export function describeOutcome(outcome: Outcome): string {
  if (outcome instanceof XyliteError) return `error ${outcome.code}: ${outcome.message}`;
  try {
    return outcome.serialize({ method: 'adaptive', 'item-separator': ', ' });
  } catch (error) {
    return `a result that cannot be shown: ${String(error)}`;
  }
}
