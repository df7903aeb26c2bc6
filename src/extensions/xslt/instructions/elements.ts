/** Literal result elements, `xsl:element` and `xsl:document`. */
import {
  ATTRIBUTE,
  CONSTRUCTS,
  DOCUMENT,
  ELEMENT,
  isEmptyLiteral,
  literal,
  located,
  names,
  one,
  Operand,
  type Compiler,
  type Evaluator,
  type Expr,
  type Frame,
  type NameId,
  type NamespaceBinding,
  type NodeName,
} from '../../../interface/index.js';
import type { Package } from '../model/package.js';
import {
  custom,
  emitting,
  isRecording,
  nodeType,
  sequenceExpr,
  type Emit,
} from '../run/operations.js';
import { runOf } from '../run/transformation.js';
import type { Inherited, SheetElement } from '../source/sheet-element.js';
import { bindingForName, NO_BINDINGS } from '../trees/namespace-context.js';
import type { OutputWriter } from '../trees/output-writer.js';
import { inner, type Scope } from '../xpath/scope.js';
import { compileValueTemplate } from '../xpath/value-templates.js';
import { computedName } from './computed-names.js';
import { attributeText, leafExpr } from './leaves.js';
import { compileContent } from './sequence-constructor.js';
import { attributeSetsOf } from './templates.js';

const ELEMENT_TYPE = nodeType(ELEMENT);

/** Writes an element whose start tag `begin` writes. */
function elementWriter(
  begin: Emit,
  content: Expr,
  element: SheetElement,
  compiler: Compiler,
): Emit {
  const { position } = element;
  const withholds = !element.flag('inherit-namespaces', true);
  const start = compiler.once(begin);
  const write = isEmptyLiteral(content) ? undefined : compiler.writer(content);
  const withhold = withholds
    ? compiler.once((_frame, out: OutputWriter) => out.withholdNamespaces())
    : undefined;
  return (frame, out) => {
    try {
      start(frame, out);
      withhold?.(frame, out);
      write?.(frame, out);
    } catch (error) {
      throw located(error, position);
    }
    out.close();
  };
}

function aliased(name: NodeName, aliases: Package['aliases']): NameId {
  const alias = name.kind === ATTRIBUTE && name.uri === '' ? undefined : aliases.get(name.uri);
  const { prefix, uri } = alias ?? name;
  return names.intern(name.kind, name.local, uri, prefix);
}

const copiedBindings = new WeakMap<Inherited, readonly NamespaceBinding[]>();

/** The namespaces of the stylesheet that a literal result element takes along. */
function bindingsOf(
  inherited: Inherited,
  aliases: Package['aliases'],
): readonly NamespaceBinding[] {
  let bindings = copiedBindings.get(inherited);
  if (!bindings) {
    const targets = new Set([...aliases.values()].map(({ uri }) => uri));
    const isCopied = (uri: string): boolean =>
      targets.has(uri) || (!inherited.excluded.has(uri) && !aliases.has(uri));
    const all = Array.from(inherited.namespaces, ([prefix, uri]) => ({ prefix, uri }));
    const copied = all.filter(({ prefix, uri }) => prefix !== 'xml' && isCopied(uri));
    copiedBindings.set(inherited, (bindings = copied.length > 0 ? copied : NO_BINDINGS));
  }
  return bindings;
}

function including(
  bindings: readonly NamespaceBinding[],
  { prefix, uri }: NodeName,
): readonly NamespaceBinding[] {
  const bound = bindings.find((binding) => binding.prefix === prefix)?.uri ?? '';
  if (bound === uri || prefix === 'xml') return bindings;
  const others = bindings.filter((binding) => binding.prefix !== prefix);
  return uri === '' ? others : [...others, bindingForName(prefix, uri)];
}

