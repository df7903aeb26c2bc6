/** Catalogs and expected results are read without the parser and the engine that are under test. */
import { readFileSync } from 'node:fs';
import { SaxesParser } from 'saxes';

export interface XmlElement {
  name: string;
  attributes: Partial<Record<string, string>>;
  children: XmlElement[];
  text: string;
  /** The file that it is in, which its `file` attribute is relative to. */
  file: string;
}

export function readXmlTree(file: string): XmlElement {
  const open: XmlElement[] = [{ name: '', attributes: {}, children: [], text: '', file }];
  const parser = new SaxesParser();
  const addText = (text: string) => (open[open.length - 1].text += text);
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name, attributes, children: [], text: '', file };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.write(readFileSync(file, 'utf8')).close();
  return open[0].children[0];
}

export function childrenNamed(element: XmlElement, name: string): XmlElement[] {
  return element.children.filter((child) => child.name === name);
}

/** A text that is equal for fragments with the same nodes, whatever their order of attributes. */
export function canonicalXml(xml: string, { ignorePrefixes = false } = {}): string {
  const parts: string[] = [];
  const parser = new SaxesParser({ xmlns: true });
  const nameOf = (node: { uri: string; local: string; name: string }) =>
    `{${node.uri}}${ignorePrefixes ? node.local : node.name}`;
  const addText = (text: string) => parts.push(text.replace(/[&<]/g, encodeURIComponent));
  parser.on('opentag', (tag) => {
    const attributes = Object.values(tag.attributes)
      .filter(({ name, prefix }) => name !== 'xmlns' && prefix !== 'xmlns')
      .map((attribute) => ` ${nameOf(attribute)}=${JSON.stringify(attribute.value)}`);
    parts.push(`<${nameOf(tag)}${attributes.sort().join('')}>`);
  });
  parser.on('closetag', () => parts.push('</>'));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('comment', (text) => parts.push(`<!--${text}-->`));
  parser.on('processinginstruction', ({ target, body }) => parts.push(`<?${target} ${body}?>`));
  parser.write(`<fragment>${xml.replace(/^\uFEFF?<\?xml\s[^>]*>\s*/, '')}</fragment>`).close();
  return parts.join('');
}
