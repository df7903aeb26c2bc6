import { readFileSync } from 'node:fs';
import { evaluate, XyliteError, type Result } from '../../../src/engine.js';
import { compileStylesheet, type DocumentResult } from '../../../src/xslt.js';
import { canonicalXml, type XmlElement } from '../qt3/xml-tree.js';
import {
  baseOutputUriOf,
  declaredIn,
  pathOf,
  runCase,
  type Ran,
  type XsltCase,
} from './catalog.js';

interface Subject extends Partial<Ran> {
  testCase: XsltCase;
  value?: Result | DocumentResult;
  error?: unknown;
  namespaces: Record<string, string>;
}

const query = (text: string, variables: Record<string, unknown>) =>
  evaluate(text, { variables }).toJS()[0];
const markupOf = (value: Result) =>
  query(`serialize($value, map { 'method': 'xml' })`, { value }) as string;

function expectedText(assertion: XmlElement): string {
  if (!assertion.attributes.file) return assertion.text;
  const bytes = readFileSync(pathOf(assertion));
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(bytes.toString('latin1'))?.[1];
  return new TextDecoder(assertion.attributes.encoding ?? declared ?? 'utf-8')
    .decode(bytes)
    .replaceAll('\r\n', '\n');
}

function isSameXml(actual: string, expected: string, ignorePrefixes = false): boolean {
  const canonical = (xml: string) =>
    canonicalXml(xml.trim().replace(/<!DOCTYPE[^>]*>\s*/, ''), { ignorePrefixes });
  return canonical(actual) === canonical(expected);
}

/** XQuery has no namespace axis. */
function isTrueInXslt(test: string, value: Result, namespaces: Record<string, string>): boolean {
  const all = { ...namespaces, xsl: 'http://www.w3.org/1999/XSL/Transform' };
  const declarations = Object.entries(all).map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`);
  const escaped = test.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
  const sheet = `<r xsl:version="3.0" ${declarations.join(' ')}><xsl:if test="${escaped}">yes</xsl:if></r>`;
  return compileStylesheet(sheet).transform(value).serialize({ method: 'text' }) === 'yes';
}

function hasCode(error: unknown, code: string): boolean {
  const local = (name: string) => name.replace(/^Q\{.*\}|^.*:/, '');
  return (
    error instanceof XyliteError &&
    !error.code.startsWith('xylite:') &&
    (code === '*' || local(error.code) === local(code))
  );
}

function holds(assertion: XmlElement, outer: Subject): boolean {
  const subject = { ...outer, namespaces: { ...outer.namespaces, ...declaredIn(assertion) } };
  const { name, attributes, children, text } = assertion;
  const { value, error, result, namespaces } = subject;
  const passes = (child: XmlElement, changes: Partial<Subject> = {}) => {
    try {
      return holds(child, { ...subject, ...changes });
    } catch (thrown) {
      // The serializer may be the one to raise the expected error.
      return child.name.endsWith('error') && hasCode(thrown, child.attributes.code!);
    }
  };
  if (name === 'result' || name === 'all-of') return children.every((child) => passes(child));
  if (name === 'any-of') return children.some((child) => passes(child));
  if (!value) return name.endsWith('error') && hasCode(error, attributes.code!);

  const isTrue = (expression: string) => {
    const context = value.length === 1 ? value : undefined;
    if (expression.includes('namespace::')) return isTrueInXslt(expression, value, namespaces);
    const plain = expression.replaceAll('&', '&amp;');
    return (
      evaluate(`boolean((${plain}))`, {
        context,
        namespaces,
        variables: { result: value },
      }).toJS()[0] === true
    );
  };
  switch (name) {
    case 'not':
      return !holds(children[0], subject);
    case 'error':
    case 'assert-serialization-error':
      value.serialize();
      return false;
    case 'assert':
      return isTrue(text);
    case 'assert-eq':
      return isTrue(`$result = (${text})`);
    case 'assert-type':
      return isTrue(`$result instance of ${text}`);
    case 'assert-count':
      return value.length === Number(text);
    case 'assert-empty':
      return isTrue('empty($result)');
    case 'assert-string-value': {
      const tidy = (each: string) =>
        attributes['normalize-space'] === 'false' ? each : each.replace(/[ \t\r\n]+/g, ' ').trim();
      return tidy(query(`string-join($value ! string(), ' ')`, { value }) as string) === tidy(text);
    }
    case 'assert-xml':
      return isSameXml(
        markupOf(value),
        expectedText(assertion),
        attributes['ignore-prefixes'] === 'true',
      );
    case 'serialization-matches':
      return (
        query('matches($text, $pattern, $flags)', {
          text: value.serialize(),
          pattern: text,
          flags: attributes.flags ?? '',
        }) === true
      );
    case 'assert-serialization': {
      const [actual, expected] = [
        value.serialize({ method: attributes.method }),
        expectedText(assertion),
      ];
      const tidy = (each: string) =>
        each
          .replace(/^<\?xml[^>]*>/, '')
          .replaceAll('\r\n', '\n')
          .trim();
      return (
        tidy(actual) === tidy(expected) ||
        (attributes.method !== 'text' && isSameXml(actual, expected))
      );
    }
    case 'assert-warning':
      return subject.warnings!.length > 0;
    case 'assert-message':
      return result!.messages.some((message) => {
        const parsed = evaluate(
          'try { parse-xml-fragment($message) } catch * { document { $message } }',
          { variables: { message } },
        );
        return passes(children[0], { value: parsed });
      });
    case 'assert-result-document': {
      const document = result!.documents.get(
        new URL(attributes.uri!, baseOutputUriOf(subject.testCase)).href,
      );
      return document !== undefined && passes(children[0], { value: document });
    }
    default:
      throw new Error(`The assertion ${name} is not known.`);
  }
}

/** What the case gave, if that is not what it expects. */
export function failureOf(testCase: XsltCase): string | undefined {
  const subject: Subject = { testCase, namespaces: testCase.namespaces };
  try {
    const ran = runCase(testCase);
    Object.assign(subject, ran, { value: ran.result });
  } catch (error) {
    subject.error = error;
  }
  if (holds(testCase.result, subject)) return undefined;
  try {
    if (subject.value) return subject.value.serialize();
    throw subject.error;
  } catch (error) {
    const { code, line, message } = error as XyliteError;
    return `${code} at line ${line}: ${message}`;
  }
}
