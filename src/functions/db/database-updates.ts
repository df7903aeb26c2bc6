/** The updating functions that concern whole databases and their backups. */
import { XyliteError } from '../../errors/xylite-error.js';
import { toArray, type Sequence } from '../../xdm/sequence.js';
import { contextual, type Builtin, type Call } from '../../xquery/plan/builtin.js';
import { booleanOption, readOptions, stringOption } from '../common/options.js';
import { serializationOptions } from '../common/serialization-options.js';
import { databases, openDatabase } from '../../catalog/databases.js';
import { exportOperation } from '../../catalog/export.js';
import { checkDatabaseName } from '../../catalog/names.js';
import { indexOptions, optionNames, optionsAt } from '../../catalog/options.js';
import { existing, inputArgument, optionsArgument, schedule } from './update-arguments.js';

const CREATES = { updating: true, permission: 'create' } as const;

function create(
  call: Call,
  name: string,
  input: Sequence,
  paths: readonly string[] = [],
  given: Sequence,
): undefined {
  const database = checkDatabaseName(name);
  const inputs = toArray(input);
  if (paths.length > 0 && paths.length !== inputs.length) {
    const message = `db:create has ${inputs.length} inputs, and ${paths.length} paths for them.`;
    throw new XyliteError('db:args', message);
  }
  const options = {
    ...optionsAt(call),
    ...optionsArgument(given, 'db:create', optionNames('parsing', 'indexing')),
  };
  const resources = inputs.flatMap((each, index) =>
    inputArgument(call, each, paths.at(index) ?? '', options),
  );
  return schedule(call, { name: 'create', database, resources, options: indexOptions(options) });
}

function distinctTarget(source: string, target: string): string {
  if (checkDatabaseName(target) !== source) return target;
  throw new XyliteError('db:conflict', `The old and the new name are both '${source}'.`);
}

function backupName(call: Call, name: string, code = 'db:no-backup'): string {
  checkDatabaseName(name);
  const backups = call.dynamic.get(databases).backups();
  if (backups.some((backup) => backup.name === name || backup.database === name)) return name;
  throw new XyliteError(code, `There is no backup of '${name}'.`);
}

export const databaseUpdateFunctions: Builtin[] = [
  contextual(
    'db:create($database as xs:string, $inputs? as item()*, $paths? as xs:string*, $options? as item()?) as empty-sequence()',
    create,
    CREATES,
  ),
  contextual(
    'db:drop($database as xs:string) as empty-sequence()',
    (call, name) => schedule(call, { name: 'drop', database: existing(call, name) }),
    CREATES,
  ),
  ...(['copy', 'alter'] as const).map((operation) =>
    contextual(
      `db:${operation}($database as xs:string, $name as xs:string) as empty-sequence()`,
      (call, name, target) =>
        schedule(call, {
          name: operation,
          target: distinctTarget(name, target),
          database: existing(call, name),
        }),
      CREATES,
    ),
  ),
  contextual(
    'db:optimize($database as xs:string, $all? as xs:boolean, $options? as item()?) as empty-sequence()',
    (call, name, all, options) => {
      const allowed = optionNames('indexing').filter((each) => all || each !== 'updindex');
      return schedule(call, {
        name: 'optimize',
        database: existing(call, name),
        options: optionsArgument(options, 'db:optimize', allowed),
      });
    },
    { updating: true, permission: 'write' },
  ),
  contextual(
    'db:export($database as xs:string, $path as xs:string, $parameters? as item()?) as empty-sequence()',
    (call, name, target, parameters) => {
      const source = openDatabase(call, name);
      const store = call.dynamic.get(databases);
      return schedule(
        call,
        exportOperation(store, source, target, serializationOptions(parameters, 'db:export')),
      );
    },
    CREATES,
  ),
  contextual(
    'db:create-backup($database as xs:string, $options? as map(*)?) as empty-sequence()',
    (call, name, options) => {
      const types = { comment: stringOption, compress: booleanOption };
      const { comment = '' } = readOptions(options, types, { owner: 'db:create-backup' });
      return schedule(call, { name: 'create-backup', database: existing(call, name), comment });
    },
    CREATES,
  ),
  contextual(
    'db:drop-backup($name as xs:string) as empty-sequence()',
    (call, name) =>
      schedule(call, { name: 'drop-backup', database: backupName(call, name, 'db:backup') }),
    CREATES,
  ),
  contextual(
    'db:restore($name as xs:string) as empty-sequence()',
    (call, name) => schedule(call, { name: 'restore', database: backupName(call, name) }),
    CREATES,
  ),
  contextual(
    'db:alter-backup($name as xs:string, $new-name as xs:string) as empty-sequence()',
    (call, name, target) =>
      schedule(call, {
        name: 'alter-backup',
        target: distinctTarget(name, target),
        database: backupName(call, name),
      }),
    CREATES,
  ),
];
