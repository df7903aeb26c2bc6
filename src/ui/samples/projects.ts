/** The examples that have several tabs, or another language than XQuery. */
import type { Example, ExampleFile } from './example.js';

const WALK: ExampleFile = {
  name: 'walk.xml',
  language: 'xml',
  text: `<walk title="Three trees by the river">
  <stop minutes="5" tree="White willow">Look for the
    <em>silver</em> underside of its leaves.</stop>
  <stop minutes="20" tree="Alder">Its roots hold
    the bank together.</stop>
  <stop minutes="35" tree="Black poplar">The last
    one before the <em>old mill</em>.</stop>
</walk>
`,
};

const WALK_SCHEMA: ExampleFile = {
  name: 'walk.xsd',
  language: 'xml',
  text: `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="walk">
    <xs:complexType>
      <xs:sequence>
        <xs:element ref="stop" maxOccurs="unbounded"/>
      </xs:sequence>
      <xs:attribute name="title" use="required"/>
    </xs:complexType>
  </xs:element>
  <xs:element name="stop">
    <xs:complexType mixed="true">
      <xs:sequence>
        <xs:element name="em" minOccurs="0" maxOccurs="unbounded"/>
      </xs:sequence>
      <xs:attribute name="minutes" type="xs:positiveInteger"/>
      <xs:attribute name="tree" use="required"/>
    </xs:complexType>
  </xs:element>
</xs:schema>
`,
};

const TREE_RULES: ExampleFile = {
  name: 'trees.sch',
  language: 'xml',
  text: `<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt3">
  <pattern>
    <rule context="tree">
      <assert test="height &lt; 90"><value-of select="@name"/> is
        taller than the form allows.</assert>
    </rule>
  </pattern>
</schema>
`,
};

const WOOD_MODULE: ExampleFile = {
  name: 'wood.xqm',
  language: 'xquery',
  text: `module namespace wood = 'urn:example:wood';

(:~ Tells whether a tree's dry wood is lighter than water. :)
declare function wood:floats($tree as element(tree)) as xs:boolean {
  $tree/density < 1000
};
`,
};

export const PROJECT_EXAMPLES: readonly Example[] = [
  {
    topic: 'XSLT',
    title: 'Make a web page',
    summary: 'The output follows each change to the stylesheet or the document.',
    name: 'walk.xsl',
    language: 'xslt',
    target: WALK.name,
    files: [WALK],
    text: `<xsl:stylesheet version="3.0" expand-text="yes"
    xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="walk">
    <html>
      <body style="font-family: sans-serif">
        <h1>{@title}</h1>
        <ol><xsl:apply-templates select="stop"/></ol>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="stop">
    <li><b>{@tree}.</b>&#160;<xsl:apply-templates/></li>
  </xsl:template>

  <xsl:template match="em">
    <i><xsl:apply-templates/></i>
  </xsl:template>
</xsl:stylesheet>
`,
  },
  {
    topic: 'XSLT',
    title: 'Regroup a stored document',
    summary: 'A stylesheet sorts the trees by their regions.',
    name: 'regions.xsl',
    language: 'xslt',
    target: 'trees/trees.xml',
    text: `<xsl:stylesheet version="3.0" expand-text="yes"
    xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output indent="yes"/>
  <xsl:template match="/">
    <regions>
      <xsl:for-each-group select="//tree" group-by="region">
        <xsl:sort select="current-grouping-key()"/>
        <region name="{current-grouping-key()}">{
          string-join(current-group()/@name, ', ')
        }</region>
      </xsl:for-each-group>
    </regions>
  </xsl:template>
</xsl:stylesheet>
`,
  },
  {
    topic: 'Validation',
    title: 'Find the mistakes',
    summary: 'An XML Schema checks a document. Each problem leads to its element.',
    name: 'draft.xml',
    language: 'xml',
    target: WALK_SCHEMA.name,
    files: [WALK_SCHEMA],
    text: `<walk title="Up the hill">
  <stop minutes="10" tree="Rowan">Red berries.</stop>
  <stop minutes="soon" tree="Juniper">Low and prickly.</stop>
  <stop minutes="40">Nothing grows at the top.</stop>
</walk>
`,
  },
  {
    topic: 'Validation',
    title: 'Check your own rules',
    summary: 'Schematron on the database. The views show each tree that fails.',
    files: [TREE_RULES],
    text: `(: This fails, as some trees break the rule.
   Choose a problem below to see its tree. :)
validate:schematron(doc('trees/trees.xml'), 'trees.sch')
`,
  },
  {
    topic: 'SQL',
    title: 'Write SQL',
    summary: 'SQLite runs the statements, in memory or on a stored file.',
    name: 'nursery.sql',
    language: 'sql',
    text: `create table sale (tree text, pieces integer, price real);
insert into sale values
  ('Rowan', 12, 8.5), ('Hazel', 30, 4), ('Rowan', 5, 9);

select tree, sum(pieces) as pieces, sum(pieces * price) as takings
from sale
group by tree
order by takings desc;
`,
  },
  {
    topic: 'SQL',
    title: 'From XML into a table',
    summary: 'A query fills a table with the trees, and asks it in SQL.',
    text: `let $sqlite := sql:connect('jdbc:sqlite::memory:')
let $insert := (
  sql:execute($sqlite, 'create table tree (region text, height real)'),
  sql:prepare($sqlite, 'insert into tree values (?, ?)')
)[last()]
let $rows :=
  for $tree in //tree
  return sql:execute-prepared($insert, <sql:parameters>
    <sql:parameter type="string">{ string($tree/region) }</sql:parameter>
    <sql:parameter type="double">{ string($tree/height) }</sql:parameter>
  </sql:parameters>)
return (
  sum($rows) || ' rows',
  sql:execute($sqlite, 'select region, max(height) from tree group by region')
    ! string-join(*, ': ')
)
`,
  },
  {
    topic: 'Modules',
    title: 'Import another tab',
    summary: 'Functions in a library module, which is a tab of its own.',
    files: [WOOD_MODULE],
    text: `import module namespace wood = 'urn:example:wood' at 'wood.xqm';

//tree[not(wood:floats(.))]/@name/string()
`,
  },
];
