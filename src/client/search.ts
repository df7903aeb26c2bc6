import type { SearchSettings, WireHit } from '../database/protocol/search.js';
import { badArgument, checkChoice, checkOptionNames, checkString } from './page/arguments.js';
import { RUN_OPTIONS, toLimits } from './queries.js';
import type { Channel } from './channel.js';
import type { RunOptions } from './types.js';
import { XmlNode } from './xml-node.js';

export interface SearchOptions extends SearchSettings, RunOptions {}

export interface SearchHit extends Omit<WireHit, 'node'> {
  readonly node: XmlNode;
}

const SETTING_TYPES: Record<keyof SearchSettings, string> = {
  mode: 'string',
  prefix: 'boolean',
  fuzzy: 'boolean',
  stemming: 'boolean',
  language: 'string',
  within: 'string',
  path: 'string',
  limit: 'number',
  offset: 'number',
  snippetLength: 'number',
};

export function search(
  channel: Channel,
  database: string,
  text: string,
  options: SearchOptions = {},
): Promise<SearchHit[]> {
  return channel.run(async (call) => {
    checkOptionNames(options, [...RUN_OPTIONS, ...Object.keys(SETTING_TYPES)]);
    const { signal, ...settings } = options;
    for (const [name, type] of Object.entries(SETTING_TYPES)) {
      const value = settings[name as keyof SearchSettings];
      const isValid = typeof value === type && (type !== 'number' || Number(value) >= 0);
      if (value === undefined || isValid) continue;
      throw badArgument(`The option ${name} must be a ${type === 'number' ? 'count' : type}.`);
    }
    checkChoice(settings.mode ?? 'all', ['all', 'any', 'phrase'], 'The option mode');
    const request = {
      ...settings,
      ...toLimits(options),
      database,
      text: checkString(text, 'The text'),
    };
    const hits = await call('search', request, { signal, timeout: request.timeout });
    return hits.map((hit) => ({ ...hit, node: new XmlNode(hit.node) }));
  });
}
