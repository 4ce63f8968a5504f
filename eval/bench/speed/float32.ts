import { writeFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { PROFILES } from '../../../src/config/models.js';
import { buildBertGraph } from '../../../src/models/local/bert-graph.js';
import { type ModelKind, readCheckpoint, weightsFile } from '../../../src/models/local/checkpoint.js';
import { downloadModel } from '../../../src/models/local/download.js';
import { createEncoder, type Encoder } from '../../../src/models/local/encoder.js';
import { modelHome } from '../../../src/models/local/local-models.js';
import { openGraph } from '../../../src/models/local/runtime.js';
import { Weights } from '../../../src/models/local/safetensors.js';
import { loadTokenizer } from '../../../src/models/local/tokens.js';
import { quantile } from '../../metrics/statistics.js';
import { benchSettings, log, timed } from '../setup.js';
import { WARM_UP } from './side.js';

/** As in the stock libraries, a pair is cut only to what the model can read. */
const WHOLE_PAIRS = { query: Infinity, pair: Infinity };
const TRIAL_CALLS = 15;

async function prepare(name: string, kind: ModelKind, scratch: string) {
  const { models, env } = await benchSettings();
  const folder = join(modelHome(models, env), name);
  await downloadModel(name, kind, folder, { log, env, closing: new AbortController().signal });
  const checkpoint = await readCheckpoint(folder, kind, name);
  const weights = new Weights(join(folder, weightsFile));
  const graphFile = join(scratch, `${kind}.onnx`);
  await writeFile(graphFile, buildBertGraph(weights, checkpoint, 'float32')).finally(() => weights.close());
  const tokenize = await loadTokenizer(checkpoint, WHOLE_PAIRS);
  return async (threads: number) => createEncoder(checkpoint, tokenize, await openGraph(graphFile, threads));
}

async function medianCall(encode: Encoder): Promise<number> {
  const times: number[] = [];
  while (times.length < TRIAL_CALLS) times.push((await timed(() => encode(WARM_UP))).ms);
  return quantile(times, 0.5);
}

/** firstreply's default models at full precision, on as many threads as a short trial finds fastest. */
export async function float32Models(scratch: string) {
  process.env.ORT_DISABLE_TELEMETRY ??= '1';
  const openEmbedder = await prepare(PROFILES.fast.embedder, 'embedder', scratch);
  const openReranker = await prepare(PROFILES.fast.reranker, 'reranker', scratch);
  const trial = async (threads: number) => {
    const embedder = await openEmbedder(threads);
    return { threads, embedder, ms: await medianCall(embedder) };
  };
  let best = await trial(1);
  for (let threads = 2; threads <= availableParallelism(); threads *= 2) {
    const next = await trial(threads);
    if (next.ms < best.ms) best = next;
  }
  return { threads: best.threads, embedder: best.embedder, reranker: await openReranker(best.threads) };
}
