import type { FileDescription, InputFile, PutResult } from '../database/protocol/calls.js';
import { badArgument, checkString, typeName } from './page/arguments.js';
import type { Call } from './link/messages.js';
import type { Channel } from './channel.js';
import type { FileToPut, FormatOptions, PutOptions } from './types.js';
import { isStreamed, type StreamedInput, Uploads } from './uploads.js';
import { toBlobOrBytes, toWire, toWireNode, withoutUndefined } from './values.js';
import { checkCondition } from './versions.js';

export interface PutTarget {
  readonly channel: Channel;
  readonly call: Call;
  readonly database: string;
}

type PreparedFile = InputFile | (FileDescription & { readonly stream: StreamedInput });

const WRONG_INPUT = 'The input must be a string, Blob, bytes, Response, stream, URL or node';

function prepareFile(file: FileToPut, sharedOptions: FormatOptions): PreparedFile {
  if (typeName(file) === 'File') {
    const input = file as File;
    return prepareFile({ path: input.webkitRelativePath || input.name, input }, sharedOptions);
  }
  const { path, input, options } = (file ?? {}) as Exclude<FileToPut, File>;
  if (options && 'ifVersion' in options) {
    throw badArgument('For a condition on each file, call write().');
  }
  const description = {
    path: checkString(path, 'The path'),
    options: toWire(
      { ...withoutUndefined(sharedOptions), ...withoutUndefined(options ?? {}) },
      'The options',
    ) as FileDescription['options'],
  };
  const text = typeof input === 'string' ? input : toWireNode(Object(input))?.xml;
  if (text !== undefined) return { ...description, content: text };
  if (isStreamed(input)) {
    return { ...description, stream: input instanceof URL ? new URL(input) : input };
  }
  const content = toBlobOrBytes(input, WRONG_INPUT);
  const { name, type } = content as Partial<File>;
  return { ...description, content, fileName: name, mediaType: type || undefined };
}

/** Stores the files together. What is at hand goes in one call; streams are sent ahead of it. */
export async function putFiles(
  { channel, call, database }: PutTarget,
  files: Iterable<FileToPut>,
  { onProgress, signal, ifVersion, ...formatOptions }: PutOptions = {},
): Promise<PutResult[]> {
  checkCondition({ ifVersion });
  if (typeof files?.[Symbol.iterator] !== 'function') {
    throw badArgument(`The files must be a list, not ${typeName(files)}.`);
  }
  const prepared = Array.from(files, (file) => prepareFile(file, formatOptions));
  if (prepared.every((file) => 'content' in file)) {
    return call('put', { database, files: prepared, ifVersion }, { signal, onProgress });
  }

  const uploads = new Uploads({ channel, call, database }, { signal, onProgress, ifVersion });
  try {
    const sent: InputFile[] = [];
    for (const file of prepared) {
      sent.push('content' in file ? file : await uploads.send(file, prepared.length > 1));
    }
    return await uploads.put(sent);
  } catch (error) {
    uploads.abort();
    throw error;
  }
}
