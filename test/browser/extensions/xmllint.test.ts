/** Compares verdicts in a real worker with those of Debian's xmllint. */
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { testProgram } from '../../../scripts/lib/test-programs.js';
import { useBrowser } from '../../support/browser.js';
import { temporaryFolder } from '../../support/run-folder.js';

const [xmllint, docbookXsd] = [testProgram('xmllint'), testProgram('docbook5-xml')];

const LIBRARY = `<library><shelf no="1"><book id="a" year="1815"><title>Emma</title><author>Austen</author></book>
  <book id="b" year="1922" after="a"><title>Ulysses</title></book></shelf><shelf no="2"/></library>`;

const OWN_SCHEMAS = {
  'library.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:types">
    <import namespace="urn:types" schemaLocation="types.xsd"/>
    <element name="library"><complexType><sequence><element name="shelf" type="t:shelf" maxOccurs="3"/></sequence></complexType>
      <key name="shelves"><selector xpath="shelf"/><field xpath="@no"/></key></element></schema>`,
  'types.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:types">
    <complexType name="shelf"><sequence><element name="book" minOccurs="0" maxOccurs="unbounded"><complexType>
      <sequence><element name="title" type="string"/><element name="author" type="NCName" minOccurs="0" maxOccurs="2"/></sequence>
      <attribute name="id" type="ID" use="required"/><attribute name="year" type="gYear"/><attribute name="after" type="IDREF"/>
    </complexType></element></sequence><attribute name="no" type="byte"/></complexType></schema>`,
  'library.dtd': `<!ELEMENT library (shelf+)><!ELEMENT shelf (book*)><!ELEMENT book (title, author*)>
    <!ELEMENT title (#PCDATA)><!ELEMENT author (#PCDATA)><!ATTLIST shelf no (1|2) #REQUIRED>
    <!ATTLIST book id ID #REQUIRED year NMTOKEN #IMPLIED after IDREF #IMPLIED>`,
  'library.rng': `<element name="library" xmlns="http://relaxng.org/ns/structure/1.0" datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes">
    <oneOrMore><element name="shelf"><attribute name="no"><data type="int"/></attribute><zeroOrMore><element name="book">
      <attribute name="id"/><attribute name="year"><data type="gYear"/></attribute><optional><attribute name="after"/></optional>
      <interleave><element name="title"><text/></element><optional><element name="author"><text/></element></optional></interleave>
    </element></zeroOrMore></element></oneOrMore></element>`,
};

const ARTICLE = `<article xmlns="http://docbook.org/ns/docbook" version="5.0"><title>Jam</title>
  <section xml:id="a"><title>Fruit</title><para>Take <emphasis role="bold">plums</emphasis>.</para>
  <orderedlist numeration="arabic"><listitem><para>See <xref linkend="a"/>.</para></listitem></orderedlist></section></article>`;

/** The document, and each with one attribute or one leaf element dropped, changed or doubled. */
function variantsOf(document: string): string[] {
  const changed = (pattern: RegExp, changes: ((match: string) => string)[]) =>
    [...document.matchAll(pattern)].flatMap(({ 0: match, index }) =>
      changes.map(
        (change) => document.slice(0, index) + change(match) + document.slice(index + match.length),
      ),
    );
  const dropped = () => '';
  return [
    document,
    ...changed(/ (?!xmlns)[\w:]+="[^"]*"/g, [dropped, (match) => match.replace(/".*/, '"b"')]),
    ...changed(/<(\w+)[^<>]*(\/>|>[^<]*<\/\1>)/g, [
      dropped,
      (match) => match + match,
      (match) => `${match}text`,
    ]),
  ];
}

const OPTIONS = { xsd: '--schema', dtd: '--dtdvalid', rng: '--relaxng' };

describe.skipIf(!xmllint)('verdicts agree with xmllint', () => {
  const browser = useBrowser();

  /** `ours` is a schema in the same folder that stands for `schema`. */
  async function compare(schema: string, document: string, ours = schema) {
    const documents = variantsOf(document);
    const folder = temporaryFolder('xmllint');
    const names = documents.map((_, index) => `variant-${index}.xml`);
    names.forEach((name, index) => writeFileSync(join(folder, name), documents[index]));
    const { stderr } = spawnSync(
      xmllint,
      ['--noout', OPTIONS[schema.slice(-3)], schema, ...names],
      { cwd: folder, encoding: 'utf8' },
    );
    const expected = names.map(
      (name) => !new RegExp(`${name} (fails to|does not) validate`).test(stderr),
    );
    expect(new Set(expected).size).toBe(2);

    const files = readdirSync(dirname(schema)).map((name) => [
      name,
      readFileSync(join(dirname(schema), name), 'utf8'),
    ]);
    const page = await browser.openTab();
    const verdicts = await page.evaluate(
      async ({ files, documents, address }) => {
        const { validate, findProblems } = await importModule('/xylite/extensions/validate.js');
        const store = await xylite.open({ storage: 'memory', extensions: [validate] });
        for (const [name, text] of files) await store.db('schemas').put(name, text);
        const problems = await Promise.all(
          documents.map((each) => findProblems(store, each, address)),
        );
        return problems.map((found) => found.length === 0);
      },
      { files, documents, address: `schemas${ours.slice(dirname(schema).length)}` },
    );
    expect(documents.filter((_, index) => verdicts[index] !== expected[index])).toEqual([]);
  }

  test.for(Object.keys(OPTIONS))('on a schema of the type %s', async (type) => {
    const folder = temporaryFolder('schemas');
    for (const [name, text] of Object.entries(OWN_SCHEMAS)) writeFileSync(join(folder, name), text);
    await compare(join(folder, `library.${type}`), LIBRARY);
  });

  // xmllint does not read the compact syntax, so it gets the same schema in XML.
  test.skipIf(!docbookXsd).for(['xsd', 'dtd', 'rng', 'rnc'])("on DocBook 5's %s", async (type) => {
    const language = type.replace('rnc', 'rng');
    const start = join(docbookXsd, '../..', language, '5.0/docbook');
    await compare(`${start}.${language}`, ARTICLE, `${start}.${type}`);
  });

  test.skipIf(!docbookXsd)(
    "and DocBook 5's Schematron finds what the grammars cannot",
    async () => {
      const schema = readFileSync(join(docbookXsd, '../../schematron/5.0/docbook.sch'), 'utf8');
      const documents = [ARTICLE, ARTICLE.replace('<xref', '<footnoteref')];
      const page = await browser.openTab();
      const messages = await page.evaluate(
        async ({ schema, documents }) => {
          const { validate, findProblems } = await importModule('/xylite/extensions/validate.js');
          const store = await xylite.open({ storage: 'memory', extensions: [validate] });
          return (await findProblems(store, documents, schema)).map(({ message }) => message);
        },
        { schema, documents },
      );
      expect(messages).toEqual([expect.stringMatching(/footnoteref must point to a footnote/)]);
    },
  );
});
