<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt3">
  <ns prefix="xs" uri="http://www.w3.org/2001/XMLSchema"/>
  <pattern>
    <rule context="order">
      <assert test="xs:date(@due) ge xs:date(@placed)">The order is due before it was placed.</assert>
    </rule>
    <rule context="item">
      <report test="@quantity > 100" role="warning">Over 100 of <value-of select="@name"/> is unusual.</report>
    </rule>
    <rule context="total">
      <let name="sum" value="sum(../item/(xs:decimal(@quantity) * xs:decimal(@price)))"/>
      <assert test="xs:decimal(.) eq $sum">The items add up to <value-of select="$sum"/>.</assert>
    </rule>
  </pattern>
</schema>
