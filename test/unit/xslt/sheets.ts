const NAMESPACES =
  `xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema"
  xmlns:exsl="http://exslt.org/common" xmlns:str="http://exslt.org/strings" xmlns:math="http://exslt.org/math"
  xmlns:set="http://exslt.org/sets" xmlns:date="http://exslt.org/dates-and-times" xmlns:f="urn:f"
  xmlns:dyn="http://exslt.org/dynamic" xmlns:func="http://exslt.org/functions"`.replace(
    /\s+/g,
    ' ',
  );

/** All on the first line but the body, so that a body's lines count from 2. */
export const sheet = (body: string, version = '3.0') =>
  `<xsl:stylesheet version="${version}" ${NAMESPACES} extension-element-prefixes="func" exclude-result-prefixes="xs exsl str math set date f dyn">\n${body}</xsl:stylesheet>`;

export const TEXT = '<xsl:output method="text"/>';
export const root = (content: string) => `<xsl:template match="/">${content}</xsl:template>`;
