import { engineExtensions } from './engine-extensions.js';
import { evaluateWith, parseXmlWith } from './engine/evaluate.js';
import type { EvaluateOptions, ParseXmlOptions } from './engine/options.js';
import type { Result } from './engine/result.js';
import type { XmlNode } from './engine/xml-node.js';

export type { XmlNodeKind } from './engine/node-text.js';
export type { EvaluateOptions, ParseXmlOptions } from './engine/options.js';
export type { ModuleSource, Resolver, Resource } from './engine/resolver.js';
export type { Item, Result, Value } from './engine/result.js';
export { XmlNode } from './engine/xml-node.js';
export { XyliteError } from './errors/xylite-error.js';

/** Parses a document. A string is taken as decoded; bytes go by their mark or declaration. */
export function parseXml(input: string | Uint8Array, options: ParseXmlOptions = {}): XmlNode {
  return parseXmlWith(engineExtensions, input, options);
}

/** Runs a query to its end, or throws an `XyliteError`. Updates change the nodes in place. */
export function evaluate(query: string, options: EvaluateOptions = {}): Result {
  return evaluateWith(engineExtensions, query, options);
}
