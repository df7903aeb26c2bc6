/** `xsl:message` and `xsl:assert`. */
import {
  ANY_EFFECT,
  ATTRIBUTE,
  BOOLEAN,
  EMPTY_SEQUENCE,
  ERROR_NAMESPACE,
  FunctionItem,
  isFailure,
  literal,
  NAMESPACE,
  QName,
  RaisedError,
  reference,
  sequenceOf,
  showItem,
  standardCall,
  toArray,
  trimWhitespace,
  variableOfType,
  XArray,
  XNode,
  type Expr,
  type Sequence,
} from '../../../interface/index.js';
import { computed, ifExpr, sequenceExpr, STRING } from '../run/operations.js';
import type { Transformation } from '../run/transformation.js';
import { readBoolean, readName } from '../source/names.js';
import type { SheetElement } from '../source/sheet-element.js';
import { expressionIn, optionalExpression } from '../xpath/expressions.js';
import { inner, staticContextAt, type Scope } from '../xpath/scope.js';
import { templateIn } from '../xpath/value-templates.js';
import { compileContent } from './sequence-constructor.js';
import { oneOf } from './sorting.js';

/** A message must not fail for what it holds. */
function messageDocument(run: Transformation, items: Sequence): XNode {
  const content = toArray(items).map((item) => {
    if (item instanceof FunctionItem && !(item instanceof XArray)) return showItem(item);
    return item instanceof XNode && (item.kind === ATTRIBUTE || item.kind === NAMESPACE)
      ? item.stringValue()
      : item;
  });
  return run.trees.document(sequenceOf(content), undefined);
}

function messageExpr(
  element: SheetElement,
  scope: Scope,
  terminate: Expr,
  defaultCode: string,
): Expr {
  const { position } = element;
  const parts = [
    optionalExpression('select', element, scope) ?? [],
    compileContent(element, inner(scope)),
  ].flat();
  const description = variableOfType(new QName(ERROR_NAMESPACE, 'description'), STRING);
  const catches = [
    {
      tests: [{}],
      variables: new Map([['description', description]]),
      body: reference(description, position),
    },
  ];
  const content: Expr = { kind: 'try', body: sequenceExpr(parts, position), catches, position };
  const operands = [content, terminate, templateIn('error-code', element, scope, '')];

  return computed(
    { name: 'message', type: EMPTY_SEQUENCE, flags: ANY_EFFECT },
    operands,
    position,
    ([items, ends, code], run) => {
      const terminates =
        readBoolean(ends as string) ?? oneOf('terminate', ends as string, ['yes', 'no']);
      const message = messageDocument(run, items);
      run.settings.onMessage?.(message);
      if (!terminates) return undefined;
      const text =
        trimWhitespace(message.stringValue()) || `${element} has ended the transformation.`;
      throw new RaisedError(
        errorCodeOf(code as string, element) ?? new QName(ERROR_NAMESPACE, defaultCode, 'err'),
        text,
        message,
      );
    },
  );
}

function errorCodeOf(text: string, { inherited }: SheetElement): QName | undefined {
  try {
    return readName(text, inherited.namespaces, { invalid: 'XTDE0030' });
  } catch (error) {
    if (isFailure(error)) return undefined;
    throw error;
  }
}

export function compileMessage(element: SheetElement, scope: Scope): Expr {
  return messageExpr(element, scope, templateIn('terminate', element, scope, 'no'), 'XTMM9000');
}

export function compileAssert(element: SheetElement, scope: Scope): Expr {
  const { position } = element;
  const nothing = literal(undefined, position);
  const test = standardCall(
    'boolean',
    [expressionIn('test', element, scope)],
    staticContextAt(element, scope),
    position,
  );
  const catches = [{ tests: [{}], variables: new Map(), body: literal(false, position) }];
  const check = ifExpr(
    { kind: 'try', body: test, catches, position },
    nothing,
    messageExpr(element, scope, literal('yes', position), 'XTMM9001'),
  );
  const isOn = computed(
    { name: 'assertions', type: BOOLEAN },
    [],
    position,
    (_values, run) => run.settings.checksAssertions ?? true,
  );
  return ifExpr(isOn, check, nothing);
}
