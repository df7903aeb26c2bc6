import { serialize } from '../../formats/serialize/serialize.js';
import { contextual, type Builtin } from '../../xquery/plan/builtin.js';
import { serializationOptions } from '../common/serialization-options.js';

export const serializeFunctions: Builtin[] = [
  contextual(
    'fn:serialize($arg as item()*, $params? as item()?) as xs:string',
    (call, value, given) => {
      const parameters = serializationOptions(given, 'fn:serialize', call.static.strict);
      return serialize(value, new Map([['method', 'xml'], ...parameters]));
    },
  ),
];
