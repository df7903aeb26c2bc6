import {
  builtin,
  decodeKey,
  encodeKey,
  findIllegalCharacter,
  quoted,
  XyliteError,
  type Builtin,
} from '../../../interface/index.js';

export const keyFunctions: Builtin[] = [
  builtin(
    'convert:encode-key($key as xs:string, $lax? as xs:boolean) as xs:string',
    (key, lax = false) => encodeKey(key, lax),
  ),
  builtin(
    'convert:decode-key($name as xs:string, $lax? as xs:boolean) as xs:string',
    (name, lax = false) => {
      const key = decodeKey(name, lax);
      if (key !== undefined && findIllegalCharacter(key) < 0) return key;
      throw new XyliteError(
        'convert:key',
        `${quoted(name)} is no encoded key: a _ needs another, or a character's four hexadecimal digits.`,
      );
    },
  ),
];
