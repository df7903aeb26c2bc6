export { XyliteError } from './errors/xylite-error.js';
export type {
  CompileOptions,
  NamedValues,
  TransformOptions,
  XmlInput,
} from './transformer/options.js';
export {
  compileStylesheet,
  type DocumentResult,
  type Stylesheet,
  type TransformResult,
} from './transformer/stylesheet.js';

export { XSLTProcessor } from './transformer/xslt-processor.js';
