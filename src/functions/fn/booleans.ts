import { effectiveBooleanValue } from '../../xdm/atomize.js';
import { builtin, type Builtin } from '../../xquery/plan/builtin.js';

export const booleanFunctions: Builtin[] = [
  builtin('fn:true() as xs:boolean', () => true),
  builtin('fn:false() as xs:boolean', () => false),
  builtin('fn:boolean($arg as item()*) as xs:boolean', effectiveBooleanValue),
  builtin('fn:not($arg as item()*) as xs:boolean', (items) => !effectiveBooleanValue(items)),
];
