/** Reads the arguments that the updating functions of `db:` have in common. */
import { XyliteError } from '../../errors/xylite-error.js';
import { didYouMean } from '../../errors/suggest.js';
import { formatOptionString } from '../../formats/options/option-string.js';
import { xs } from '../../xdm/atomic/types.js';
import { atomicTypeOf } from '../../xdm/atomic/atomic.js';
import { atomize, atomizeOptional, describeValue } from '../../xdm/atomize.js';
import { documentUriOf, storedAddressOf } from '../../xdm/base-uri.js';
import { XMap } from '../../xdm/map.js';
import { XNode } from '../../xdm/node.js';
import type { Item, Sequence } from '../../xdm/sequence.js';
import type { Call } from '../../xquery/plan/builtin.js';
import { pendingUpdates } from '../../xquery/update/pending-updates.js';
import { absoluteUri, recoded } from '../common/resources.js';
import { optionMap } from '../common/options.js';
import { databases, noSuchDatabase } from '../../catalog/databases.js';
import { documentTable, fileNameOf, isInline, readInput } from '../../catalog/inputs.js';
import { checkDatabaseName, resourcePath } from '../../catalog/names.js';
import type { NewResource, Operation } from '../../catalog/operations.js';
import type { OptionValue } from '../../catalog/option-table.js';
import { parseOption, type OptionValues } from '../../catalog/options.js';

/** How an operation travels in the pending update list. */
export class DatabaseUpdate {
  /** @param name The function that asked for it. */
  constructor(
    readonly name: string,
    readonly operation: Operation,
  ) {}
}

/** These stay within a database. The others make or remove one, or a backup. */
const WRITING: readonly Operation['name'][] = [
  'add',
  'put',
  'put-node',
  'delete',
  'rename',
  'optimize',
];

export function schedule(call: Call, operation: Operation): undefined {
  const name = operation.name === 'put-node' ? 'fn:put' : `db:${operation.name}`;
  call.dynamic.require(WRITING.includes(operation.name) ? 'write' : 'create', name);
  call.dynamic.get(pendingUpdates).addOperation(new DatabaseUpdate(name, operation));
  return undefined;
}

/** The name of a database that exists. It is not read. */
export function existing(call: Call, name: string): string {
  if (!call.dynamic.get(databases).summary(checkDatabaseName(name))) throw noSuchDatabase(name);
  return name;
}

/** An option map, in which only the `allowed` names of the option table may stand. */
export function optionsArgument(
  input: Sequence,
  owner: string,
  allowed: readonly string[],
): OptionValues {
  const options: Record<string, OptionValue> = {};
  optionMap(input, owner).forEach((value, key) => {
    const name = String(key).toLowerCase();
    if (!allowed.includes(name)) {
      const hint = didYouMean(name, allowed);
      throw new XyliteError('basex:options', `${owner} has no option '${name}'.${hint}`);
    }
    options[name] = parseOption(name, optionText(value));
  });
  return options;
}

/** A parser's options may be a map of their own. */
function optionText(value: Sequence): string {
  if (!(value instanceof XMap)) return atomize(value).join(' ');
  return formatOptionString(value.keys().map((key) => [String(key), optionText(value.get(key))]));
}

/** A node, markup or an address as resources at `path`. */
export function inputArgument(
  call: Call,
  input: Item,
  path: string,
  options: OptionValues,
): NewResource[] {
  if (input instanceof XNode) {
    const ownPath = input.table.owner
      ? storedAddressOf(documentUriOf(input) ?? '')
      : fileNameOf(documentUriOf(input) ?? '');
    return [{ type: 'xml', path: resourcePath(path || ownPath), table: documentTable(input) }];
  }
  const value = atomizeOptional(input);
  const stringTypes = [xs.string, xs.untypedAtomic, xs.anyURI];
  if (value === undefined || !stringTypes.includes(atomicTypeOf(value).primitive)) {
    const message = `An input is a node or a string, and this is ${describeValue(input)}.`;
    throw new XyliteError('XPTY0004', message);
  }
  const text = String(value);
  const isStored = call.dynamic.get(databases).summary(/[^/]+/.exec(text)?.[0] ?? '');
  const source = isStored || isInline(text, options) ? text : absoluteUri(call, text);
  try {
    return readInput(source, path, { resolver: call.dynamic.resolver, options });
  } catch (error) {
    throw recoded(error, new Map([['FODC0006', 'FOUP0002']]));
  }
}
