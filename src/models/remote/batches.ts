import { cut } from '../../files/text.js';
import { maskSecrets } from '../secrets.js';
import { failureKindOf } from './failures.js';

/** The most that Text Embeddings Inference takes by default; other servers take more. */
const batchSize = 32;
const longestText = 6000;
const shortestCut = 200;

/** A text as a remote model may see it: masked, cut to length, and never empty, which servers refuse. */
export function outgoing(text: string, length = longestText): string {
  // Masked before the final cut, which could leave half a secret that no longer looks like one.
  return cut(maskSecrets(text.slice(0, length + 1000)), length).trim() || '.';
}

/** Sends texts a batch at a time, and gives a result for each. */
export async function inBatches<Result>(texts: readonly string[], send: (batch: string[]) => Promise<Result[]>) {
  const results: Result[] = [];
  for (let start = 0; start < texts.length; start += batchSize) {
    const batch = texts.slice(start, start + batchSize).map((text) => outgoing(text));
    results.push(...(await shrinkToFit(batch, send)));
  }
  return results;
}

/** Servers do not publish their limits. A batch that is too much is halved, and then so is a lone text. */
async function shrinkToFit<Result>(batch: string[], send: (batch: string[]) => Promise<Result[]>): Promise<Result[]> {
  try {
    return await send(batch);
  } catch (error) {
    if (failureKindOf(error) !== 'too-long') throw error;
    const half = batch.length >> 1;
    if (half > 0) {
      return [...(await shrinkToFit(batch.slice(0, half), send)), ...(await shrinkToFit(batch.slice(half), send))];
    }
    const [text = ''] = batch;
    if (text.length <= shortestCut) throw error;
    return shrinkToFit([cut(text, text.length >> 1)], send);
  }
}
