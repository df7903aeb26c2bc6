import { located, XyliteError } from '../../errors/xylite-error.js';
import {
  ATTRIBUTE,
  COMMENT,
  ELEMENT,
  NAMESPACE,
  PROCESSING_INSTRUCTION,
  TEXT,
  type NodeKind,
} from '../../table/kinds.js';
import {
  COMMENT_NAME,
  names,
  TEXT_NAME,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
  type NameId,
} from '../../table/names.js';
import { collapseWhitespace } from '../../xdm/atomic/lexical.js';
import { atomize } from '../../xdm/atomize.js';
import { XNode } from '../../xdm/node.js';
import type { Sequence } from '../../xdm/sequence.js';
import { isCallOf } from '../plan/build.js';
import type {
  DocumentConstructor,
  ElementConstructor,
  Expr,
  LeafConstructor,
} from '../plan/expr.js';
import type { StaticContext } from '../static-context.js';
import type { Compiler, Evaluator, Frame, Writer } from './compiler.js';
import { constructedName } from './node-names.js';

type Constructor = ElementConstructor | LeafConstructor | DocumentConstructor;

const XML_ID = names.intern(ATTRIBUTE, 'id', XML_NAMESPACE, 'xml');

export function compileConstructor(expr: Constructor, compiler: Compiler): Evaluator {
  const write = writeConstructor(expr, compiler);
  const { writers } = compiler.runtime;
  const { baseUri } = expr.static;
  return (frame) => writers.build(write, frame, baseUri);
}

export function writeConstructor(expr: Constructor, compiler: Compiler): Writer {
  if (expr.kind === 'leaf') return writeLeaf(expr, compiler);
  const { position, static: context } = expr;
  const parts = (expr.kind === 'element' ? expr.content : [expr.content]).map((part) =>
    writePart(part, context, compiler),
  );
  const name =
    expr.kind === 'element' ? compileName(expr.name, ELEMENT, context, compiler) : undefined;
  const namespaces = expr.kind === 'element' ? expr.namespaces : [];
  const inherited = expr.kind === 'element' && expr.nested ? 'outer' : 'all';
  const inherits = context.inheritNamespaces ? inherited : 'none';
  return (frame, tree) => {
    const { mode } = tree;
    try {
      if (name) tree.startElement(name(frame), namespaces, inherits);
      else tree.startDocument();
      tree.mode = context;
      for (const write of parts) {
        write(frame, tree);
        tree.endPart();
      }
    } catch (error) {
      throw located(error, position);
    }
    tree.mode = mode;
    tree.end();
  };
}

/** Writing in place is the same as building and copying, unless the copy changes namespaces. */
function writePart(part: Expr, context: StaticContext, compiler: Compiler): Writer {
  const isNested = part.kind === 'element' && part.nested;
  if (isNested || (context.preserveNamespaces && context.inheritNamespaces))
    return compiler.writer(part);
  const evaluate = compiler.value(part);
  return (frame, tree) => tree.content(evaluate(frame));
}

function compileName(
  expr: Expr,
  kind: NodeKind,
  context: StaticContext,
  compiler: Compiler,
): (frame: Frame) => NameId {
  if (expr.kind === 'literal') {
    // A bad name is a dynamic error, so it is not looked at before the constructor runs.
    let known: NameId | undefined;
    return () => (known ??= constructedName(expr.value, kind, context));
  }
  const namesake =
    expr.kind === 'builtin-call' && isCallOf(expr, 'fn:node-name') ? expr.args[0] : undefined;
  if (kind <= ATTRIBUTE && (namesake?.kind === 'variable' || namesake?.kind === 'context')) {
    const evaluateNode = compiler.value(namesake);
    const evaluateName = compiler.value(expr);
    return (frame) => {
      const node = evaluateNode(frame);
      if (node instanceof XNode && node.kind === kind) return node.table.name[node.pre];
      return constructedName(evaluateName(frame), kind, context);
    };
  }
  const evaluate = compiler.value(expr);
  const byText = new Map<string, NameId>();
  return (frame) => {
    const value = evaluate(frame);
    if (typeof value !== 'string') return constructedName(value, kind, context);
    let name = byText.get(value);
    if (name === undefined) {
      name = constructedName(value, kind, context);
      byText.set(value, name);
    }
    return name;
  };
}

function writeLeaf(expr: LeafConstructor, compiler: Compiler): Writer {
  const { nodeKind, position } = expr;
  const fixedName = nodeKind === TEXT ? TEXT_NAME : COMMENT_NAME;
  const nameOf = expr.name && compileName(expr.name, nodeKind, expr.static, compiler);
  const parts = expr.content.map((part) => compiler.value(part));
  return (frame, tree) => {
    try {
      const name = nameOf ? nameOf(frame) : fixedName;
      let text = '';
      for (const part of parts) {
        const joined = joinedText(part(frame));
        if (joined === undefined && nodeKind === TEXT) return;
        text += joined ?? '';
      }
      tree.leaf(nodeKind, name, checkedValue(nodeKind, name, text));
    } catch (error) {
      throw located(error, position);
    }
  };
}

/** The atomized value joined by spaces, or `undefined` if there is none. */
function joinedText(value: Sequence): string | undefined {
  if (typeof value === 'string' || value === undefined) return value;
  if (value instanceof XNode) return value.stringValue();
  const values = atomize(value);
  if (values.length > 1) return values.map(String).join(' ');
  return values.length === 0 ? undefined : String(values[0]);
}

function checkedValue(kind: NodeKind, name: NameId, text: string): string {
  switch (kind) {
    case ATTRIBUTE:
      return name === XML_ID ? collapseWhitespace(text) : text;
    case COMMENT:
      if (!text.includes('--') && !text.endsWith('-')) return text;
      throw new XyliteError('XQDY0072', 'A comment cannot contain "--" or end with "-".');
    case PROCESSING_INSTRUCTION:
      if (!text.includes('?>')) return text.replace(/^[ \t\r\n]+/, '');
      throw new XyliteError('XQDY0026', 'A processing instruction cannot contain "?>".');
    case NAMESPACE:
      return checkedNamespace(names.get(name).local, collapseWhitespace(text));
    default:
      return text;
  }
}

function checkedNamespace(prefix: string, uri: string): string {
  const isReserved =
    prefix === 'xmlns' || uri === XMLNS_NAMESPACE || (prefix === 'xml') !== (uri === XML_NAMESPACE);
  if (uri !== '' && !isReserved) return uri;
  throw new XyliteError('XQDY0101', `The prefix "${prefix}" cannot be bound to "${uri}".`);
}
