import { XML_NAMESPACE, XyliteError } from '../../../interface/index.js';
import type { Problem } from '../base/problem.js';
import { tryRead, type Reach, type Source } from '../base/source.js';
import { unescapedPath, withEscapedAddresses } from './addresses.js';

const XML_SCHEMA_ADDRESS = /^https?:\/\/www\.w3\.org\/(2001|\d{4}\/\d\d)\/xml\.xsd$/;

/** So many schemas import the attributes of `xml:` from the W3C that they need no network. */
const XML_SCHEMA = `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="${XML_NAMESPACE}">
  <attribute name="base" type="anyURI"/>
  <attribute name="id" type="ID"/>
  <attribute name="lang"><simpleType><union memberTypes="language">
    <simpleType><restriction base="string"><length value="0"/></restriction></simpleType>
  </union></simpleType></attribute>
  <attribute name="space"><simpleType><restriction base="NCName">
    <enumeration value="default"/><enumeration value="preserve"/>
  </restriction></simpleType></attribute>
  <attributeGroup name="specialAttrs">
    ${['base', 'id', 'lang', 'space'].map((name) => `<attribute ref="xml:${name}"/>`).join('')}
  </attributeGroup>
</schema>`;

/** Serves what libxml2 asks for. What is thrown meanwhile is kept until the library has returned. */
export class Files {
  /** Why an address gave nothing. */
  readonly absences: XyliteError[] = [];
  #interruption: { readonly thrown: unknown } | undefined;

  constructor(
    private readonly reach: Reach,
    private readonly textOf: (source: Source) => string = ({ text }) => text,
  ) {}

  readonly open = (address: string): string | undefined => {
    if (this.#interruption) return undefined;
    if (XML_SCHEMA_ADDRESS.test(address)) return XML_SCHEMA;
    try {
      const source = tryRead(this.reach, unescapedPath(address));
      if (!(source instanceof XyliteError)) return withEscapedAddresses(this.textOf(source));
      this.absences.push(source);
    } catch (thrown) {
      this.#interruption = { thrown };
    }
    return undefined;
  };

  get isInterrupted(): boolean {
    return this.#interruption !== undefined;
  }

  throwIfInterrupted(): void {
    if (this.#interruption) throw this.#interruption.thrown;
  }

  /** They explain libxml2's own messages, which say only that loading failed. */
  absenceProblems(): Problem[] {
    const messages = new Set(this.absences.map(({ message }) => message));
    return Array.from(messages, (message) => ({ level: 'warning', message }));
  }
}
