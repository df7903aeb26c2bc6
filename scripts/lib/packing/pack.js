import { constants, deflateRawSync } from 'node:zlib';
import { chooseSteps } from './steps.js';
import { shareStepStreams, toStreams } from './streams.js';

/** In zlib these set the size of a block, and so how often a stream gets a new Huffman code. */
const MEMORY_LEVELS = [4, 5, 6, 7, 8, 9];

/** Packs ASCII text for `src/client/link/unpack.ts`. */
export function pack(source) {
  const foreign = source.search(/[^\0-\x7f]/);
  if (foreign >= 0) {
    const excerpt = source.slice(Math.max(0, foreign - 40), foreign + 40);
    throw new Error(`Only ASCII can be packed. Write an escape in: ${excerpt}`);
  }

  const text = Buffer.from(source);
  const steps = chooseSteps(text);
  const stepStreams = shareStepStreams(text, steps);
  const streams = toStreams(text, steps, stepStreams);
  const blocks = streams.filter((stream) => stream.length > 0).map(toHuffmanBlocks);
  const lastBlock = deflateRawSync('');
  return {
    streams: Buffer.concat([...blocks, lastBlock]).toString('base64'),
    streamSizes: streams.map((stream) => stream.length),
    stepStreams,
    size: text.length,
  };
}

/** Deflate blocks that more can follow. */
function toHuffmanBlocks(stream) {
  const options = { strategy: constants.Z_HUFFMAN_ONLY, finishFlush: constants.Z_SYNC_FLUSH };
  return MEMORY_LEVELS.map((memLevel) =>
    deflateRawSync(Buffer.from(stream), { ...options, memLevel }),
  ).reduce((best, each) => (each.length < best.length ? each : best));
}
