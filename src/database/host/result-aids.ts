/** What the extension `results` uses of other extensions, if the store has them. */
import { ExtensionPoint } from '../../registry/extension-point.js';
import type { NodeTable, Pre } from '../../table/node-table.js';
import type { DynamicContext } from '../../xquery/context/dynamic-context.js';
import type { Command } from './extension.js';
import type { Host } from './host.js';

export interface CommandSyntax {
  /** Throws the script's first syntax error. */
  parse(host: Host, script: string): unknown;
  nameOf(command: Command): string;
  /** The XQuery for a search of `FIND`. */
  keywordQuery(search: string): string;
}

export interface MatchRecord {
  /** The characters of a text node that a full-text search matched, ascending. */
  rangesOf(table: NodeTable, text: Pre): readonly (readonly [number, number])[];
}

export const commandSyntax = new ExtensionPoint<CommandSyntax>();

/** Starts to record what a query's full-text searches match. */
export const matchRecording = new ExtensionPoint<(dynamic: DynamicContext) => MatchRecord>();
