import { join } from 'node:path';
import { type Checkpoint, weightsFile } from './checkpoint.js';
import { openGraph, type RunGraph } from './runtime.js';
import { Weights } from './safetensors.js';
import { loadTokenizer, type Token, type Tokenize } from './tokens.js';

export type Encoder = (text: string, pairedWith?: string) => Promise<Float32Array>;

const wordTable = 'embeddings.word_embeddings.weight';
const segmentTable = 'embeddings.token_type_embeddings.weight';
/** In tokens. SQuAD's own scripts allow the same. */
const longestAnswer = 30;
/** A few thousand tokens make up nearly all of a text; the rest are read from disk each time. */
const rememberedWords = 4096;

export async function loadEncoder(checkpoint: Checkpoint, graphFile: string): Promise<Encoder> {
  return createEncoder(checkpoint, await loadTokenizer(checkpoint), await openGraph(graphFile));
}

export function createEncoder(checkpoint: Checkpoint, tokenize: Tokenize, run: RunGraph): Encoder {
  const weights = new Weights(join(checkpoint.folder, weightsFile));
  const [, width = 0] = weights.shape(wordTable);
  const positions = weights.read('embeddings.position_embeddings.weight').subarray(checkpoint.firstPosition * width);
  const segments = weights.has(segmentTable) ? weights.read(segmentTable) : new Float32Array(width);
  // RoBERTa has one row for both texts of a pair, and MPNet has none.
  const segmentStep = segments.length > width ? width : 0;

  const words = new Map<number, Float32Array>();
  function word(id: number): Float32Array {
    const row = words.get(id) ?? weights.read(wordTable, id * width, width);
    if (words.size >= rememberedWords) words.clear();
    words.set(id, row);
    return row;
  }

  // Texts come one at a time. A buffer for each would pile up by the dozens of megabytes between collections.
  const buffer = new Float32Array(positions.length);

  return async (text, pairedWith) => {
    const tokens = tokenize(text, pairedWith);
    const input = buffer.subarray(0, tokens.length * width);
    tokens.forEach(({ id, segment }, position) => {
      const row = word(id);
      for (let i = 0, at = position * width; i < width; i++, at++) {
        input[at] = (positions[at] ?? 0) + (row[i] ?? 0) + (segments[segment * segmentStep + i] ?? 0);
      }
    });
    const output = await run(input, [1, tokens.length, width]);
    return checkpoint.output === 'span' ? Float32Array.of(answerLogOdds(output, tokens)) : output;
  };
}

/**
 * A span model gives each token a logit for starting the answer and one for ending it. It points at the first token
 * when there is no answer, so the best span's lead over that is the log-odds that the passage holds one.
 */
function answerLogOdds(logits: Float32Array, tokens: Token[]): number {
  const spanAt = (start: number, end: number) => (logits[2 * start] ?? 0) + (logits[2 * end + 1] ?? 0);
  const passageStart = tokens.findIndex(({ segment }) => segment === 1);
  let best = -Infinity;
  for (let start = passageStart; start < tokens.length; start++) {
    const limit = Math.min(tokens.length, start + longestAnswer);
    for (let end = start; end < limit; end++) best = Math.max(best, spanAt(start, end));
  }
  return best - spanAt(0, 0);
}
