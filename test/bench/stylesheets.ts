/** Stylesheets of different kinds for the factbook. Those of version 1.0 also run in xsltproc. */

const sheet = (version: string, method: string, body: string) => ({
  isXslt1: version === '1.0',
  text: `<xsl:stylesheet version="${version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
    xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:f="urn:f" exclude-result-prefixes="xs f">
    <xsl:output method="${method}" indent="no"/>${body}</xsl:stylesheet>`,
});
const root = (content: string) => `<xsl:template match="/">${content}</xsl:template>`;
const IDENTITY = `<xsl:template match="@*|node()">
  <xsl:copy><xsl:apply-templates select="@*|node()"/></xsl:copy></xsl:template>`;

export const STYLESHEETS: Record<string, { isXslt1: boolean; text: string }> = {
  identity: sheet('1.0', 'xml', IDENTITY),
  'many patterns': sheet(
    '1.0',
    'xml',
    `${IDENTITY}
    <xsl:template match="province/city"><town><xsl:apply-templates/></town></xsl:template>
    <xsl:template match="city/name[1]"><title><xsl:value-of select="."/></title></xsl:template>
    <xsl:template match="country//population[. > 500000]"><large n="{.}"/></xsl:template>
    <xsl:template match="border|encompassed|@id"/>
    <xsl:template match="text()[not(normalize-space())]"/>`,
  ),
  'attributes to elements': sheet(
    '1.0',
    'xml',
    `<xsl:template match="*">
    <xsl:element name="{name()}"><xsl:for-each select="@*">
    <xsl:element name="{name()}"><xsl:value-of select="."/></xsl:element></xsl:for-each>
    <xsl:apply-templates/></xsl:element></xsl:template>`,
  ),
  'HTML report': sheet(
    '1.0',
    'html',
    `${root(`<html><head><title>Cities</title></head><body>
    <xsl:apply-templates select="//country"/></body></html>`)}
    <xsl:template match="country"><h2 id="{@id}"><xsl:value-of select="name"/></h2>
    <table><xsl:apply-templates select=".//city"/></table></xsl:template>
    <xsl:template match="city"><tr><xsl:if test="position() mod 2 = 0">
    <xsl:attribute name="class">even</xsl:attribute></xsl:if>
    <td><a href="#{@id}"><xsl:value-of select="name"/></a></td>
    <td><xsl:value-of select="population"/></td></tr></xsl:template>`,
  ),
  'CSV text': sheet(
    '1.0',
    'text',
    root(`<xsl:for-each select="//city">
    <xsl:value-of select="concat(@id, ',', normalize-space(name), ',', population, ',')"/>
    <xsl:value-of select="ancestor::country/@car_code"/><xsl:text>&#10;</xsl:text></xsl:for-each>`),
  ),
  'built-in rules': sheet('1.0', 'text', ''),
  sorting: sheet(
    '1.0',
    'xml',
    root(`<r><xsl:for-each select="//city[population]">
    <xsl:sort select="population" data-type="number" order="descending"/><xsl:sort select="@id"/>
    <c><xsl:value-of select="name"/></c></xsl:for-each></r>`),
  ),
  'joins by key': sheet(
    '1.0',
    'xml',
    `<xsl:key name="id" match="*[@id]" use="@id"/>
    ${root(`<r><xsl:for-each select="//city|//members|//border">
    <c of="{key('id', @country)/name}"/></xsl:for-each></r>`)}`,
  ),
  'joins by predicate': sheet(
    '1.0',
    'xml',
    root(`<r><xsl:for-each select="//border">
    <b><xsl:value-of select="/*/country[@id = current()/@country]/name"/></b></xsl:for-each></r>`),
  ),
  'Muenchian grouping': sheet(
    '1.0',
    'xml',
    `<xsl:key name="k" match="city" use="substring(normalize-space(name[1]), 1, 2)"/>
    ${root(`<r><xsl:for-each select="//city[generate-id() = generate-id(key('k', substring(normalize-space(name[1]), 1, 2))[1])]">
    <g n="{count(key('k', substring(normalize-space(name[1]), 1, 2)))}"/></xsl:for-each></r>`)}`,
  ),
  numbering: sheet(
    '1.0',
    'xml',
    root(`<r><xsl:for-each select="//city"><c>
    <xsl:number count="city" format="I. "/>
    <xsl:value-of select="format-number(sum(population) div 7, '#,##0.00')"/></c></xsl:for-each></r>`),
  ),
  'recursion on strings': sheet(
    '1.0',
    'text',
    `${root(`<xsl:for-each select="//city/name"><xsl:call-template name="reverse">
    <xsl:with-param name="text" select="normalize-space()"/></xsl:call-template></xsl:for-each>`)}
    <xsl:template name="reverse"><xsl:param name="text"/><xsl:if test="$text != ''">
    <xsl:call-template name="reverse"><xsl:with-param name="text" select="substring($text, 2)"/></xsl:call-template>
    <xsl:value-of select="substring($text, 1, 1)"/></xsl:if></xsl:template>`,
  ),
  'result tree fragments': sheet(
    '1.0',
    'xml',
    root(`<r><xsl:for-each select="//city">
    <xsl:variable name="label"><xsl:choose><xsl:when test="population &gt; 100000">big</xsl:when>
    <xsl:otherwise>small</xsl:otherwise></xsl:choose></xsl:variable>
    <xsl:variable name="row"><c size="{$label}"><xsl:copy-of select="name"/></c></xsl:variable>
    <xsl:if test="$label = 'big'"><xsl:copy-of select="$row"/></xsl:if></xsl:for-each></r>`),
  ),
  'for-each-group': sheet(
    '3.0',
    'xml',
    root(`<r><xsl:for-each-group select="//*[@country]" group-by="@country">
    <xsl:sort select="count(current-group())"/><g k="{current-grouping-key()}">
    <xsl:for-each-group select="current-group()" group-adjacent="name()">
    <n><xsl:value-of select="count(current-group())"/></n></xsl:for-each-group></g></xsl:for-each-group></r>`),
  ),
  'analyze-string': sheet(
    '3.0',
    'xml',
    root(`<r><xsl:for-each select="//name">
    <xsl:analyze-string select="." regex="([A-Z])([a-z]+)"><xsl:matching-substring>
    <w first="{regex-group(1)}"><xsl:value-of select="upper-case(regex-group(2))"/></w>
    </xsl:matching-substring></xsl:analyze-string></xsl:for-each></r>`),
  ),
  functions: sheet(
    '3.0',
    'text',
    `<xsl:function name="f:fib" as="xs:integer"><xsl:param name="n" as="xs:integer"/>
    <xsl:sequence select="if ($n lt 2) then $n else f:fib($n - 1) + f:fib($n - 2)"/></xsl:function>
    ${root('<xsl:value-of select="f:fib(21)"/>')}`,
  ),
  'iterate and maps': sheet(
    '3.0',
    'text',
    root(`<xsl:iterate select="//city" xmlns:map="http://www.w3.org/2005/xpath-functions/map">
    <xsl:param name="sums" select="map {}"/><xsl:on-completion select="sort(map:keys($sums)) ! $sums(.)"/>
    <xsl:next-iteration><xsl:with-param name="sums"
    select="map:put($sums, string(@country), sum(($sums(string(@country)), count(*))))"/></xsl:next-iteration></xsl:iterate>`),
  ),
  'modes and tunnels': sheet(
    '3.0',
    'xml',
    `<xsl:mode on-no-match="shallow-copy"/>
    <xsl:template match="country"><xsl:next-match><xsl:with-param name="code" select="@id" tunnel="yes"/></xsl:next-match></xsl:template>
    <xsl:template match="name" expand-text="yes"><xsl:param name="code" tunnel="yes"/><name in="{$code}">{.}</name></xsl:template>`,
  ),
};
