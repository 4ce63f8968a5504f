import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createFirstreply } from '../../src/index.js';
import { openFirstreply } from '../../src/library.js';
import { silentLog } from '../../src/log.js';
import { anyLocation, scratchFolder } from './database.js';

export const NO_MODELS = { embedder: 'none', reranker: 'none' };

/** The library on an empty database, with none of the developer's settings. `warnings` collects what it says. */
export async function openLibrary({ location, models, ...options } = {}) {
  const warnings = [];
  const { chat: _chat, prompts: _prompts, ...localSettings } = models ?? {};
  const open = Object.keys(localSettings).length > 0 || options.embeddings ? createFirstreply : onSharedModels;
  const firstreply = await open({
    config: false,
    env: {},
    log: { ...silentLog, warn: (message) => warnings.push(message) },
    ...(location ?? (await anyLocation())),
    // Each thread loads its own copy of the models.
    models: { dir: process.env.FIRSTREPLY_MODEL_DIR, threads: 1, profile: 'fast', ...models },
    ...options,
  });
  return Object.assign(firstreply, { warnings });
}

async function onSharedModels(options) {
  const { embedder, reranker } = (await import('./models.js')).sharedModels;
  return openFirstreply(options, (own) => ({ ...own, embedder, reranker }));
}

/** Writes `{ path: text }` into a folder, and gives its path. */
export function folderOf(files, folder = scratchFolder()) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}
