import { readFileSync } from 'node:fs';
import { SaxesParser } from 'saxes';
import { sharedPath } from './shared.js';

/** Within the shared folder. It is 3.5 MB. */
export const XMARK_DOCUMENT = 'suites/qt3/app/XMark/XMarkAuction.xml';

export interface XmarkQuery {
  /** `Q1` to `Q20`. */
  name: string;
  text: string;
  expected: string;
}

/** The twenty XMark queries, and their results on `XMARK_DOCUMENT`, as the W3C suite has them. */
export function xmarkQueries(): XmarkQuery[] {
  const read = (file: string) => readFileSync(sharedPath('suites/qt3/app', file), 'utf8');
  const queries: XmarkQuery[] = [];
  const parser = new SaxesParser();
  let content = '';
  parser.on('opentag', ({ name, attributes }) => {
    content = '';
    if (name !== 'test-case') return;
    queries.push({ name: attributes.name.replace('XMark-', ''), text: '', expected: '' });
  });
  parser.on('cdata', (text) => (content += text));
  parser.on('closetag', ({ name, attributes: { file } }) => {
    if (name === 'test') queries.at(-1)!.text = content;
    if (name === 'assert-xml') queries.at(-1)!.expected = file ? read(file) : content;
  });
  parser.write(read('XMark.xml')).close();
  return queries.filter(({ name }) => name.startsWith('Q'));
}

/** The XML as a list of events, in which the way that it was written no longer shows. */
export function canonicalXml(xml: string): string {
  const events: string[] = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    events.push(`<${name} ${JSON.stringify(Object.entries(attributes).sort())}>`);
  });
  parser.on('closetag', () => events.push('</>'));
  parser.on('text', (text) => events.push(text));
  parser.write(xml.trim()).close();
  return events.join('');
}
