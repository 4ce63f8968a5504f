import { execFile } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { inject, onTestFinished } from 'vitest';
import { modelsSchema } from '../../src/config/models.js';
import { createModels } from '../../src/models/models.js';

export const scratchFolder = () => mkdtempSync(join(inject('scratch'), 'models-'));

/** Models that close with the test, and what they said. */
export function modelsForTest(given = {}, context = {}) {
  const warnings = [];
  const progress = [];
  const log = {
    info() {},
    warn: (message) => warnings.push(message),
    progress: () => ({ update: (done, total) => progress.push(done / total), finish: () => progress.push('finished') }),
  };
  const settings = modelsSchema.parse({ dir: process.env.FIRSTREPLY_MODEL_DIR, profile: 'fast', ...given });
  const models = createModels(settings, { log, env: process.env, ...context });
  onTestFinished(() => models.close());
  return { models, settings, warnings, progress };
}

/** Runs `body` in a process of its own, with `models` and `settings` in scope, and gives what it returns. */
export async function inAnotherProcess(given, body, { env = {}, flags = [] } = {}) {
  const built = (path) => JSON.stringify(pathToFileURL(`dist/src/${path}.js`));
  const script = `
    import { modelsSchema } from ${built('config/models')};
    import { silentLog } from ${built('log')};
    import { withCache } from ${built('models/cache')};
    import { checkModels } from ${built('models/check')};
    import { createModels } from ${built('models/models')};
    const settings = modelsSchema.parse(${JSON.stringify({ dir: process.env.FIRSTREPLY_MODEL_DIR, profile: 'fast', ...given })});
    const models = createModels(settings, { log: silentLog, env: process.env });
    console.log(JSON.stringify(await (async () => { ${body} })()));`;
  const options = { env: { ...process.env, ...env } };
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [...flags, '--input-type=module', '-e', script],
    options,
  );
  return JSON.parse(stdout);
}
