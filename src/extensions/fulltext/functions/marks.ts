/** The functions that report on the searches made in their first argument. */
import {
  contextual,
  describeValue,
  ELEMENT,
  isNCName,
  TEXT,
  tick,
  toArray,
  XNode,
  XsDouble,
  XyliteError,
  type Builtin,
  type Call,
  type Sequence,
} from '../../../interface/index.js';
import { excerpts } from '../query/excerpts.js';
import { Recorder, recording, type TextRange } from '../query/recorder.js';
import { ScannedText } from '../query/scanned-text.js';
import { markedCopy } from './marked-copy.js';

const DEFAULT_MARKER = 'mark';
const DEFAULT_EXTRACT_LENGTH = 150;

export const markFunctions: Builtin[] = [
  contextual(
    'ft:mark($nodes as item()*, $name? as xs:string) as node()*',
    (call, nodes, name) => mark(takeRecorder(call), nodes, name),
    { constructs: true },
  ),
  contextual(
    'ft:extract($nodes as item()*, $name? as xs:string, $length? as xs:integer) as node()*',
    (call, nodes, name, length) =>
      mark(takeRecorder(call), nodes, name, Number(length ?? DEFAULT_EXTRACT_LENGTH)),
    { constructs: true },
  ),
  contextual('ft:count($nodes as item()*) as xs:integer', (call, nodes) => {
    const recorder = takeRecorder(call);
    return nodesOf(nodes).reduce((count, node) => count + marksIn(node, recorder).marks.length, 0);
  }),
  contextual('ft:score($items as item()*) as xs:double*', (call, items) =>
    takeRecorder(call)
      .scoresOf(toArray(items))
      .map((score) => new XsDouble(score)),
  ),
];

/** What was recorded while the first argument was evaluated. */
function takeRecorder({ dynamic }: Call): Recorder {
  const state = dynamic.get(recording);
  return state.observed.pop() ?? new Recorder(state);
}

function nodesOf(value: Sequence): XNode[] {
  return toArray(value).map((item) => {
    if (item instanceof XNode) return item;
    throw new XyliteError('db:node', `Only nodes have marks, and this is ${describeValue(item)}.`);
  });
}

/** A node's text, and the offsets of the matches in it. */
function marksIn(node: XNode, recorder: Recorder): { scanned: ScannedText; marks: TextRange[] } {
  const { table } = node;
  const scanned = ScannedText.ofNode(node);
  const { rows, offsets } = scanned.pieces;
  const marks = rows.flatMap((row, piece) => {
    tick();
    const ranges = table.kind[row] === TEXT ? recorder.rangesOf(table, row) : [];
    return ranges.map(([start, end]): TextRange => [offsets[piece] + start, offsets[piece] + end]);
  });
  return { scanned, marks };
}

function mark(
  recorder: Recorder,
  nodes: Sequence,
  marker = DEFAULT_MARKER,
  length = Infinity,
): XNode[] {
  if (!isNCName(marker)) {
    throw new XyliteError('FOCA0002', `'${marker}' cannot be the name of a marker element.`);
  }
  return nodesOf(nodes).flatMap((node) => {
    if (node.kind > ELEMENT && node.kind !== TEXT) return node;
    const { scanned, marks } = marksIn(node, recorder);
    return markedCopy(node, { marker, marks, shown: excerpts(scanned.text, marks, length) });
  });
}
