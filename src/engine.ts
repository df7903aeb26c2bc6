export { evaluate, parseXml } from './engine/evaluate.js';
export type { XmlNodeKind } from './engine/node-text.js';
export type { EvaluateOptions, ParseXmlOptions } from './engine/options.js';
export type { ModuleSource, Resolver, Resource } from './engine/resolver.js';
export type { Item, Result, Value } from './engine/result.js';
export { XmlNode } from './engine/xml-node.js';
export { XyliteError } from './errors/xylite-error.js';
