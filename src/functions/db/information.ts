/** The functions of `db:` that describe the store. */
import { OPTIONS } from '../../catalog/option-table.js';
import { XyliteError } from '../../errors/xylite-error.js';
import { parseFlag, parseOptionString } from '../../formats/options/option-string.js';
import { MapBuilder, type XMap } from '../../xdm/map.js';
import type { XNode } from '../../xdm/node.js';
import type { Sequence } from '../../xdm/sequence.js';
import { contextual, type Builtin, type Call } from '../../xquery/plan/builtin.js';
import { element } from '../common/outline.js';
import { databases, openDatabase, type StoredResource } from '../../catalog/databases.js';
import { directoryOf, normalizePath } from '../../catalog/names.js';
import { isOptionList, optionsAt, optionValue, unknownOption } from '../../catalog/options.js';
import {
  databaseProperties,
  propertyText,
  systemProperties,
  timestamp,
} from '../../catalog/properties.js';
import type { Section } from '../../catalog/properties.js';

const REPORTS = { permission: 'read', constructs: true } as const;

const SERIALIZATION_DEFAULTS = 'method=basex,indent=no,encoding=UTF-8,omit-xml-declaration=yes';

/** What `db:option` reports of an option list beside the entries that were set. */
const LIST_DEFAULTS: Readonly<Record<string, string | undefined>> = {
  csvparser: 'format=direct,separator=comma,header=false,quotes=true,backslashes=false,lax=true',
  jsonparser: 'format=direct,liberal=false,lax=false,merge=false,strings=false,escape=false',
  textparser: 'lines=true',
  serializer: SERIALIZATION_DEFAULTS,
  exporter: `${SERIALIZATION_DEFAULTS},omit-xml-declaration=no`,
};

function report(name: string, sections: readonly Section[]): XNode {
  const children = sections.map(({ title, values }) =>
    element(
      title.replace(' ', '').toLowerCase(),
      {},
      Object.entries(values).map(([key, value]) => element(key, {}, propertyText(key, value))),
    ),
  );
  return element(name, {}, children).toNode();
}

function property(call: Call, name: string, key: string): Sequence {
  const sections = databaseProperties(call.dynamic.get(databases), openDatabase(call, name));
  const section = sections.find(({ values }) => Object.hasOwn(values, key));
  if (!section) throw new XyliteError('db:property', `A database has no property '${key}'.`);
  return section.values[key];
}

function option(call: Call, written: string): Sequence {
  const name = written.toLowerCase();
  const value = optionValue(optionsAt(call), name);
  if (value === undefined) throw unknownOption(written, 'db:option');
  if (!isOptionList(name)) return value;
  const map = new MapBuilder();
  for (const [key, text] of parseOptionString(`${LIST_DEFAULTS[name] ?? ''},${String(value)}`)) {
    map.set(key, name.endsWith('parser') ? (parseFlag(text) ?? text) : text);
  }
  return map.build();
}

function optionMap(call: Call): XMap {
  const map = new MapBuilder();
  for (const name of OPTIONS.keys()) map.set(name, option(call, name));
  return map.build();
}

function propertyMap(call: Call, name: string): XMap {
  const map = new MapBuilder();
  for (const { values } of databaseProperties(
    call.dynamic.get(databases),
    openDatabase(call, name),
  )) {
    for (const [key, value] of Object.entries(values)) map.set(key, value);
  }
  return map.build();
}

function resourceElement(resource: StoredResource, text: string, withSize = true): XNode {
  const attributes = {
    raw: resource.type !== 'xml',
    'content-type': resource.contentType,
    'modified-date': timestamp(resource.modified),
    size: withSize ? resource.size : undefined,
  };
  return element('resource', attributes, text).toNode();
}

function listDetails(call: Call, name: string | undefined, path = ''): XNode[] {
  if (name !== undefined) {
    const resources = openDatabase(call, name).resources(normalizePath(path));
    return resources.map((resource) => resourceElement(resource, resource.path));
  }
  const summaries = call.dynamic.get(databases).list();
  return summaries.map(({ name, resources, modified, bytes }) => {
    const attributes = { resources, 'modified-date': timestamp(modified), size: bytes, path: '' };
    return element('database', attributes, name).toNode();
  });
}

function directory(call: Call, name: string, path: string): XNode[] {
  const prefix = directoryOf(normalizePath(path));
  const directories = new Set<string>();
  return openDatabase(call, name)
    .resources(prefix)
    .flatMap((resource) => {
      const [step, ...below] = resource.path.slice(prefix.length).split('/');
      if (below.length === 0) return resourceElement(resource, step, resource.type !== 'xml');
      if (directories.has(step)) return [];
      directories.add(step);
      return element('dir', { 'modified-date': timestamp(resource.modified) }, step).toNode();
    });
}

function backups(call: Call, name: string | undefined): XNode[] {
  return call.dynamic
    .get(databases)
    .backups()
    .filter((backup) => name === undefined || backup.database === name || backup.name === name)
    .reverse()
    .map(({ name, database, created, bytes, comment }) => {
      const date = timestamp(created).replace(/\.\d+/, '');
      return element('backup', { database, date, size: bytes, comment }, name).toNode();
    });
}

export const informationFunctions: Builtin[] = [
  contextual(
    'db:info($database as xs:string) as element(database)',
    (call, name) =>
      report('database', databaseProperties(call.dynamic.get(databases), openDatabase(call, name))),
    REPORTS,
  ),
  contextual(
    'db:system() as element(system)',
    (call) => report('system', systemProperties(optionsAt(call))),
    REPORTS,
  ),
  contextual(
    'db:property($database as xs:string, $name as xs:string) as xs:anyAtomicType',
    property,
    { permission: 'read' },
  ),
  contextual('db:property-map($database as xs:string) as map(*)', propertyMap, {
    permission: 'read',
  }),
  contextual('db:option-map() as map(*)', optionMap),
  contextual('db:option($name as xs:string) as item()', option),
  contextual(
    'db:list-details($database? as xs:string, $path? as xs:string) as element()*',
    listDetails,
    REPORTS,
  ),
  contextual(
    'db:dir($database as xs:string, $path as xs:string) as element()*',
    directory,
    REPORTS,
  ),
  contextual('db:backups($database? as xs:string) as element(backup)*', backups, REPORTS),
];
