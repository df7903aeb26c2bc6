/** Generated orders, and schemas for them. */

const list = (count: number, item: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => item(index)).join('\n');

export const ORDERS_XSD = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="orders"><xs:complexType><xs:sequence>
    <xs:element name="order" maxOccurs="unbounded"><xs:complexType>
      <xs:sequence>
        <xs:element name="customer" type="xs:string"/>
        <xs:element name="due" type="xs:date"/>
        <xs:element name="line" type="line" maxOccurs="unbounded"/>
        <xs:element name="note" type="xs:string" minOccurs="0"/>
      </xs:sequence>
      <xs:attribute name="no" type="xs:positiveInteger" use="required"/>
    </xs:complexType></xs:element>
  </xs:sequence></xs:complexType></xs:element>
  <xs:complexType name="line">
    <xs:sequence><xs:element name="qty" type="xs:int"/><xs:element name="price" type="xs:decimal"/></xs:sequence>
    <xs:attribute name="code"><xs:simpleType><xs:restriction base="xs:string">
      <xs:pattern value="[A-Z]{2}-\\d+"/>
    </xs:restriction></xs:simpleType></xs:attribute>
  </xs:complexType>
</xs:schema>`;

export function orders(bytes: number): string {
  const line = (index: number) =>
    `<line code="AB-${index}"><qty>${index + 1}</qty><price>${index}.95</price></line>`;
  const order = (index: number) => `<order no="${index + 1}"><customer>Zoë ${index}</customer>
    <due>2027-01-${10 + (index % 20)}</due>${list(3, line)}
    <note>Leave it with the neighbours if nobody is at home.</note></order>`;
  return `<orders>${list(Math.ceil(bytes / order(10_000).length), order)}</orders>`;
}

const ASSERTIONS_IN_A_RULE = 5;
const RULES_IN_A_PATTERN = 10;

/** Each rule is about one kind of `part`. */
export function rules(assertions: number): string {
  const rule = (kind: number) => `<rule context="invoice/part${kind}">
    <assert test="@id">A part needs an id.</assert>
    <assert test="string-length(@id) le ${kind + 8}">The id is too long.</assert>
    <assert test="number(amount) ge 0">The amount <value-of select="amount"/> is negative.</assert>
    <assert test="not(tax) or @currency = ../@currency">A tax needs the currency.</assert>
    <assert test="count(amount) = 1 and starts-with(@id, 'p${kind}')">It has one amount.</assert>
  </rule>`;
  const pattern = (index: number) =>
    `<pattern>${list(RULES_IN_A_PATTERN, (at) => rule(index * RULES_IN_A_PATTERN + at))}</pattern>`;
  const patterns = list(assertions / ASSERTIONS_IN_A_RULE / RULES_IN_A_PATTERN, pattern);
  return `<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">${patterns}</schema>`;
}

/** Its parts are of the first kinds. Two of them are wrong. */
export function invoice(parts: number): string {
  const part = (kind: number) =>
    `<part${kind} id="p${kind}" currency="EUR"><amount>${kind - 2}</amount><tax/></part${kind}>`;
  return `<invoice currency="EUR">${list(parts, part)}</invoice>`;
}
