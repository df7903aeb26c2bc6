/** `xsl:sort`, whose keys `xsl:merge` shares. */
import {
  atomize,
  describeValue,
  located,
  quoted,
  recoded,
  resolveCollation,
  sequenceOf,
  sortedIndexes,
  stringOf,
  textOf,
  tick,
  toArray,
  trimWhitespace,
  typeOf,
  XNode,
  XsDouble,
  XyliteError,
  type Atomic,
  type Collation,
  type Compiler,
  type Evaluator,
  type Expr,
  type Item,
  type Sequence,
  type SortOrder,
  type Variable,
} from '../../../interface/index.js';
import type { Ambient, Turn } from '../model/ambient.js';
import { Opaque, OPAQUE } from '../model/opaque.js';
import type { Shared } from '../model/package.js';
import { computed, contextExpr, custom, mapped, PER_ITEM, valuesOf } from '../run/operations.js';
import { numberOf } from '../run/xpath1-values.js';
import { readBoolean } from '../source/names.js';
import type { SheetElement } from '../source/sheet-element.js';
import { isLanguage } from '../source/validate.js';
import { optionalExpression } from '../xpath/expressions.js';
import { changed, inner, refocused, temporary, type Scope } from '../xpath/scope.js';
import { templateIn } from '../xpath/value-templates.js';
import { compileContent, selectOrContent } from './sequence-constructor.js';

const UCA = 'http://www.w3.org/2013/collation/UCA';
const SETTINGS = ['order', 'data-type', 'lang', 'case-order', 'collation', 'stable'];

/** The effective attributes of one key. */
export class KeySettings extends Opaque implements SortOrder {
  readonly descending: boolean;
  readonly emptyGreatest = false;
  readonly collation: Collation;
  readonly dataType: string | undefined;

  constructor(
    readonly written: readonly (string | undefined)[],
    element: SheetElement,
    { asXslt1, sortLanguage }: Shared,
  ) {
    super();
    const [
      order,
      dataType,
      lang = sortLanguage,
      caseOrder = sortLanguage && 'upper-first',
      collation,
      stable,
    ] = written;
    this.descending = oneOf('order', order, ['ascending', 'descending']) === 'descending';
    // A name with a prefix is another processor's.
    this.dataType = dataType?.match(/[:{]/)
      ? undefined
      : oneOf('data-type', dataType, ['text', 'number']);
    if (asXslt1) this.dataType ??= 'text';
    oneOf('case-order', caseOrder, ['upper-first', 'lower-first']);
    if (stable !== undefined && readBoolean(stable) === undefined)
      oneOf('stable', stable, ['yes', 'no']);
    if (lang !== undefined && !isLanguage(lang))
      throw new XyliteError('XTDE0030', `${quoted(lang)} is not the code of a language.`);

    const byLanguage = `${UCA}?lang=${lang || 'en'};caseFirst=${caseOrder?.replace('-first', '') ?? 'false'}`;
    const uri = collation ?? (lang || caseOrder ? byLanguage : element.inherited.collation);
    this.collation = collationAt(uri, element, 'XTDE1035');
  }
}

export function oneOf(
  attribute: string,
  value: string | undefined,
  choices: readonly string[],
): string | undefined {
  if (value === undefined || choices.includes(value)) return value;
  throw new XyliteError(
    'XTDE0030',
    `The attribute ${attribute} cannot be ${quoted(value)}. Use ${choices.join(', ')}.`,
  );
}

export function collationAt(uri: string, element: SheetElement, code: string): Collation {
  try {
    return resolveCollation(uri, element.inherited.baseUri);
  } catch (error) {
    throw located(recoded(error, new Map([['FOCH0002', code]])), element.position);
  }
}

/** Items with the values of their keys, a column for each key. */
export class Keyed extends Opaque {
  constructor(
    readonly items: readonly Item[],
    readonly columns: readonly (readonly (Atomic | undefined)[])[],
    readonly settings: readonly KeySettings[],
  ) {
    super();
  }

