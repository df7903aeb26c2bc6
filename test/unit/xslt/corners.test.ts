/** Rules of the specification that our part of the W3C's suite does not reach. */
import { describe, expect, test } from 'vitest';
import type { XyliteError } from '../../../src/engine.js';
import { compileStylesheet } from '../../../src/xslt.js';
import { root, sheet } from './sheets.js';

const SOURCE = '<r xmlns:n="urn:n"><a><b/></a><c/></r>';
const IGNORING_CASE = 'http://www.w3.org/2013/collation/UCA?strength=1';

const libraryOf = (body: string, version = '1') =>
  `<xsl:package name="urn:p" package-version="${version}" version="3.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">${body}</xsl:package>`;
const RESOURCES: Record<string, string | undefined> = {
  'http://x/d.xml': '<d/>',
  'urn:p': libraryOf(
    '<xsl:variable name="hidden"/><xsl:template name="xsl:initial-template" visibility="public">two</xsl:template>',
    '2.1',
  ),
};

/** The result, or the code of the error. */
function outcomeOf(body: string, version?: string): string {
  const resource = (uri: string) => (RESOURCES[uri] ? { content: RESOURCES[uri] } : undefined);
  try {
    return compileStylesheet(sheet(body, version), {
      baseUri: 'http://x/s.xsl',
      resolver: { resource },
    })
      .transform(SOURCE)
      .serialize({ 'omit-xml-declaration': 'yes', indent: 'no' });
  } catch (error) {
    return (error as XyliteError).code;
  }
}

const valueOf = (select: string) => root(`<xsl:value-of select="${select}"/>`);

describe("XPath 1.0's compatibility does not reach", () => {
  test.each([
    ['a text value template', '<a xsl:expand-text="yes">{1, 2}</a>', '<a>1 2</a>'],
    ['use-when', `<a xsl:use-when="'1' + 1"/>`, 'XPTY0004'],
    ['a shadow attribute', `<xsl:value-of _select="{1, '+', 2}"/>`, '3'],
    ['xsl:evaluate', `<xsl:evaluate xpath="'string-length(12)'"/>`, 'XPTY0004'],
  ])('%s', (_name, content, expected) => {
    expect(outcomeOf(root(content), '1.0')).toBe(expected);
  });
});

describe('an error', () => {
  test.each([
    ['XTSE0010', '<xsl:variable name="v" static="yes"/>'],
    ['XTSE0010', '<xsl:template name="t" match="a" visibility="abstract"/>'],
    ['XTSE0020', '<xsl:template match="a"><xsl:context-item use="optional"/></xsl:template>'],
    ['XTSE0020', '<xsl:function name="f:f" streamability="x"><xsl:param name="a"/></xsl:function>'],
    ['XTSE0020', '<xsl:attribute-set name="s" visibility="final"/><xsl:attribute-set name="s"/>'],
    ['XTSE0020', root('<xsl:for-each select="()"><xsl:sort data-type="x"/></xsl:for-each>')],
    [
      'XTSE0020',
      root('<xsl:evaluate xpath="."><xsl:with-param name="p" tunnel="yes"/></xsl:evaluate>'),
    ],
    ['XTSE0340', '<xsl:variable name="v" select="/"/><xsl:template match="root($v)"/>'],
    [
      'XTSE0730',
      '<xsl:attribute-set name="s" streamable="yes" use-attribute-sets="t"/><xsl:attribute-set name="t"/>',
    ],
    [
      'XTSE3040',
      '<xsl:use-package name="urn:p"><xsl:accept component="variable" names="hidden" visibility="private"/></xsl:use-package>',
    ],
    ['XTDE1500', root(`<xsl:copy-of select="doc('d.xml')"/><xsl:result-document href="d.xml"/>`)],
  ])('%s: %s', (code, body) => {
    expect(outcomeOf(body)).toBe(code);
  });

  test('of the serializer in a result document can be caught', () => {
    const failing = '<xsl:result-document href="a" encoding="none"><a/></xsl:result-document>';
    expect(outcomeOf(root(`<xsl:try>${failing}<xsl:catch>caught</xsl:catch></xsl:try>`))).toBe(
      'caught',
    );
  });
});