export function compileLiteralElement(element: SheetElement, scope: Scope): Expr {
  const { position, inherited } = element;
  const { aliases } = scope.package;
  const name = aliased(element.name, aliases);
  const bindings = including(bindingsOf(inherited, aliases), names.get(name));
  const attributes = element.literals.map((each) => {
    const attribute = aliased(names.get(each.name), aliases);
    return {
      name: attribute,
      value: attributeText(attribute, compileValueTemplate(each.value, element, scope)),
    };
  });

  // Most attributes are known to be the first of their name, and to need no declaration.
  const sets = attributeSetsOf(element, scope);
  const isPlain = ({ name: each }: { name: NameId }): boolean =>
    names.get(each).uri === '' || names.get(each).prefix === 'xml';
  const plain =
    sets.length === 0 && aliases.size === 0 && attributes.every(isPlain) ? attributes : [];
  const others =
    plain === attributes
      ? []
      : attributes.map((each) =>
          leafExpr(ATTRIBUTE, literal(each.name, position), each.value, element),
        );
  const content = sequenceExpr(
    [...sets, ...others, compileContent(element, inner(scope))],
    position,
  );

  const operands = [content, ...plain.map(({ value }) => value)];
  const type = one({
    kind: 'node',
    test: { nodeKind: ELEMENT, uri: names.get(name).uri, local: element.name.local },
  });
  return emitting({ name: 'element', type }, operands, position, ([body, ...values], compiler) => {
    const attributeNames = plain.map((each) => each.name);
    const texts = values.map((value) => new Operand(value, compiler));
    const { baseUri } = inherited;
    const open = compiler.once((_frame, out: OutputWriter) => out.open(name, bindings, baseUri));
    if (texts.length === 0) return elementWriter(open, body, element, compiler);
    const addAttribute = compiler.once((frame: Frame, [out, index]: [OutputWriter, number]) =>
      out.plainAttribute(attributeNames[index], texts[index].get(frame) as string),
    );
    const beginInSteps: Emit = (frame, out) => {
      open(frame, out);
      texts.forEach((_text, index) => addAttribute(frame, [out, index]));
    };
    const begin: Emit = (frame, out) => {
      out.open(name, bindings, baseUri);
      for (let index = 0; index < texts.length; index++)
        out.plainAttribute(attributeNames[index], texts[index].get(frame) as string);
    };
    return elementWriter(isRecording(compiler) ? beginInSteps : begin, body, element, compiler);
  });
}

export function compileElement(element: SheetElement, scope: Scope): Expr {
  const { position } = element;
  const content = sequenceExpr(
    [...attributeSetsOf(element, scope), compileContent(element, inner(scope))],
    position,
  );
  const operands = [computedName(ELEMENT, element, scope), content];
  return emitting(
    { name: 'element', type: ELEMENT_TYPE },
    operands,
    position,
    ([name, body], compiler) => {
      const nameOf = new Operand(name, compiler);
      const { bindings } = runOf(compiler).trees;
      const begin: Emit = (frame, out) => {
        const id = nameOf.get(frame) as NameId;
        out.open(id, bindings.ofName(id), element.inherited.baseUri);
      };
      return elementWriter(begin, body, element, compiler);
    },
  );
}

/** A new document node. Inside another node it is built apart, as it may hold no attribute. */
export function documentExpr(content: Expr, { position, inherited }: SheetElement): Expr {
  const value = ([body]: readonly Expr[], compiler: Compiler): Evaluator => {
    const write = compiler.writer(body);
    const { trees } = runOf(compiler);
    const begin = compiler.once(() => {
      const out = trees.take();
      out.openDocument(inherited.baseUri);
      return out;
    });
    return (frame) => {
      const out = begin(frame);
      try {
        write(frame, out);
      } catch (error) {
        throw located(error, position);
      }
      out.close();
      return trees.finish(out);
    };
  };
  return custom(
    { name: 'document', type: nodeType(DOCUMENT), flags: CONSTRUCTS, value },
    [content],
    position,
  );
}

export function compileDocument(element: SheetElement, scope: Scope): Expr {
  return documentExpr(compileContent(element, inner(scope)), element);
}
