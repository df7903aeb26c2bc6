import {
  converterTo,
  FunctionItem,
  readType,
  sequenceOf,
  type Converter,
  type FunctionSignature,
  type Sequence,
} from '../../../interface/index.js';
import { coercingThroughout } from './coercion.js';

/** A function item that a built-in makes. Its arguments are coerced before `body` gets them. */
export class NativeFunction extends FunctionItem {
  readonly #converters: readonly Converter[];

  constructor(
    readonly signature: FunctionSignature,
    private readonly body: (...args: Sequence[]) => Sequence,
  ) {
    super();
    this.#converters = signature.parameters.map((type, index) =>
      converterTo(type, `Argument ${index + 1} of the function`),
    );
  }

  /** From a type such as `function(xs:string) as xs:boolean`. */
  static of(type: string, body: (...args: Sequence[]) => Sequence): NativeFunction {
    const { item } = coercingThroughout(readType(type));
    return new NativeFunction((item as { signature: FunctionSignature }).signature, body);
  }

  call(args: Sequence[]): Sequence {
    const result = this.body(...args.map((value, index) => this.#converters[index](value)));
    return Array.isArray(result) ? sequenceOf(result) : result;
  }
}