describe('the context', () => {
  test('of a static expression has the code point collation', () => {
    const content = `<a xsl:default-collation="${IGNORING_CASE}"><b xsl:use-when="'a' = 'A'"/></a>`;
    expect(outcomeOf(root(content))).toBe('<a/>');
  });

  test('of an attribute set has no tunnel parameters', () => {
    const body = `${root('<xsl:apply-templates><xsl:with-param name="p" select="1" tunnel="yes"/></xsl:apply-templates>')}
      <xsl:template match="r"><o xsl:use-attribute-sets="s"/></xsl:template>
      <xsl:attribute-set name="s"><xsl:attribute name="a"><xsl:call-template name="t"/></xsl:attribute></xsl:attribute-set>
      <xsl:template name="t"><xsl:param name="p" tunnel="yes" select="0"/><xsl:sequence select="$p"/></xsl:template>`;
    expect(outcomeOf(body)).toBe('<o a="0"/>');
  });

  test('of a sort key has the unnamed mode', () => {
    const body = `${root('<xsl:apply-templates mode="m"/>')}
      <xsl:template match="r" mode="m"><xsl:perform-sort select="1, 2">
        <xsl:sort data-type="number"><xsl:apply-templates select="." mode="#current"/></xsl:sort>
      </xsl:perform-sort></xsl:template>
      <xsl:template match=".[. instance of xs:integer]"><xsl:sequence select="-."/></xsl:template>`;
    expect(outcomeOf(body)).toBe('2 1');
  });
});

test.each([
  ['ancestor-or-self::node()[1]', 'n'],
  ['ancestor-or-self::node()[2]', 'a'],
  ['following::*[1]', 'b'],
])('from a namespace node, %s counts along the whole axis', (step, name) => {
  expect(outcomeOf(valueOf(`//a/namespace::n/${step}/name()`))).toBe(name);
});

test('from a namespace node of unknown type, / is the root of its element', () => {
  const rule = '<xsl:template match="." mode="m"><xsl:value-of select="name(/*)"/></xsl:template>';
  expect(outcomeOf(root('<xsl:apply-templates select="r/namespace::n" mode="m"/>') + rule)).toBe(
    'r',
  );
});

test('shallow-copy keeps an array whole', () => {
  const content = `<xsl:variable name="v" as="item()"><xsl:apply-templates select="[1, 2]" mode="m"/></xsl:variable>
    <xsl:value-of select="$v(2)"/>`;
  expect(outcomeOf(`<xsl:mode name="m" on-no-match="shallow-copy"/>${root(content)}`)).toBe('2');
});

test('in a later version, any element of XSLT may be an instruction with a fallback', () => {
  expect(outcomeOf(root('<xsl:when><xsl:fallback>f</xsl:fallback></xsl:when>'), '4.0')).toBe('f');
});

test('xsl:number takes a long separator, and formats NaN in its place', () => {
  expect(
    outcomeOf(root('<xsl:number value="1234" grouping-separator="--" grouping-size="3"/>')),
  ).toBe('1--234');
  expect(outcomeOf(root(`<xsl:number value="'x'" format="(1)"/>`), '1.0')).toBe('(NaN)');
});

test("the value of a form's input is not escaped as a URI", () => {
  expect(outcomeOf(`<xsl:output method="html"/>${root('<input value="père"/>')}`)).toBe(
    '<input value="père">',
  );
});

test('only the implicit result of XSLT 1.0 takes XHTML for plain XML', () => {
  const page = '<html xmlns="http://www.w3.org/1999/xhtml"><p/></html>';
  expect(outcomeOf(root(page), '1.0')).toContain('<p/>');
  expect(outcomeOf(root(`<xsl:result-document>${page}</xsl:result-document>`), '1.0')).toContain(
    '<p></p>',
  );
});

test.each([
  ['2.*', 'two'],
  ['1.*', 'FOXT0002'],
])('fn:transform checks a package against the range %s', (range, expected) => {
  const options = `map { 'package-name': 'urn:p', 'package-version': '${range}' }`;
  expect(outcomeOf(valueOf(`transform(${options})?output`))).toBe(expected);
});
