import {
  contextual,
  MapBuilder,
  normalizePath,
  openDatabase,
  scheduleOperation,
  XyliteError,
  type Builtin,
  type Call,
  type Database,
  type XMap,
} from '../../../interface/index.js';
import { reachOf } from '../base/source.js';
import { languageOf, schemaSource } from '../languages/languages.js';
import { validationOptions } from '../languages/options.js';
import { EXTENSION, rulesIn, settingOf, settingWith, type SchemaRule } from './rules.js';
import { newRule } from './snapshot.js';

/** Whoever may only write must not be able to lift a schema. */
const CHANGES_SCHEMAS = { updating: true, permission: 'create' } as const;

function changeRules(
  call: Call,
  database: string,
  change: (rules: readonly SchemaRule[]) => SchemaRule[],
): undefined {
  const update = (setting: unknown): unknown => settingWith(change(rulesIn(setting)));
  return scheduleOperation(call, { name: 'configure', database, extension: EXTENSION, update });
}

function describe({ path, type, phase, schema }: SchemaRule): XMap {
  const map = new MapBuilder();
  for (const [name, value] of Object.entries({ path, type, phase, ...schema })) {
    if (value !== undefined) map.set(name, value);
  }
  return map.build();
}

export const storedSchemaFunctions: Builtin[] = [
  contextual(
    'validate:set-schema($database as xs:string, $path as xs:string, $schema as item(), $options? as map(*)?) as empty-sequence()',
    (call, database, path, schema, given) => {
      const { type, phase, parameters } = validationOptions(given, 'validate:set-schema');
      if (parameters)
        throw new XyliteError('validate:init', "A database's schema takes no params.");
      const reach = reachOf(call);
      const source = schemaSource(schema, type, reach);
      const settings = { path: normalizePath(path), type: type ?? languageOf(source), phase };
      const rule = newRule(settings, source, reach);
      const stays = (other: SchemaRule): boolean =>
        other.path !== rule.path || other.type !== rule.type;
      return changeRules(call, database, (rules) => [...rules.filter(stays), rule]);
    },
    CHANGES_SCHEMAS,
  ),
  contextual(
    'validate:drop-schema($database as xs:string, $path as xs:string, $type? as xs:string?) as empty-sequence()',
    (call, database, path, type) => {
      const stays = (rule: SchemaRule): boolean =>
        rule.path !== normalizePath(path) || (type !== undefined && rule.type !== type);
      return changeRules(call, database, (rules) => rules.filter(stays));
    },
    CHANGES_SCHEMAS,
  ),
  contextual(
    'validate:schemas($database as xs:string) as map(*)*',
    (call, name) => rulesIn(settingOf(openDatabase(call, name) as Database)).map(describe),
    { permission: 'read' },
  ),
];
