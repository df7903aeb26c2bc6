/** Reads a built-in's signature at compile time, so that its body cannot disagree with it. */
import type { XArray } from '../../xdm/array.js';
import type { Atomic, Integer, QName, TypedString } from '../../xdm/atomic/atomic.js';
import type { Binary } from '../../xdm/atomic/binary.js';
import type { DateTime } from '../../xdm/atomic/date-time.js';
import type { Decimal } from '../../xdm/atomic/decimal.js';
import type { Duration } from '../../xdm/atomic/duration.js';
import type { Numeric } from '../../xdm/atomic/numeric.js';
import type { FunctionItem } from '../../xdm/function-item.js';
import type { XMap } from '../../xdm/map.js';
import type { XNode } from '../../xdm/node.js';
import type { Item, Sequence } from '../../xdm/sequence.js';

/** What a body gets for one item of each type. Subtypes of the first four arrive unboxed. */
interface ItemValues {
  'xs:string': string;
  'xs:boolean': boolean;
  'xs:integer': Integer;
  'xs:double': number;
  'xs:decimal': Decimal | Integer;
  'xs:numeric': Numeric;
  'xs:anyAtomicType': Atomic;
  'xs:anyURI': TypedString;
  'xs:QName': QName;
  'xs:dateTime': DateTime;
  'xs:date': DateTime;
  'xs:time': DateTime;
  'xs:duration': Duration;
  'xs:dayTimeDuration': Duration;
  'xs:yearMonthDuration': Duration;
  'xs:base64Binary': Binary;
  'xs:hexBinary': Binary;
  'item()': Item;
  'map(*)': XMap;
  'array(*)': XArray;
  'function(*)': FunctionItem;
}

/** Whatever is not listed is a kind test. */
type ItemValue<Type> = Type extends keyof ItemValues ? ItemValues[Type] : XNode;

type Value<Type> = Type extends 'item()*' | 'item()+'
  ? Sequence
  : Type extends `function(*)${'*' | '+'}`
    ? readonly FunctionItem[]
    : Type extends 'function(*)?'
      ? FunctionItem | undefined
      : Type extends `function(${string}`
        ? FunctionItem
        : Type extends `${infer Each}${'*' | '+'}`
          ? readonly ItemValue<Each>[]
          : Type extends `${infer Each}?`
            ? ItemValue<Each> | undefined
            : ItemValue<Type>;

type Argument<Name, Type> = Name extends `${string}!` ? () => Value<Type> : Value<Type>;

type Parameter<Text> = Text extends `${infer Name} as ${infer Type}`
  ? Name extends `${string}...`
    ? Value<Type>[]
    : [Name extends `${infer Given}?` ? Argument<Given, Type> | undefined : Argument<Name, Type>]
  : never;

type ParameterList<Text> = Text extends `${infer First}, $${infer Rest}`
  ? [...Parameter<First>, ...ParameterList<Rest>]
  : Text extends `${infer Last}) as ${string}`
    ? Parameter<Last>
    : never;

export type ArgumentsOf<Signature> = Signature extends `${string}($${infer Text}`
  ? ParameterList<Text>
  : [];
