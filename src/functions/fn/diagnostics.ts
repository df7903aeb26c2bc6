import { serialize } from '../../formats/serialize/serialize.js';
import { QName } from '../../xdm/atomic/atomic.js';
import { ERROR_NAMESPACE } from '../../xdm/namespace-uris.js';
import { RaisedError } from '../../xdm/raised-error.js';
import { itemAt, lengthOf, type Item, type Sequence } from '../../xdm/sequence.js';
import { tick } from '../../errors/watchdog.js';
import { builtin, contextual, type Builtin, type Call } from '../../xquery/plan/builtin.js';

const UNIDENTIFIED = new QName(ERROR_NAMESPACE, 'FOER0000', 'err');
const ADAPTIVE = new Map([
  ['method', 'adaptive'],
  ['omit-xml-declaration', 'yes'],
]);

/** An item as a query would write it. */
export function showItem(item: Item): string {
  return serialize(item, ADAPTIVE);
}

/** Sends one message for each item, as BaseX does. */
export function traceItems(call: Call, value: Sequence, label = ''): void {
  if (value === undefined) call.dynamic.trace(`${label}()`);
  for (let index = 0; index < lengthOf(value); index++) {
    tick();
    call.dynamic.trace(label + showItem(itemAt(value, index)));
  }
}

export const diagnosticFunctions: Builtin[] = [
  builtin(
    'fn:error($code? as xs:QName?, $description? as xs:string, $error-object? as item()*) as item()*',
    (code = UNIDENTIFIED, description = 'Halted on error().', value) => {
      throw new RaisedError(code, description, value);
    },
    { nondeterministic: true },
  ),
  contextual(
    'fn:trace($value as item()*, $label? as xs:string) as item()*',
    (call, value, label) => {
      traceItems(call, value, label);
      return value;
    },
    { nondeterministic: true },
  ),
];
