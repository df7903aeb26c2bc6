/** `xylite --xslt`: one stylesheet on one input, without a store. */
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, resolve, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Item } from '../engine/result.js';
import { XmlNode } from '../engine/xml-node.js';
import { XyliteError } from '../errors/xylite-error.js';
import { encodeText } from '../formats/common/encode.js';
import { parseXmlDocument } from '../formats/xml/parse.js';
import { compileStylesheet, type DocumentResult } from '../transformer/stylesheet.js';
import { Untyped } from '../xdm/atomic/atomic.js';
import { usageError, type Arguments, type Step } from './arguments.js';
import { isFile, notFound, readFile, STANDARD_INPUT } from './inputs.js';

const resolver = {
  resource(uri: string): { content: Uint8Array } | undefined {
    const content = readFile(uri);
    return content && { content };
  },
};

function bytesAt(path: string): { uri: string; content: Uint8Array } {
  const uri = pathToFileURL(path).href;
  const content = isFile(path) ? readFile(uri) : undefined;
  if (!content) throw notFound(path);
  return { uri, content };
}

async function sourceOf({ kind, value }: Step): Promise<XmlNode | string | Uint8Array> {
  if (kind === 'text') return value;
  if (value === STANDARD_INPUT) return buffer(process.stdin);
  const { uri, content } = bytesAt(value);
  const readSibling = (address: string): Uint8Array | undefined =>
    readFile(new URL(address, uri).href);
  return new XmlNode(parseXmlDocument(content, { uri, readSibling }), 'current');
}

export async function transformInput(stylesheet: string, given: Arguments): Promise<void> {
  const { steps, bindings, serialization, output } = given;
  if (
    steps.length > 1 ||
    steps.some(({ kind }) => kind === 'query' || kind === 'commands') ||
    given.data
  )
    throw usageError('--xslt takes at most one input, and no query, command or store.');
  // Untyped text fits a parameter of any type.
  const params = Object.fromEntries(
    Object.entries(bindings).map(([name, text]) => [name, new Item(new Untyped(text))]),
  );
  const { uri: baseUri, content } = bytesAt(stylesheet);
  const sheet = compileStylesheet(content, {
    baseUri,
    resolver,
    staticParams: params,
    asXslt1: given.asXslt1,
  });
  const result = sheet.transform(steps.length === 0 ? undefined : await sourceOf(steps[0]), {
    params,
    baseOutputUri: pathToFileURL(output ?? `.${sep}`).href,
    onMessage: (message) => console.error(message),
  });

  const bytesOf = (each: DocumentResult): Uint8Array => {
    const encoding = each.output.encoding ?? serialization.encoding ?? 'UTF-8';
    return encodeText(each.serialize(serialization), encoding);
  };
  const files = Array.from(result.documents, ([uri, each]) => ({
    path: pathOfResult(uri, output),
    bytes: bytesOf(each),
  }));
  if (output === undefined) process.stdout.write(bytesOf(result));
  else files.push({ path: output, bytes: bytesOf(result) });
  for (const { path, bytes } of files) {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, bytes);
  }
}

/** A stylesheet writes only where the user has pointed. */
function pathOfResult(uri: string, output: string | undefined): string {
  const path = uri.startsWith('file:///') ? resolve(fileURLToPath(uri)) : '';
  if (output !== undefined && path.startsWith(resolve(dirname(output)).replace(/[\\/]?$/, sep)))
    return path;
  const message = `The result document ${uri} was not written. Results go only into the folder of the file that -o names.`;
  throw new XyliteError('xylite:output', message);
}
