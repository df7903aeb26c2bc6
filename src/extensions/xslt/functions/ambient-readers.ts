/** The functions that read XSLT's own dynamic context. A dynamic call finds that cleared. */
import {
  builtin,
  sequenceOf,
  TypedString,
  xs,
  XyliteError,
  type Atomic,
  type Builtin,
  type Sequence,
} from '../../../interface/index.js';
import { Ambient } from '../model/ambient.js';
import { numberOf, stringOfFirst } from '../run/xpath1-values.js';

type AmbientReader = (ambient: Ambient, argument: Sequence) => Sequence;

function absent(code: string, what: string, place: string): XyliteError {
  return new XyliteError(code, `There is no current ${what} outside ${place}.`);
}

function currentGroup({ group }: Ambient): Sequence {
  if (!group) throw absent('XTDE1061', 'group', 'xsl:for-each-group');
  return group.items;
}

function currentGroupingKey({ group }: Ambient): Sequence {
  if (!group?.key) throw absent('XTDE1071', 'grouping key', 'group-by and group-adjacent');
  return group.key.value;
}

function currentMergeGroup({ merge }: Ambient, name: Sequence): Sequence {
  if (!merge) throw absent('XTDE3480', 'merge group', 'xsl:merge-action');
  const wanted = name === undefined ? undefined : stringOfFirst(name);
  const sources = merge.sources.filter((source) => wanted === undefined || source.name === wanted);
  if (sources.length === 0)
    throw new XyliteError('XTDE3490', `No xsl:merge-source is named ${wanted}.`);
  return sequenceOf(sources.flatMap(({ items }) => items));
}

function currentMergeKey({ merge }: Ambient): Sequence {
  if (!merge) throw absent('XTDE3510', 'merge key', 'xsl:merge-action');
  return merge.key;
}

function regexGroup({ captures }: Ambient, number: Sequence): Sequence {
  return captures?.[numberOf(number as Atomic)] ?? '';
}

function currentOutputUri({ outputUri }: Ambient): Sequence {
  return outputUri === undefined ? undefined : new TypedString(xs.anyURI, outputUri);
}

const SIGNATURES: readonly (readonly [string, AmbientReader])[] = [
  ['fn:current-group() as item()*', currentGroup],
  ['fn:current-grouping-key() as xs:anyAtomicType*', currentGroupingKey],
  ['fn:current-merge-group($source? as xs:string) as item()*', currentMergeGroup],
  ['fn:current-merge-key() as xs:anyAtomicType*', currentMergeKey],
  ['fn:regex-group($group-number as xs:integer) as xs:string', regexGroup],
  ['fn:current-output-uri() as xs:anyURI?', currentOutputUri],
];

export const AMBIENT_READERS: ReadonlyMap<string, AmbientReader> = new Map(
  SIGNATURES.map(([signature, reader]) => [signature.slice(0, signature.indexOf('(')), reader]),
);

export const ambientFunctions: Builtin[] = SIGNATURES.map(([signature, reader]) =>
  builtin(signature, (argument?: Sequence) => reader(Ambient.CLEARED, argument)),
);
