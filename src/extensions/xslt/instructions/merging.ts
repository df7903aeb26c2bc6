/** `xsl:merge` and `xsl:source-document`. Nothing is streamed, so a merge is a stable sort. */
import {
  ANY_ITEM,
  ANY_NODE,
  ANY_SEQUENCE,
  coerced,
  QName,
  reference,
  sameValue,
  sequenceOf,
  standardCall,
  stringValueOf,
  toArray,
  trimWhitespace,
  typeOf,
  variableOfType,
  XyliteError,
  zeroOrMore,
  type Expr,
  type XArray,
} from '../../../interface/index.js';
import { Turn, type Ambient, type MergeGroup } from '../model/ambient.js';
import type { Accumulator } from '../model/components.js';
import { OPAQUE } from '../model/opaque.js';
import type { Package } from '../model/package.js';
import { ACCUMULATORS } from '../run/accumulators.js';
import { nodeAtReference } from '../run/documents.js';
import { ANY_NODES, computed, forEachExpr, mapped, STRING } from '../run/operations.js';
import { XSLT_NAMESPACE } from '../source/names.js';
import type { SheetElement } from '../source/sheet-element.js';
import { expressionIn, optionalExpression } from '../xpath/expressions.js';
import { changed, inner, refocused, staticContextAt, type Scope } from '../xpath/scope.js';
import { templateIn } from '../xpath/value-templates.js';
import { forEachTurn, turnScope } from './control.js';
import { compileContent } from './sequence-constructor.js';
import { Keyed, keyedExpr } from './sorting.js';
import { refuseAttributes } from './variables.js';

/** The accumulators that `use-accumulators` names. */
export function accumulatorsOf(
  element: SheetElement,
  { accumulators }: Package,
): ReadonlySet<Accumulator> {
  const tokens = element.tokens('use-accumulators');
  if (tokens.join() === '#all') return new Set(accumulators.values());
  const named = new Set(
    tokens.map((token) => {
      const accumulator = accumulators.get(element.resolve(token, 'XTSE3300').expanded);
      if (!accumulator) throw element.error('XTSE3300', `No xsl:accumulator is named ${token}.`);
      return accumulator;
    }),
  );
  if (named.size < tokens.length)
    throw element.error('XTSE3300', 'use-accumulators names one twice.');
  return named;
}

/** The documents at some addresses, with the accumulators that the element asks for. */
function sourceDocuments(addresses: Expr, element: SheetElement, scope: Scope): Expr {
  const context = staticContextAt(element, scope);
  const accumulators = accumulatorsOf(element, scope.package);
  const isRestricted = element.has('use-accumulators') || element.flag('streamable');
  return computed(
    { name: 'source-document', type: ANY_NODES },
    [addresses],
    element.position,
    ([hrefs], run) => {
      const nodes = toArray(hrefs).map((item) => {
        const href = trimWhitespace(stringValueOf(item));
        const node = nodeAtReference(run, context, href, context.baseUri);
        if (!node) throw new XyliteError('FODC0002', `There is nothing at '${href}'.`);
        if (isRestricted) run.part(ACCUMULATORS).restrict(node, accumulators);
        return node;
      });
      return sequenceOf(nodes);
    },
  );
}

export function compileSourceDocument(element: SheetElement, scope: Scope): Expr {
  const documents = sourceDocuments(templateIn('href', element, scope), element, scope);
  return forEachExpr(documents, compileContent(element, refocused(scope, ANY_NODE)));
}

/** Gives a `Keyed` for each input sequence of one source. */
function compileSource(source: SheetElement, scope: Scope): Expr {
  const isFromAddresses = source.has('for-each-source');
  if (source.has('for-each-item'))
    refuseAttributes(source, ['for-each-source', 'use-accumulators', 'streamable'], 'XTSE3195');
  if (!isFromAddresses) refuseAttributes(source, ['use-accumulators'], 'XTSE3195');

  let anchors = optionalExpression('for-each-item', source, scope);
  if (isFromAddresses) {
    const addresses = coerced(
      'convert',
      expressionIn('for-each-source', source, scope),
      zeroOrMore(STRING.item),
      'for-each-source',
    );
    anchors = sourceDocuments(addresses, source, scope);
  }
  let select = expressionIn(
    'select',
    source,
    anchors ? refocused(scope, typeOf(anchors).item) : scope,
  );
  // So the specification has it, whether or not a processor streams.
  if (source.flag('streamable'))
    select = standardCall('snapshot', [select], staticContextAt(source, scope), source.position);

  // The attributes of the keys have the focus of xsl:merge, so the anchors are taken in a loop.
  const keys = source.all('merge-key');
  const keyScope = refocused(scope, typeOf(select).item);
  if (!anchors) return keyedExpr(keys, select, scope, keyScope);
  const variable = variableOfType(new QName(XSLT_NAMESPACE, 'input'), OPAQUE);
  const input = forEachExpr(anchors, {
    kind: 'square-array',
    operands: [select],
    position: source.position,
  });
  const items = mapped(
    'input',
    typeOf(select),
    reference(variable, source.position),
    (array) => (array as XArray).members()[0],
  );
  const clauses = [{ kind: 'for', variable, allowingEmpty: false, input } as const];
  return {
    kind: 'flwor',
    clauses,
    result: keyedExpr(keys, items, scope, keyScope),
    position: source.position,
  };
}

