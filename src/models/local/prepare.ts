import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../atomic-file.js';
import { buildBertGraph } from './bert-graph.js';
import { type Checkpoint, weightsFile } from './checkpoint.js';
import { Weights } from './safetensors.js';

/** Builds a checkpoint's graph unless an earlier run did, and gives the SHA-256 of its weights. */
export async function prepareGraph(checkpoint: Checkpoint, graphFile: string): Promise<string> {
  const digestFile = `${graphFile}.weights-sha256`;
  if (existsSync(graphFile) && existsSync(digestFile)) return readFile(digestFile, 'utf8');

  const source = join(checkpoint.folder, weightsFile);
  const weights = new Weights(source);
  try {
    if (checkpoint.output === 'score' && !givesOneScore(weights)) {
      throw new Error('it is not a cross-encoder with a single score');
    }
    await save(graphFile, buildBertGraph(weights, checkpoint));
  } finally {
    weights.close();
  }
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(source, { highWaterMark: 1 << 20 })) hash.update(chunk);
  const digest = hash.digest('hex');
  await save(digestFile, digest);
  return digest;
}

function givesOneScore(weights: Weights): boolean {
  return ['classifier.weight', 'classifier.out_proj.weight'].some(
    (it) => weights.has(it) && weights.shape(it)[0] === 1,
  );
}

function save(path: string, content: Uint8Array | string): Promise<void> {
  return writeAtomically(path, (partial) => writeFile(partial, content, { flush: true }));
}
