export const SOURCE = `<shop xmlns:x="urn:x"><!--stock--><?note hi?>
  <fruit id="f1" kg="2.5" x:grade="A">fig &amp; <b>date</b></fruit>
  <fruit id="f2" kg="10">Plum</fruit>
  <fruit id="f3" kg="0.1">apple</fruit><fruit id="f4" kg="0">Apple</fruit>
</shop>`;

const sheet = (body: string, attributes = '') =>
  `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" ${attributes}>${body}</xsl:stylesheet>`;
const root = (content: string) => `<xsl:template match="/">${content}</xsl:template>`;
const values = (...expressions: string[]) =>
  root(`<p>${expressions.map((each) => `<xsl:value-of select="${each}"/>`).join('|')}</p>`);

export const ROUTES = {
  '/base.xsl': sheet(
    '<xsl:template match="fruit"><i><xsl:value-of select="@id"/></i></xsl:template>',
  ),
  '/part.xsl': sheet('<xsl:template name="sign"><u>signed</u></xsl:template>'),
  '/prices.xml': '<prices><price for="f2">3 €</price></prices>',
};

export const CASES: Record<string, string> = {
  identity: sheet(
    '<xsl:output method="xml"/><xsl:template match="@*|node()"><xsl:copy><xsl:apply-templates select="@*|node()"/></xsl:copy></xsl:template>',
  ),
  'a whole page': sheet(
    `<xsl:output method="html"/>${root(`<html><head><title>Shop</title><style>p > b {}</style></head><body><h1>Fruit</h1>
    <table><xsl:for-each select="//fruit"><tr><td><xsl:value-of select="."/></td><td><input type="checkbox" checked="checked"/></td></tr></xsl:for-each></table>
    <p>a<br/>b</p><section><div>c</div><div><span>d</span><span>e</span></div></section></body></html>`)}`,
  ),
  'HTML without indentation': sheet(
    `<xsl:output method="html" indent="no"/>${root('<ul><xsl:for-each select="//fruit"><li class="{@id}"><xsl:copy-of select="node()"/></li></xsl:for-each></ul>')}`,
  ),
  'no xsl:output': sheet(root('<div><p>one</p><p>two</p></div>')),
  'indented XML': sheet(
    `<xsl:output method="xml" indent="yes"/>${root('<a><b><c>t</c></b><b/></a>')}`,
  ),
  XHTML: sheet(
    `<xsl:output method="xml"/>${root('<div xmlns="http://www.w3.org/1999/xhtml"><svg xmlns="http://www.w3.org/2000/svg"><circle r="1"/></svg></div>')}`,
  ),
  text: sheet(
    `<xsl:output method="text"/>${root('<xsl:for-each select="//fruit"><xsl:value-of select="."/> &lt; </xsl:for-each>')}`,
  ),
  'disabled escaping': sheet(
    `<xsl:output method="html"/>${root('<div><xsl:value-of disable-output-escaping="yes" select="\'&lt;em>x&lt;/em>&amp;nbsp;\'"/></div>')}`,
  ),
  numbers: sheet(
    values(
      '1000000 * 3',
      '0.1 + 0.2',
      '1 div 3',
      '1 div 0',
      '-1 div 0',
      "number('x')",
      'sum(//@kg)',
      'sum(//fruit)',
      'round(2.5)',
      "format-number(1234.5, '#,##0.00')",
      '1 div 3000000',
      "'2' &lt; '10'",
    ),
  ),
  parameters: sheet(
    `<xsl:param name="given"/><xsl:param name="other" select="'default'"/>${values('$given + 1', '$other')}`,
  ),
  sorting: sheet(
    root(`<p><xsl:for-each select="//fruit"><xsl:sort select="."/><xsl:number value="position()" format="i. "/><xsl:value-of select="."/></xsl:for-each>
    <xsl:for-each select="//fruit"><xsl:sort select="@kg" data-type="number" order="descending"/><xsl:value-of select="@id"/></xsl:for-each></p>`),
  ),
  keys: sheet(
    `<xsl:key name="k" match="fruit" use="@kg > 1"/>${values("count(key('k', 'true'))", "key('k', false())/@id")}`,
  ),
  'import and include':
    sheet(`<xsl:import href="/base.xsl"/><xsl:include href="part.xsl"/><xsl:template match="fruit"><b><xsl:apply-imports/></b></xsl:template>
    ${root('<p><xsl:apply-templates select="//fruit"/><xsl:call-template name="sign"/></p>')}`),
  'node-set()': sheet(
    `<xsl:variable name="v"><n>1</n><n>2</n></xsl:variable>${values('sum(exsl:node-set($v)/n)')}`,
    'xmlns:exsl="http://exslt.org/common" exclude-result-prefixes="exsl"',
  ),
  'a static error': sheet(values('1 +')),
  'a terminating message': sheet(root('<xsl:message terminate="yes">stop</xsl:message>')),
};

/** Chromium's own reads no document for a stylesheet that came from `DOMParser`. */
export const READER = sheet(`<xsl:param name="address"/>${values('document($address)//price')}`);
