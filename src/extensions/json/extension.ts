import {
  jsonMappings,
  type JsonOptions,
  type JsonWriter,
  type WorkerExtension,
  type XNode,
} from '../../interface/index.js';
import { jsonModuleFunctions } from './json-module.js';
import { jsonReader } from './json-reader.js';
import { writeJsonml } from './jsonml.js';
import { TypedElementReader } from './typed-element-reader.js';

function writeElement(root: XNode, writer: JsonWriter, options: JsonOptions): void {
  if (options.format === 'jsonml') {
    writeJsonml(root, writer);
    if (options.lines) writer.raw('\n');
  } else {
    new TypedElementReader(writer, options).write(root);
  }
}

export default {
  name: 'json',
  functions: jsonModuleFunctions,
  formats: [jsonReader],
  provides: [jsonMappings.provide(writeElement)],
} satisfies WorkerExtension;
