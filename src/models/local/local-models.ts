import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join, resolve } from 'node:path';
import type { ModelSettings } from '../../config/models.js';
import { describeError, FirstreplyError } from '../../errors.js';
import { packagePath } from '../../package.js';
import { userCacheFolder } from '../cache-folder.js';
import type { Embedder, Environment, Reranker } from '../types.js';
import { unitVector } from '../vectors.js';
import { type ModelKind, readCheckpoint, weightsFile } from './checkpoint.js';
import { type DownloadContext, downloadModel } from './download.js';
import { WorkerPool } from './pool.js';
import type { RuntimeName } from './runtime.js';
import type { Job } from './worker.js';

/** Raise this when the graph or the tokens change: graphs are then rebuilt, and texts embedded anew. */
const method = 'int8-1';
/** Each thread holds its own copy of the models. */
const mostThreadsByDefault = 4;
const hubName = /^\w[\w.-]*\/\w[\w.-]*$/;

export const modelHome = ({ dir }: ModelSettings, env: Environment): string =>
  resolve(dir ?? join(userCacheFolder(env), 'firstreply', 'models'));

/** Checkpoints from Hugging Face or a folder, run on a shared pool of threads. */
export function localModels(settings: ModelSettings, context: DownloadContext & { configDir: string }) {
  const { env, configDir } = context;
  const home = modelHome(settings, env);
  const threads = settings.threads ?? Math.min(availableParallelism(), mostThreadsByDefault);
  // ONNX Runtime reports usage to its maker by default. Native code does not see a worker's own environment.
  process.env.ORT_DISABLE_TELEMETRY ??= '1';
  const pool = new WorkerPool<Job>(packagePath('dist/src/models/local/worker.js'), threads);

  async function locate(name: string, kind: ModelKind) {
    const own = resolve(configDir, name);
    if (existsSync(join(own, weightsFile))) {
      const { size, mtimeMs } = statSync(join(own, weightsFile));
      return { folder: own, graphs: join(home, 'folders', shortHash([own, size, mtimeMs])), label: basename(own) };
    }
    if (!hubName.test(name)) {
      const remedy = `Set models.${kind} to a name such as owner/model, to a folder with that file, or to none.`;
      throw new FirstreplyError(`there is no ${join(own, weightsFile)}`, remedy);
    }
    const folder = join(home, name);
    await downloadModel(name, kind, folder, context);
    return { folder, graphs: folder, label: basename(name) };
  }

  async function load(name: string, kind: ModelKind) {
    try {
      const { folder, graphs, label } = await locate(name, kind);
      const checkpoint = await readCheckpoint(folder, kind, name);
      const model = { checkpoint, graphFile: join(graphs, `${method}-${checkpoint.output}.onnx`) };
      const [built] = await pool.run<{ digest: string; runtime: RuntimeName }>([{ task: 'prepare', ...model }]);
      const encode = (inputs: { text: string; pairedWith?: string }[]) =>
        pool.run<Float32Array>(inputs.map((input) => ({ task: 'encode', ...model, ...input })));
      // A damaged file shows now, as a model that cannot be had, and not later as a failed ticket.
      await encode([{ text: 'Hello' }]);
      const { output, maxTokens, prefixes } = checkpoint;
      const id = `${label}@${shortHash([built?.digest, method, output, maxTokens, prefixes])}`;
      return { id, runtime: built?.runtime, prefixes, encode };
    } catch (cause) {
      if (cause instanceof FirstreplyError) throw new Error(`${name}: ${cause.message}`, { cause });
      const remedy = /EACCES|EPERM|EROFS|ENOSPC|ENOTDIR/.test(describeError(cause))
        ? 'Set FIRSTREPLY_MODEL_DIR to a writable folder with room for it.'
        : `Name another in models.${kind}, or if a download is damaged, delete it from ${home}.`;
      throw new FirstreplyError(`${name}: ${describeError(cause)}`, remedy, { cause });
    }
  }

  return {
    async embedder(name: string): Promise<Embedder> {
      const { id, runtime, prefixes, encode } = await load(name, 'embedder');
      return {
        id,
        runtime,
        embed: async (texts, role) =>
          (await encode(texts.map((text) => ({ text: prefixes[role] + text })))).map(unitVector),
      };
    },
    async crossEncoder(name: string, kind: 'reranker' | 'reader'): Promise<Reranker> {
      const { id, runtime, encode } = await load(name, kind);
      return {
        id,
        runtime,
        score: async (text, passages) =>
          (await encode(passages.map((pairedWith) => ({ text, pairedWith })))).flatMap((score) => [...score]),
      };
    },
    close: () => pool.close(),
  };
}

function shortHash(parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 12);
}
