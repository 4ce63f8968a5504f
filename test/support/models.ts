import { modelsSchema } from '../../src/config/models.js';
import { silentLog } from '../../src/log.js';
import { createModels } from '../../src/models/models.js';

/** The real models, on the fast profile unless told otherwise. Close them after use. */
export function testModels(settings = {}, context = {}) {
  const parsed = modelsSchema.parse({ dir: process.env.FIRSTREPLY_MODEL_DIR, profile: 'fast', ...settings });
  return createModels(parsed, { log: silentLog, env: process.env, ...context });
}

/** The fast models, loaded once for all the files that a process runs. Do not close them. */
export const sharedModels = testModels({ threads: 1 });

/** For `describe.skipIf(!modelsAvailable)`: false when the local models are absent and cannot be downloaded. */
export const modelsAvailable = (await Promise.all([sharedModels.embedder(), sharedModels.reranker()])).every(Boolean);
