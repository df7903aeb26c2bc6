/** The names that `xsl:element` and `xsl:attribute` give. */
import {
  ATTRIBUTE,
  ELEMENT,
  INTEGER,
  isFailure,
  literal,
  located,
  names,
  Operand,
  quoted,
  splitQName,
  trimWhitespace,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
  XyliteError,
  type Compiler,
  type Evaluator,
  type Expr,
  type NameId,
  type Sequence,
} from '../../../interface/index.js';
import { custom } from '../run/operations.js';
import type { SheetElement } from '../source/sheet-element.js';
import type { Scope } from '../xpath/scope.js';
import { templateIn } from '../xpath/value-templates.js';

type Named = typeof ELEMENT | typeof ATTRIBUTE;

const CODES = {
  [ELEMENT]: { invalid: 'XTDE0820', unbound: 'XTDE0830', reserved: 'XTDE0835' },
  [ATTRIBUTE]: { invalid: 'XTDE0850', unbound: 'XTDE0860', reserved: 'XTDE0865' },
};

/** Gives the id of the name. */
export function computedName(kind: Named, element: SheetElement, scope: Scope): Expr {
  const { position, inherited } = element;
  const name = templateIn('name', element, scope);
  const namespace = templateIn('namespace', element, scope);
  const resolve = (text: Sequence, uri: Sequence): NameId =>
    nameFor(kind, trimWhitespace(text as string), uri as string | undefined, inherited.namespaces);

  if (name.kind === 'literal' && namespace.kind === 'literal') {
    try {
      return literal(resolve(name.value, namespace.value), position);
    } catch (error) {
      // It is an error only if the instruction runs.
      if (!isFailure(error)) throw error;
    }
  }
  const value = (operands: readonly Expr[], compiler: Compiler): Evaluator => {
    const [textOf, uriOf] = operands.map((operand) => new Operand(operand, compiler));
    const known = new Map<Sequence, NameId>();
    let knownUri: Sequence;
    return (frame) => {
      const text = textOf.get(frame);
      const uri = uriOf.get(frame);
      if (uri !== knownUri) known.clear();
      knownUri = uri;
      let id = known.get(text);
      try {
        if (id === undefined) known.set(text, (id = resolve(text, uri)));
      } catch (error) {
        throw located(error, position);
      }
      return id;
    };
  };
  return custom({ name: 'name', type: INTEGER, value }, [name, namespace], position);
}

function nameFor(
  kind: Named,
  text: string,
  given: string | undefined,
  namespaces: ReadonlyMap<string, string>,
): NameId {
  const codes = CODES[kind];
  const parts = splitQName(text);
  if (!parts) throw new XyliteError(codes.invalid, `${quoted(text)} is not a valid name.`);
  const { prefix, local } = parts;
  if (kind === ATTRIBUTE && text === 'xmlns' && !given)
    throw new XyliteError('XTDE0855', 'An attribute cannot be named xmlns. Use xsl:namespace.');

  const inScope =
    prefix === '' ? (kind === ELEMENT ? (namespaces.get('') ?? '') : '') : namespaces.get(prefix);
  const uri = given === undefined ? inScope : trimWhitespace(given);
  if (uri === undefined)
    throw new XyliteError(codes.unbound, `The prefix of ${text} is not declared.`);
  if (uri === XMLNS_NAMESPACE)
    throw new XyliteError(codes.reserved, `No name may be in the namespace ${uri}.`);
  return names.intern(kind, local, uri, prefixFor(kind, prefix, uri));
}

/** The prefix that was written, unless the namespace rules it out. */
function prefixFor(kind: Named, written: string, uri: string): string {
  if (uri === '') return '';
  if (uri === XML_NAMESPACE) return 'xml';
  const isUsable = written !== 'xml' && written !== 'xmlns' && (written !== '' || kind === ELEMENT);
  return isUsable ? written : 'ns0';
}
