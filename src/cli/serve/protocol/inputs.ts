/** The requests that bring a document or a binary along: CREATE, ADD, REPLACE and STORE. */
import { noSuchDatabase } from '../../../catalog/databases.js';
import { checkDatabaseName, normalizePath, resourcePath } from '../../../catalog/names.js';
import type { NewResource, Operation } from '../../../catalog/operations.js';
import { indexOptions, optionValue, type OptionValues } from '../../../catalog/options.js';
import type { Environment } from '../../../database/host/environment.js';
import { XyliteError } from '../../../errors/xylite-error.js';
import { CODES } from '../../../extensions/common/basex-fields.js';
import { load } from '../../../formats/load.js';
import { basexLoadOptions } from '../../../formats/options/basex-options.js';

function parse(input: Uint8Array, path: string, options: OptionValues): NewResource[] {
  const loadOptions = basexLoadOptions((name) => optionValue(options, name.toLowerCase()));
  return load(input, {
    ...loadOptions,
    xinclude: false,
    path: resourcePath(path),
    archivePrefix: '',
  });
}

export function openedName({ databases }: Environment): string {
  const { opened } = databases;
  if (opened === undefined) {
    throw new XyliteError('db:open', 'No database is open. Use OPEN or CREATE DB first.');
  }
  if (!databases.summary(opened)) throw noSuchDatabase(opened);
  return opened;
}

/** @param name A database's for CREATE, and else a path. */
export function operationFor(
  environment: Environment,
  code: number,
  name: string,
  input: Uint8Array,
): Operation {
  const { options, access, workspace } = environment;
  if (code === CODES.create) {
    access.require('create', 'Creating a database');
    const database = checkDatabaseName(name);
    const path = `${name}.${String(optionValue(options, 'parser')).replace('text', 'txt')}`;
    const resources = input.length > 0 ? parse(input, path, options) : [];
    return { name: 'create', database, resources, options: indexOptions(options) };
  }
  const database = openedName(environment);
  access.requireOn(database, 'write', `Changing the database '${database}'`);
  if (code === CODES.add) return { name: 'add', database, resources: parse(input, name, options) };
  const isBinary =
    code === CODES.store ||
    workspace.open(database).resourcesAt(normalizePath(name)).at(0)?.type === 'binary';
  const resources: NewResource[] = isBinary
    ? [{ type: 'binary', path: resourcePath(name), bytes: input }]
    : parse(input, name, options);
  return { name: 'put', database, resources };
}