export function compileMerge(element: SheetElement, scope: Scope): Expr {
  const sources = element.all('merge-source');
  const sourceNames = sources.flatMap((source) => source.token('name') ?? []);
  if (new Set(sourceNames).size < sourceNames.length)
    throw element.error('XTSE3190', 'Two merge sources have the same name.');
  if (new Set(sources.map((source) => source.children.length)).size > 1)
    throw element.error('XTSE2200', 'All merge sources must have as many keys.');

  checkFixedSettings(sources);
  const operands = [scope.ambient, ...sources.map((source) => compileSource(source, inner(scope)))];
  const turns = computed(
    { name: 'merge', type: ANY_SEQUENCE },
    operands,
    element.position,
    ([ambient, ...inputs]) =>
      sequenceOf(
        merged(
          sources,
          inputs.map((each) => toArray(each) as readonly Keyed[]),
          ambient as Ambient,
        ),
      ),
  );
  const turn = turnScope(changed(scope, { isInMergeAction: true }), ANY_ITEM);
  return forEachTurn(
    turns,
    turn.ambient,
    compileContent(element.first('merge-action') as SheetElement, turn.scope),
  );
}

/** What is no value template is compared at once, and so also if an input is empty. */
function checkFixedSettings(sources: readonly SheetElement[]): void {
  sources[0].all('merge-key').forEach((key, index) => {
    for (const name of ['order', 'data-type', 'lang', 'case-order', 'collation']) {
      const values = sources.flatMap((source) => source.all('merge-key')[index].token(name) ?? []);
      if (new Set(values.filter((value) => !value.includes('{'))).size > 1)
        throw key.error('XTDE2210', `The merge keys of the sources disagree on ${name}.`);
    }
  });
}

function checkInputs(
  sources: readonly SheetElement[],
  inputs: readonly (readonly Keyed[])[],
): void {
  const settings = inputs
    .flat()
    .map((input) =>
      JSON.stringify(
        input.settings.map(({ written }) => [written[0] ?? 'ascending', ...written.slice(1)]),
      ),
    );
  if (new Set(settings).size > 1)
    throw new XyliteError(
      'XTDE2210',
      'The merge keys of all sources must have the same attributes.',
    );
  sources.forEach((source, index) => {
    if (source.flag('sort-before-merge')) return;
    for (const input of inputs[index]) {
      if (Array.from(input.order('XTTE2230')).some((from, place) => from !== place))
        throw source.error(
          'XTDE2220',
          'The input of a merge source is not sorted. See sort-before-merge.',
        );
    }
  });
}

function merged(
  sources: readonly SheetElement[],
  inputs: readonly (readonly Keyed[])[],
  outer: Ambient,
): Turn[] {
  checkInputs(sources, inputs);
  const all = inputs.flat();
  if (all.length === 0) return [];
  const { settings } = all[0];
  const items = all.flatMap((input) => input.items);
  const sourceOf = inputs.flatMap((each, source) =>
    each.flatMap((input) => input.items.map(() => source)),
  );
  const columns = settings.map((_key, key) => all.flatMap((input) => input.columns[key]));
  const haveSameKeys = (left: number, right: number): boolean =>
    columns.every((column, key) => {
      const [a, b] = [column[left], column[right]];
      return a === undefined || b === undefined
        ? a === b
        : sameValue(a, b, settings[key].collation);
    });

  const turns: Turn[] = [];
  let first = -1;
  let group: MergeGroup | undefined;
  for (const index of Array.from(new Keyed(items, columns, settings).order('XTTE2230'))) {
    if (!group || !haveSameKeys(first, index)) {
      first = index;
      const key = sequenceOf(columns.flatMap((column) => column[index] ?? []));
      const ambient = outer.copy();
      ambient.merge = group = {
        key,
        sources: sources.map((source) => ({ name: source.token('name'), items: [] })),
      };
      turns.push(new Turn(items[index], ambient));
    }
    group.sources[sourceOf[index]].items.push(items[index]);
  }
  return turns;
}
