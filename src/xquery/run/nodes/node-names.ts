import { XyliteError } from '../../../errors/xylite-error.js';
import { ATTRIBUTE, ELEMENT, NAMESPACE, type NodeKind } from '../../../table/kinds.js';
import { names, XML_NAMESPACE, XMLNS_NAMESPACE, type NameId } from '../../../table/names.js';
import { atomicTypeOf, QName, type Atomic } from '../../../xdm/atomic/atomic.js';
import {
  collapseWhitespace,
  isNCName,
  splitQName,
  trimWhitespace,
} from '../../../xdm/atomic/lexical.js';
import { xs } from '../../../xdm/atomic/types.js';
import { atomizeOptional, describeValue } from '../../../xdm/atomize.js';
import type { Sequence } from '../../../xdm/sequence.js';
import type { StaticContext } from '../../plan/static-context.js';

/** The name that a computed constructor or `rename` gives a node of `kind`. */
export function constructedName(value: Sequence, kind: NodeKind, context: StaticContext): NameId {
  const given = atomizeOptional(value);
  if (kind === ELEMENT || kind === ATTRIBUTE) {
    const name = given instanceof QName ? given : parseQName(nameText(given), kind, context);
    return internChecked(name, kind);
  }
  const local = kind === NAMESPACE && given === undefined ? '' : nameText(given);
  if (kind === NAMESPACE) {
    if (local !== '' && !isNCName(local))
      throw new XyliteError('XQDY0074', `"${local}" is not a valid prefix.`);
  } else if (!isNCName(local)) {
    throw new XyliteError(
      'XQDY0041',
      `"${local}" is not a valid name for a processing instruction.`,
    );
  } else if (local.toLowerCase() === 'xml') {
    throw new XyliteError('XQDY0064', `A processing instruction cannot be named "${local}".`);
  }
  return names.intern(kind, local);
}

function nameText(value: Atomic | undefined): string {
  const primitive = value === undefined ? undefined : atomicTypeOf(value).primitive;
  if (primitive === xs.string || primitive === xs.untypedAtomic)
    return trimWhitespace(String(value));
  throw new XyliteError('XPTY0004', `A node cannot be named by ${describeValue(value)}.`);
}

function parseQName(text: string, kind: NodeKind, { namespaces }: StaticContext): QName {
  const braced = text.startsWith('Q{') && /^Q\{([^{}]*)\}(.*)$/s.exec(text);
  if (braced && isNCName(braced[2])) return new QName(collapseWhitespace(braced[1]), braced[2]);
  const parts = splitQName(text);
  if (!parts) throw new XyliteError('XQDY0074', `"${text}" is not a valid name.`);
  const { prefix, local } = parts;
  if (prefix === '') return new QName(kind === ELEMENT ? (namespaces.get('') ?? '') : '', local);
  const uri = namespaces.get(prefix);
  if (!uri) throw new XyliteError('XQDY0074', `The prefix of the name "${text}" is not declared.`);
  return new QName(uri, local, prefix);
}

function internChecked(name: QName, kind: NodeKind): NameId {
  const { uri, local } = name;
  const isAttribute = kind === ATTRIBUTE;
  // An attribute without a prefix is in no namespace, so it is given one.
  const needsPrefix = isAttribute && name.prefix === '' && uri !== '';
  const prefix = needsPrefix ? (uri === XML_NAMESPACE ? 'xml' : 'ns0') : name.prefix;
  const isReserved =
    uri === XMLNS_NAMESPACE ||
    prefix === 'xmlns' ||
    (isAttribute && uri === '' && local === 'xmlns') ||
    (prefix === 'xml') !== (uri === XML_NAMESPACE);
  if (isReserved) {
    throw new XyliteError(
      isAttribute ? 'XQDY0044' : 'XQDY0096',
      `The name ${name} is reserved for namespace declarations.`,
    );
  }
  return names.intern(kind, local, uri, prefix);
}
