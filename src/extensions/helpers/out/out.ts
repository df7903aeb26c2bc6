import { builtin, type Builtin, type BuiltinTraits } from '../../../interface/index.js';
import { printf } from './printf.js';

function laterNames(local: string): BuiltinTraits {
  return { aliases: [`strings:${local}`, `string:${local}`] };
}

export const outputFunctions: Builtin[] = [
  builtin('out:nl() as xs:string', () => '\n', laterNames('nl')),
  builtin('out:cr() as xs:string', () => '\r', laterNames('cr')),
  builtin('out:tab() as xs:string', () => '\t', laterNames('tab')),
  builtin(
    'out:format($pattern as xs:string, $values... as xs:anyAtomicType?) as xs:string',
    (pattern, ...values) => printf(pattern, values),
    laterNames('format'),
  ),
];
