import { located, XyliteError } from '../../../errors/xylite-error.js';
import {
  ATTRIBUTE,
  COMMENT,
  ELEMENT,
  NAMESPACE,
  PROCESSING_INSTRUCTION,
  TEXT,
  type NodeKind,
} from '../../../table/kinds.js';
import {
  COMMENT_NAME,
  names,
  TEXT_NAME,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
  type NameId,
} from '../../../table/names.js';
import { stringOf } from '../../../xdm/atomic/atomic.js';
import { collapseWhitespace } from '../../../xdm/atomic/lexical.js';
import { atomize, isAtomic } from '../../../xdm/atomize.js';
import { XNode } from '../../../xdm/node.js';
import type { Sequence } from '../../../xdm/sequence.js';
import type {
  DocumentConstructor,
  ElementConstructor,
  Expr,
  LeafConstructor,
} from '../../plan/expr.js';
import type { StaticContext } from '../../plan/static-context.js';
import type { CopyMode, TreeWriter } from '../../trees/tree-writer.js';
import type { TableWriter } from '../../trees/writer-pool.js';
import type { Compiler, Evaluator, Frame, Step, Writer } from '../base/compiler.js';
import { ConstructorName } from './constructor-name.js';

type Constructor = ElementConstructor | LeafConstructor | DocumentConstructor;

const XML_ID = names.intern(ATTRIBUTE, 'id', XML_NAMESPACE, 'xml');

export function compileConstructor(expr: Constructor, compiler: Compiler): Evaluator {
  const write =
    expr.kind === 'document' ? writeDocument(expr, compiler) : writeConstructor(expr, compiler);
  const { writers } = compiler.runtime;
  const { baseUri } = expr.static;
  if (compiler.mayKeep(expr)) return (frame) => writers.build(write, frame, baseUri);
  const begin = compiler.once(() => {
    const tree = writers.take(baseUri);
    return { tree, root: tree.builder.table.length };
  });
  return (frame) => {
    const { tree, root } = begin(frame);
    write(frame, tree);
    return writers.finish(tree, root, baseUri);
  };
}

function writeDocument(
  { content, position, static: context }: DocumentConstructor,
  compiler: Compiler,
): (frame: Frame, tree: TableWriter) => void {
  const write = writePart(content, context, compiler);
  const start = compiler.once((_frame, tree: TableWriter) => {
    tree.builder.startDocument();
    tree.mode = context;
  });
  return (frame, tree) => {
    start(frame, tree);
    try {
      write(frame, tree);
    } catch (error) {
      throw located(error, position);
    }
    tree.end();
  };
}

export function writeConstructor(
  expr: ElementConstructor | LeafConstructor,
  compiler: Compiler,
): Writer {
  if (expr.kind === 'leaf') return writeLeaf(expr, compiler);
  const { position, namespaces, static: context } = expr;
  const parts = expr.content.map((part) => writePart(part, context, compiler));
  const name = new ConstructorName(expr.name, ELEMENT, context, compiler);
  const inherited = expr.nested ? 'outer' : 'all';
  const inherits = context.inheritNamespaces ? inherited : 'none';
  if (!compiler.mayKeep(expr)) {
    const start = compiler.once((frame, tree: TreeWriter) => {
      const { mode } = tree;
      tree.startElement(name.get(frame), namespaces, inherits);
      tree.mode = context;
      return mode;
    });
    return writeResumably(expr, start, parts, compiler);
  }
  return (frame, tree) => {
    const { mode } = tree;
    try {
      tree.startElement(name.get(frame), namespaces, inherits);
      tree.mode = context;
      for (let index = 0; index < parts.length; index++) {
        parts[index](frame, tree);
        tree.endPart();
      }
    } catch (error) {
      throw located(error, position);
    }
    tree.mode = mode;
    tree.end();
  };
}

/** An element in a deep call, whose replay must go on from where the tree stands. */
function writeResumably(
  { position }: ElementConstructor,
  start: Step<CopyMode, TreeWriter>,
  parts: readonly Writer[],
  compiler: Compiler,
): Writer {
  const steps = parts.map((write) =>
    compiler.once((frame, tree: TreeWriter) => {
      write(frame, tree);
      tree.endPart();
    }),
  );
  return (frame, tree) => {
    try {
      const mode = start(frame, tree);
      for (const step of steps) step(frame, tree);
      tree.mode = mode;
    } catch (error) {
      throw located(error, position);
    }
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

function writeLeaf(expr: LeafConstructor, compiler: Compiler): Writer {
  const { nodeKind, position } = expr;
  const fixedName = nodeKind === TEXT ? TEXT_NAME : COMMENT_NAME;
  const nameOf = expr.name && new ConstructorName(expr.name, nodeKind, expr.static, compiler);
  const parts = expr.content.map((part) => compiler.value(part));
  return (frame, tree) => {
    try {
      const name = nameOf ? nameOf.get(frame) : fixedName;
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
  if (isAtomic(value)) return stringOf(value);
  const values = atomize(value);
  if (values.length > 1) return values.map(stringOf).join(' ');
  return values.length === 0 ? undefined : stringOf(values[0]);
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
