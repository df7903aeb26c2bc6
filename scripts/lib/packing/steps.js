import { findCopies } from './copies.js';
import {
  CHARACTERS,
  contextAt,
  LONGEST_COPY,
  rangeOf,
  rangeStream,
  SAME_DISTANCE,
  SHORTEST_COPY,
  widthOf,
} from './format.js';
import { countBytes, SEPARATE_STEP_STREAMS, toStreams } from './streams.js';

/** The best steps depend on what their bytes cost, and that on the steps. */
const ROUNDS = 5;

/** Makes a byte that a stream lacks dear, but not impossible. */
const PRIOR_COUNT = 0.1;

/** The steps that write the text in the fewest bits. A single character has the length 1. */
export function chooseSteps(text) {
  const copies = findCopies(text);
  let steps = [];
  for (let round = 0; round < ROUNDS; round++) {
    const bits = toStreams(text, steps, SEPARATE_STEP_STREAMS).map(bitsOfEachByte);
    steps = cheapestSteps(text, copies, bits);
  }
  return steps;
}

function bitsOfEachByte(stream) {
  const total = stream.length + 256 * PRIOR_COUNT;
  return Float64Array.from(countBytes(stream), (count) => Math.log2(total / (count + PRIOR_COUNT)));
}

function cheapestSteps(text, copies, bits) {
  const paths = new Paths(text.length);
  const stepBitsAt = (position) => bits[SEPARATE_STEP_STREAMS[contextAt(text, position)]];

  function offerCopies(position, shortest, longest, rank, distance) {
    const stepBits = stepBitsAt(position);
    const range = rangeOf(rank);
    const width = widthOf(rank);
    for (let length = shortest; length <= longest; length++) {
      const cost = stepBits[CHARACTERS + length] + bits[rangeStream(length)][range] + width;
      paths.offer(position, length, rank, distance, cost);
    }
  }

  for (let position = 0; position < text.length; position++) {
    const lastDistance = paths.distances[position];
    paths.offer(position, 1, 0, lastDistance, stepBitsAt(position)[text[position]]);
    const repeated = lastDistance > 0 ? copyLength(text, position, lastDistance) : 0;
    offerCopies(position, SHORTEST_COPY, repeated, SAME_DISTANCE, lastDistance);

    let shortest = SHORTEST_COPY;
    for (let copy = copies.starts[position]; copy < copies.starts[position + 1]; copy++) {
      const longest = copies.lengths[copy];
      offerCopies(position, shortest, longest, copies.ranks[copy], copies.distances[copy]);
      shortest = longest + 1;
    }
  }
  return paths.stepsTo(text.length);
}

function copyLength(text, position, distance) {
  const limit = Math.min(position + LONGEST_COPY, text.length);
  let end = position;
  while (end < limit && text[end] === text[end - distance]) end++;
  return end - position;
}

/** For each position, the cheapest way there so far: its cost, last step and last copy's distance. */
class Paths {
  constructor(size) {
    this.costs = new Float64Array(size + 1).fill(Infinity, 1);
    this.lengths = new Uint8Array(size + 1);
    this.ranks = new Int32Array(size + 1);
    this.distances = new Int32Array(size + 1);
  }

  offer(position, length, rank, distance, stepCost) {
    const end = position + length;
    const cost = this.costs[position] + stepCost;
    if (cost >= this.costs[end]) return;
    this.costs[end] = cost;
    this.lengths[end] = length;
    this.ranks[end] = rank;
    this.distances[end] = distance;
  }

  stepsTo(position) {
    const steps = [];
    for (let end = position; end > 0; end -= this.lengths[end]) {
      const length = this.lengths[end];
      steps.push({ position: end - length, length, rank: this.ranks[end] });
    }
    return steps.reverse();
  }
}
