import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { startServer } from '../support/chat-server.js';
import { inAnotherProcess, modelsForTest, scratchFolder } from './setup.js';
import { tinyCheckpoint } from './tiny-checkpoint.js';

const files = tinyCheckpoint();
const weights = files['model.safetensors'];
const sendWhole = (response) => response.end(weights);

async function startHub(sendWeights = sendWhole, served = files) {
  const requests = [];
  const { origin, close } = await startServer((request, response) => {
    requests.push(request);
    const file = request.path.replace('/acme/tiny/resolve/main/', '');
    if (file === 'model.safetensors') return sendWeights(response);
    response.writeHead(served[file] ? 200 : 404).end(served[file]);
  });
  onTestFinished(close);
  const settings = { dir: scratchFolder(), embedder: 'acme/tiny', threads: 1 };
  const stored = () => readdirSync(join(settings.dir, 'acme/tiny'));
  return { requests, close, settings, stored, env: { HF_ENDPOINT: origin, HF_TOKEN: 'token' } };
}

afterEach(() => vi.useRealTimers());

describe('a download', () => {
  it('happens once, with progress and the token', async () => {
    const { settings, env, requests, close } = await startHub();
    const { models, progress } = modelsForTest(settings, { env });
    const { id } = await models.embedder();
    expect(progress.slice(-2)).toEqual([1, 'finished']);
    expect(requests[0].headers.authorization).toBe('Bearer token');
    await close();
    expect((await modelsForTest(settings, { env }).models.embedder()).id).toBe(id);
  });

  const half = weights.subarray(0, -100);
  it.each([
    ['breaks off', (it) => it.writeHead(200, { 'content-length': weights.length }).write(half, () => it.destroy())],
    ['ends early without a sign', (it) => it.end(half)],
    ["is a proxy's page", (it) => it.end('<html>Please sign in</html>')],
    ['meets a server error', (it) => it.writeHead(503).end()],
  ])('that %s leaves nothing behind, warns once, and is tried again later', async (_, fault) => {
    vi.useFakeTimers({ toFake: ['Date'] });
    const sendWeights = vi.fn(fault);
    const { settings, env, stored } = await startHub(sendWeights);
    const { models, warnings } = modelsForTest(settings, { env });
    expect([await models.embedder(), await models.embedder()]).toEqual([null, null]);
    expect(sendWeights).toHaveBeenCalledTimes(2);
    expect(stored().filter((name) => name.includes('safetensors'))).toEqual([]);

    vi.advanceTimersByTime(3_600_000);
    expect(await models.embedder()).toBeNull();
    vi.advanceTimersByTime(3_600_000);
    sendWeights.mockImplementationOnce(fault).mockImplementation(sendWhole);
    expect(await models.embedder()).not.toBeNull();
    expect(warnings).toEqual([expect.stringMatching(/^Using keywords alone.*HF_ENDPOINT[^\n]*$/)]);
  });

  it('names the setting when there is no such model, and the variable when the folder is unwritable', async () => {
    const { settings, env } = await startHub();
    const misnamed = modelsForTest({ ...settings, embedder: 'acme/tinny' }, { env });
    writeFileSync(join(settings.dir, 'file'), '');
    const unwritable = modelsForTest({ ...settings, dir: join(settings.dir, 'file') }, { env });
    await Promise.all([misnamed.models.embedder(), unwritable.models.embedder()]);
    expect(misnamed.warnings[0]).toMatch(/acme\/tinny.*404.*models\.embedder/);
    expect(unwritable.warnings[0]).toContain('FIRSTREPLY_MODEL_DIR');
  });

  it('does not fetch the weights of a model that cannot run', async () => {
    const sendWeights = vi.fn(sendWhole);
    const { settings, env } = await startHub(sendWeights, { ...files, 'config.json': '{"model_type": "gpt2"}' });
    const { models, warnings } = modelsForTest(settings, { env });
    expect(await models.embedder()).toBeNull();
    expect(warnings[0]).toContain('none of the kinds that run locally');
    expect(sendWeights).not.toHaveBeenCalled();
  });

  it('works in two processes at once, which then exit without closing the models', async () => {
    const waiting = [];
    const { settings, env, stored } = await startHub((response) => {
      response.write(half);
      if (waiting.push(response) === 2) for (const each of waiting) each.end(weights.subarray(-100));
    });
    const body = `return [...(await (await models.embedder()).embed(['hello'], 'query'))[0]]`;
    const [first, second] = await Promise.all([1, 2].map(() => inAnotherProcess(settings, body, { env })));
    expect(first).toHaveLength(8);
    expect(second).toEqual(first);
    expect(stored().filter((name) => name.endsWith('.partial'))).toEqual([]);
  });
});

describe('a model in a folder', () => {
  const configDir = scratchFolder();
  const dir = scratchFolder();

  async function embedWith(content) {
    for (const [name, bytes] of Object.entries(content)) {
      mkdirSync(dirname(join(configDir, 'mine', name)), { recursive: true });
      writeFileSync(join(configDir, 'mine', name), bytes);
    }
    const embedder = await modelsForTest({ dir, embedder: './mine' }, { configDir }).models.embedder();
    return { id: embedder.id, vector: (await embedder.embed(['hello world'], 'query'))[0].join() };
  }

  it('gets a new identity whenever its weights, pooling or prefixes change its vectors', async () => {
    const first = await embedWith(files);
    expect(await embedWith(files)).toEqual(first);
    const versions = [
      first,
      await embedWith(tinyCheckpoint(2)),
      await embedWith({ '1_Pooling/config.json': '{"pooling_mode_cls_token": true}' }),
      await embedWith({ 'config_sentence_transformers.json': '{"prompts": {"query": "world "}}' }),
    ];
    expect(new Set(versions.map(({ id }) => id)).size).toBe(4);
    expect(new Set(versions.map(({ vector }) => vector)).size).toBe(4);
  });

  it('is refused as a reranker unless it is one', async () => {
    await embedWith(files);
    const { models, warnings } = modelsForTest({ dir, reranker: './mine' }, { configDir });
    expect(await models.reranker()).toBeNull();
    expect(warnings[0]).toContain('not a cross-encoder');
  });
});
