import {
  BOOLEAN,
  checkSequenceType,
  located,
  typeToString,
  type Ast,
  type Converter,
  type Sequence,
} from '../../../interface/index.js';
import { caster } from '../types/casting.js';
import { firstToAccept } from '../types/coercion.js';
import { applied, sugar } from './sugar.js';

export function castTo(
  kind: 'cast' | 'castable',
  operand: Ast.Expr,
  written: Ast.SequenceType,
): Ast.Expr {
  const { position } = written;
  return sugar(position, (scope) => {
    const type = checkSequenceType(written, scope.names);
    const operands = [scope.check(operand)];
    let convert: Converter;
    try {
      convert = caster(type, scope.static.namespaces);
    } catch (error) {
      throw located(error, position);
    }
    const name = `${kind} as ${typeToString(type)}`;
    if (kind === 'cast') return applied({ name, type }, operands, position, convert);
    const isCastable = (value: Sequence): boolean => firstToAccept([convert], value) !== undefined;
    return applied({ name, type: BOOLEAN }, operands, position, isCastable);
  });
}