  /** @param code For keys that cannot be compared. */
  order(code: string): ArrayLike<number> {
    try {
      return sortedIndexes(this.columns, this.settings);
    } catch (error) {
      throw recoded(error, new Map([['XPTY0004', code]]));
    }
  }
}

function keyValue(
  value: Sequence,
  dataType: string | undefined,
  takesFirst: boolean,
): Atomic | undefined {
  const values = value instanceof XNode ? [value.stringValue()] : atomize(value);
  if (values.length > 1 && !takesFirst)
    throw new XyliteError('XTTE1020', `A sort key must be one value, not ${describeValue(value)}.`);
  const key = values.at(0);
  if (dataType === 'number') return new XsDouble(numberOf(key));
  if (dataType === 'text') return key === undefined ? '' : stringOf(key);
  return key === undefined ? key : (textOf(key) ?? key);
}

/**
 * Gives `Keyed`.
 * @param ambient If the items are `Turn`s, the variable that `keyScope` reads theirs from.
 */
export function keyedExpr(
  keys: readonly SheetElement[],
  input: Expr,
  scope: Scope,
  keyScope: Scope,
  ambient?: Variable,
): Expr {
  const { position } = keys[0];
  const isMerge = keys[0].xsl === 'merge-key';
  const { shared } = scope.package;
  const values = keys.map((key, index) => {
    if (index > 0 && key.has('stable'))
      throw key.error('XTSE1017', 'Only the first xsl:sort can have stable.');
    if (!key.has('select') && key.children.length === 0)
      return contextExpr(keyScope.focus, key.position);
    return selectOrContent(
      key,
      temporary(key.has('select') ? keyScope : withoutMode(keyScope)),
      key.xsl === 'sort' ? 'XTSE1015' : 'XTSE3200',
    );
  });
  const settings = keys.map((key) => {
    const templates = SETTINGS.map((name) => templateIn(name, key, scope));
    return computed({ name: 'sort settings', type: OPAQUE }, templates, key.position, (written) => {
      const texts = written.map((text) =>
        text === undefined ? text : trimWhitespace(text as string),
      );
      return new KeySettings(texts, key, shared);
    });
  });

  const value = (operands: readonly Expr[], compiler: Compiler): Evaluator => {
    const [itemsOf, ...others] = operands.map((operand) => compiler.value(operand));
    const [keysOf, settingsOf] = [others.slice(0, keys.length), others.slice(keys.length)];
    const slot = ambient ? compiler.slotOf(ambient) : -1;
    return (frame) => {
      const items = toArray(itemsOf(frame));
      const chosen = valuesOf(settingsOf, frame) as KeySettings[];
      const { item, position, size } = frame;
      frame.size = isMerge ? 1 : items.length;
      const columns = keysOf.map((keyOf, key) =>
        items.map((each, index) => {
          tick();
          frame.item = ambient ? (each as Turn).item : each;
          frame.position = isMerge ? 1 : index + 1;
          if (ambient) frame.slots[slot] = (each as Turn).ambient;
          try {
            return keyValue(keyOf(frame), chosen[key].dataType, keys[key].isBackwards);
          } catch (error) {
            throw located(error, keys[key].position);
          }
        }),
      );
      frame.item = item;
      frame.position = position;
      frame.size = size;
      return new Keyed(items, columns, chosen);
    };
  };
  const roles = [0, ...values.map(() => PER_ITEM)];
  return custom(
    { name: 'keys', type: OPAQUE, roles, binds: ambient && [ambient], value },
    [input, ...values, ...settings],
    position,
  );
}

function withoutMode(scope: Scope): Scope {
  const ambient = mapped('no mode', OPAQUE, scope.ambient, (each) => (each as Ambient).withoutMode);
  return changed(scope, { ambient });
}

/** The input in the order of the `xsl:sort` children, if there are any. */
export function sortedBy(
  parent: SheetElement,
  input: Expr,
  scope: Scope,
  turns?: { scope: Scope; ambient: Variable },
): Expr {
  const keys = parent.all('sort');
  if (keys.length === 0) return input;
  const keyScope = turns?.scope ?? refocused(scope, typeOf(input).item);
  return mapped(
    'sort',
    typeOf(input),
    keyedExpr(keys, input, scope, keyScope, turns?.ambient),
    (value) => {
      const keyed = value as Keyed;
      const order = keyed.order('XTDE1030');
      return sequenceOf(keyed.items.map((_item, index) => keyed.items[order[index]]));
    },
  );
}

export function compilePerformSort(element: SheetElement, scope: Scope): Expr {
  const content = element.except('sort', 'fallback');
  if (element.has('select') && content.length > 0)
    throw element.error('XTSE1040', `${element} cannot have both select and content.`);
  return sortedBy(
    element,
    optionalExpression('select', element, scope) ?? compileContent(element, inner(scope), content),
    scope,
  );
}
