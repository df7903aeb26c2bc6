import {
  atomize,
  Binary,
  builtin,
  contentTypeOf,
  findIllegalCharacter,
  percentEncode,
  quoted,
  xs,
  XyliteError,
  type Builtin,
  type XMap,
} from '../../../interface/index.js';

const ESCAPED_IN_URI = /[^\w.~-]+/g;
const ESCAPED_IN_FORM = /[^\w.* -]+/g;

const escaped = (text: string): string => text.replace(ESCAPED_IN_URI, percentEncode);

function decodeForm(text: string): string {
  const invalid = (reason: string): XyliteError =>
    new XyliteError('web:invalid', `${quoted(text)} cannot be decoded: ${reason}.`);
  if (/%(?![0-9a-f]{2})/i.test(text)) throw invalid('a % needs two hexadecimal digits');
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  // A long run goes in parts, because WebKit gives up on a group that repeats too often.
  const decoded = text.replaceAll('+', ' ').replace(/(?:%..){1,1000}/g, (run, start: number) => {
    const bytes = Binary.tryParse(run.replaceAll('%', ''), xs.hexBinary)?.bytes;
    return decoder.decode(bytes, { stream: text[start + run.length] === '%' });
  });
  if (findIllegalCharacter(decoded) >= 0) throw invalid('it holds a character that no string may');
  return decoded;
}

export function createUrl(href: string, parameters?: XMap, anchor = ''): string {
  let url = href;
  let separator = href.includes('?') ? '&' : '?';
  parameters?.forEach((values, name) => {
    for (const value of atomize(values)) {
      url += `${separator}${escaped(String(name))}=${escaped(String(value))}`;
      separator = '&';
    }
  });
  return anchor === '' ? url : `${url}#${escaped(anchor)}`;
}

export const urlFunctions: Builtin[] = [
  builtin('web:content-type($path as xs:string) as xs:string', contentTypeOf),
  builtin(
    'web:create-url($href as xs:string, $parameters as map(*), $anchor? as xs:string) as xs:string',
    createUrl,
  ),
  builtin('web:encode-url($string as xs:string) as xs:string', (text) =>
    text.replace(ESCAPED_IN_FORM, percentEncode).replaceAll(' ', '+'),
  ),
  builtin('web:decode-url($string as xs:string) as xs:string', decodeForm),
];
