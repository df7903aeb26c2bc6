import {
  ANY_ITEM,
  ANY_SEQUENCE,
  FunctionItem,
  one,
  QName,
  variableOfType,
  type FunctionSignature,
  type Sequence,
  type Variable,
} from '../../../interface/index.js';
import { XSLT_NAMESPACE } from '../source/names.js';

/** State of XSLT's own that travels through the plan as a value. No stylesheet ever sees one. */
export class Opaque extends FunctionItem {
  get signature(): FunctionSignature {
    return { parameters: [], result: ANY_SEQUENCE };
  }

  call(): Sequence {
    return undefined;
  }
}

export const OPAQUE = one(ANY_ITEM);

export function hiddenVariable(local: string): Variable {
  return variableOfType(new QName(XSLT_NAMESPACE, local, 'xsl'), OPAQUE);
}
