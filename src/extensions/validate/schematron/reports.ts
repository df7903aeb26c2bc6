/** What a run of a schema has found, as problems or as SVRL. */
import {
  collapseWhitespace,
  documentUriOf,
  element,
  stringValueOf,
  toArray,
  XNode,
  type Content,
  type Outline,
  type Sequence,
} from '../../../interface/index.js';
import { NodePaths } from '../base/node-places.js';
import type { Problem } from '../base/problem.js';
import type { Finding, PatternOutcome } from './compiled-schema.js';
import type * as Model from './model.js';

const SVRL = 'http://purl.oclc.org/dsdl/svrl';
const HARMLESS = /^(warn(ing)?|info(rmation(al)?)?|caution|hint|trace|debug)$/i;

type Text = (string | XNode)[];

interface Texts {
  readonly message: Text;
  readonly diagnostics: readonly Text[];
  readonly properties: readonly Text[];
}

function textsOf({ assertion, values }: Finding): Texts {
  let next = 0;
  const fill = ({ message }: Model.Note): Text =>
    message.flatMap((part) => (typeof part === 'string' ? part : partText(part, values[next++])));
  return {
    message: fill(assertion),
    diagnostics: assertion.diagnostics.map(fill),
    properties: assertion.properties.map(fill),
  };
}

function partText({ kind }: Model.ComputedPart, value: Sequence): Text {
  const items = toArray(value);
  return (kind === 'name' ? items.slice(0, 1) : items).map((item) => {
    if (!(item instanceof XNode)) return stringValueOf(item);
    return kind === 'name' ? item.name.lexical : item;
  });
}

const plain = (text: Text): string => collapseWhitespace(text.map(stringValueOf).join(''));

/** Their nodes are those of the document that the schema ran on. */
export function problemsOf(outcomes: readonly PatternOutcome[]): (Problem & { node: XNode })[] {
  const firings = outcomes.flatMap((outcome) => outcome.firings);
  return firings.flatMap(({ rule, findings }) =>
    findings.map((finding) => {
      const { kind, test, labels } = finding.assertion;
      const { id, role = rule.labels.role, flag = rule.labels.flag, severity } = labels;
      const { message, diagnostics } = textsOf(finding);
      const ratings = severity === undefined ? [role, flag] : [severity];
      const fallback =
        kind === 'assert' ? `The assertion ${test.text} fails.` : `${test.text} is reported.`;
      return {
        level: ratings.some((each) => HARMLESS.test(each ?? '')) ? 'warning' : 'error',
        message: plain(message) || fallback,
        node: finding.subject,
        ...{ id, test: test.text, role, flag },
        diagnostics: diagnostics.length > 0 ? diagnostics.map(plain) : undefined,
      };
    }),
  );
}

export function svrlOf(schema: Model.Schema, outcomes: readonly PatternOutcome[]): XNode {
  const paths = new NodePaths();
  const prefixes = Array.from(schema.namespaces, ([prefix, uri]) =>
    element('svrl:ns-prefix-in-attribute-values', { prefix, uri }),
  );
  const patterns = outcomes.map(({ pattern, document, firings }): Content => [
    element('svrl:active-pattern', { ...pattern.labels, documents: documentUriOf(document) }),
    firings.map(({ rule: { labels, context }, findings }) => [
      element('svrl:fired-rule', { context: context.text, ...labels }),
      findings.map((finding) => findingElement(finding, paths)),
    ]),
  ]);
  return element('svrl:schematron-output', schema.labels, prefixes, patterns).toNode(SVRL);
}

function findingElement(finding: Finding, paths: NodePaths): Outline {
  const { kind, test, labels, diagnostics, properties } = finding.assertion;
  const texts = textsOf(finding);
  const text = (content: Text): Outline => element('svrl:text', {}, content);
  return element(
    kind === 'assert' ? 'svrl:failed-assert' : 'svrl:successful-report',
    { test: test.text, ...labels, location: paths.of(finding.subject) },
    diagnostics.map(({ labels: { id } }, index) =>
      element('svrl:diagnostic-reference', { diagnostic: id }, text(texts.diagnostics[index])),
    ),
    properties.map(({ labels: { id, role, scheme } }, index) =>
      element(
        'svrl:property-reference',
        { property: id, role, scheme },
        text(texts.properties[index]),
      ),
    ),
    text(texts.message),
  );
}
