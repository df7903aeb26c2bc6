import {
  booleanOption,
  builtin,
  contextual,
  numberOption,
  optionMap,
  quoted,
  readOptions,
  TypedString,
  watched,
  xs,
  XyliteError,
  type Builtin,
  type BuiltinTraits,
  type Call,
  type Item,
  type Sequence,
} from '../../interface/index.js';
import { connectionsOf } from './connections.js';
import { readParameters } from './parameters.js';

const ACTS: BuiltinTraits = { nondeterministic: true };
const EXECUTES: BuiltinTraits = { ...ACTS, constructs: true, stores: true };

function init(driver: string): undefined {
  if (driver === 'org.sqlite.JDBC') return;
  throw new XyliteError('sql:init', `There is no driver ${quoted(driver)}, only org.sqlite.JDBC.`);
}

/** Options other than `autocommit` are a driver's, and are ignored as the user and password are. */
function connect(call: Call, url: string, options: Sequence): TypedString {
  const owner = 'sql:connect';
  const autocommit = optionMap(options, owner).get('autocommit') ?? true;
  const isManual = !booleanOption(autocommit, 'autocommit', { owner });
  return new TypedString(xs.anyURI, connectionsOf(call).connect(call, url, isManual));
}

function withTimeout(options: Sequence, owner: string, work: () => Item[]): Item[] {
  const { timeout = 0 } = readOptions(options, { timeout: numberOption }, { owner });
  if (!(timeout > 0)) return work();
  const end = performance.now() + timeout * 1000;
  const watchdog = (): void => {
    if (performance.now() < end) return;
    throw new XyliteError('sql:timeout', `The statement was stopped after ${timeout} s.`);
  };
  return watched(watchdog, work);
}

export const sqlFunctions: Builtin[] = [
  builtin('sql:init($class as xs:string) as empty-sequence()', init, ACTS),
  contextual(
    'sql:connect($url as xs:string, $user? as xs:string, $password? as xs:string, $options? as item()?) as xs:anyURI',
    (call, url, _user, _password, options) => connect(call, url, options),
    ACTS,
  ),
  contextual(
    'sql:execute($id as xs:string, $statement as xs:string, $options? as item()?) as item()*',
    (call, id, script, options) =>
      withTimeout(options, 'sql:execute', () => connectionsOf(call).execute(id, script)),
    EXECUTES,
  ),
  contextual(
    'sql:prepare($id as xs:string, $statement as xs:string) as xs:anyURI',
    (call, id, text) => new TypedString(xs.anyURI, connectionsOf(call).prepare(id, text)),
    ACTS,
  ),
  contextual(
    'sql:execute-prepared($id as xs:string, $parameters? as element()?, $options? as item()?) as item()*',
    (call, id, parameters, options) =>
      withTimeout(options, 'sql:execute-prepared', () =>
        connectionsOf(call).executePrepared(id, readParameters(parameters)),
      ),
    EXECUTES,
  ),
  contextual(
    'sql:commit($id as xs:string) as empty-sequence()',
    (call, id) => void connectionsOf(call).endTransaction(id, 'COMMIT'),
    ACTS,
  ),
  contextual(
    'sql:rollback($id as xs:string) as empty-sequence()',
    (call, id) => void connectionsOf(call).endTransaction(id, 'ROLLBACK'),
    ACTS,
  ),
  contextual(
    'sql:close($id as xs:string) as empty-sequence()',
    (call, id) => void connectionsOf(call).close(id),
    ACTS,
  ),
];
