import { extensionAdvice, FN_NAMESPACE, type QName } from '../../../interface/index.js';

const LEFT_OUT: Readonly<Record<string, string>> = {
  'paths over JSON': 'jkey jnode-content jnode-position jnode-selector jposition jtree jvalue',
  'Invisible XML': 'invisible-xml',
  'schema functions': 'atomic-type-annotation node-type-annotation schema-type xsd-validator',
};

const IN_EXTENSIONS: Readonly<Partial<Record<string, string>>> = {
  hash: 'hashes',
  'html-doc': 'html',
  'parse-html': 'html',
};

/** Why a function of the drafts is not there, if this is one. */
export function explainAbsence(name: QName): string | undefined {
  if (name.uri !== FN_NAMESPACE) return undefined;
  const extension = Object.hasOwn(IN_EXTENSIONS, name.local) && IN_EXTENSIONS[name.local];
  if (extension) return extensionAdvice(extension, String(name));
  const feature = Object.keys(LEFT_OUT).find((each) =>
    LEFT_OUT[each].split(' ').includes(name.local),
  );
  return feature && `${name} belongs to XQuery 4.0's ${feature}, which Xylite leaves out.`;
}
