/** A built-in atomic type of XML Schema. Types are compared by identity. */
export class AtomicType {
  /** The primitive type that this one is or restricts; `xs:untypedAtomic` counts as one. */
  readonly primitive: AtomicType;

  constructor(
    /** The local name in the `xs` namespace. */
    readonly name: string,
    readonly base?: AtomicType,
    /** The member types, for the unions `xs:numeric` and `xs:error`. */
    readonly members?: readonly AtomicType[],
  ) {
    this.primitive = base?.base ? base.primitive : this;
  }

  /** Whether every value of this type is one of `other`. */
  derivesFrom(other: AtomicType): boolean {
    if (this === other) return true;
    if (this.members) return this.members.every((member) => member.derivesFrom(other));
    if (other.members) return other.members.some((member) => this.derivesFrom(member));
    return this.base !== undefined && this.base.derivesFrom(other);
  }

  toString(): string {
    return `xs:${this.name}`;
  }
}

const typesByName = new Map<string, AtomicType>();

function define(name: string, base?: AtomicType, members?: readonly AtomicType[]): AtomicType {
  const type = new AtomicType(name, base, members);
  typesByName.set(name, type);
  return type;
}

const anyAtomicType = define('anyAtomicType');
const string = define('string', anyAtomicType);
const normalizedString = define('normalizedString', string);
const token = define('token', normalizedString);
const Name = define('Name', token);
const NCName = define('NCName', Name);
const double = define('double', anyAtomicType);
const float = define('float', anyAtomicType);
const decimal = define('decimal', anyAtomicType);
const integer = define('integer', decimal);
const nonPositiveInteger = define('nonPositiveInteger', integer);
const long = define('long', integer);
const int = define('int', long);
const short = define('short', int);
const nonNegativeInteger = define('nonNegativeInteger', integer);
const unsignedLong = define('unsignedLong', nonNegativeInteger);
const unsignedInt = define('unsignedInt', unsignedLong);
const unsignedShort = define('unsignedShort', unsignedInt);
const duration = define('duration', anyAtomicType);
const dateTime = define('dateTime', anyAtomicType);

/** The built-in atomic types: `xs.integer` is `xs:integer`. */
export const xs = {
  anyAtomicType,
  untypedAtomic: define('untypedAtomic', anyAtomicType),
  string,
  normalizedString,
  token,
  language: define('language', token),
  NMTOKEN: define('NMTOKEN', token),
  Name,
  NCName,
  ID: define('ID', NCName),
  IDREF: define('IDREF', NCName),
  ENTITY: define('ENTITY', NCName),
  anyURI: define('anyURI', anyAtomicType),
  boolean: define('boolean', anyAtomicType),
  double,
  float,
  decimal,
  integer,
  nonPositiveInteger,
  negativeInteger: define('negativeInteger', nonPositiveInteger),
  long,
  int,
  short,
  byte: define('byte', short),
  nonNegativeInteger,
  positiveInteger: define('positiveInteger', nonNegativeInteger),
  unsignedLong,
  unsignedInt,
  unsignedShort,
  unsignedByte: define('unsignedByte', unsignedShort),
  duration,
  yearMonthDuration: define('yearMonthDuration', duration),
  dayTimeDuration: define('dayTimeDuration', duration),
  dateTime,
  dateTimeStamp: define('dateTimeStamp', dateTime),
  date: define('date', anyAtomicType),
  time: define('time', anyAtomicType),
  gYearMonth: define('gYearMonth', anyAtomicType),
  gYear: define('gYear', anyAtomicType),
  gMonthDay: define('gMonthDay', anyAtomicType),
  gMonth: define('gMonth', anyAtomicType),
  gDay: define('gDay', anyAtomicType),
  base64Binary: define('base64Binary', anyAtomicType),
  hexBinary: define('hexBinary', anyAtomicType),
  QName: define('QName', anyAtomicType),
  NOTATION: define('NOTATION', anyAtomicType),
  numeric: define('numeric', anyAtomicType, [double, float, decimal]),
  error: define('error', anyAtomicType, []),
} as const;

/** The atomic types by their local names. */
export const atomicTypes: ReadonlyMap<string, AtomicType> = typesByName;
