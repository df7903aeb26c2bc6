import { onTestFinished } from 'vitest';
import { validate } from '../../../../src/extensions/validate.js';
import { open, type OpenOptions } from '../../../../src/index.js';

export const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';
export const SCH = 'xmlns="http://purl.oclc.org/dsdl/schematron"';

export const xsd = (content: string, attributes = '') =>
  `<xs:schema ${XS} ${attributes}>${content}</xs:schema>`;
export const schematron = (content: string, attributes = 'queryBinding="xslt2"') =>
  `<schema ${SCH} ${attributes}>${content}</schema>`;

/** An `order` of `qty`s, which are positive. */
export const ORDER_XSD = xsd(`<xs:element name="order"><xs:complexType><xs:sequence>
  <xs:element name="qty" type="xs:positiveInteger" maxOccurs="unbounded"/>
</xs:sequence></xs:complexType></xs:element>`);

/** A store whose database `db` has these files. */
export async function storeWith(files: Record<string, string> = {}, options: OpenOptions = {}) {
  const store = await open({ ...options, extensions: [validate, ...(options.extensions ?? [])] });
  onTestFinished(() => store.close());
  for (const [path, content] of Object.entries(files)) await store.db('db').put(path, content);
  return store;
}
