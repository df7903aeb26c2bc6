import { XyliteError } from '../../../errors/xylite-error.js';
import { decodeKey, encodeKey } from '../../../formats/common/key-names.js';
import { findIllegalCharacter } from '../../../formats/common/xml-characters.js';
import { quoted } from '../../../xdm/atomic/cast-errors.js';
import { builtin, type Builtin } from '../../../xquery/plan/builtin.js';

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
