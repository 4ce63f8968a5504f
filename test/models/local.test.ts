import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { modelsAvailable, testModels } from '../support/models.js';
import { inAnotherProcess, modelsForTest, scratchFolder } from './setup.js';

// The float32 models' outputs: the scores are those on the cross-encoder's model card.
const query = 'How many people live in Berlin?';
const passages = [
  'Berlin had a population of 3,520,031 registered inhabitants in an area of 891.82 square kilometers.',
  'Berlin is well known for its museums.',
];

function expectReferenceValues(vector, scores) {
  expect(vector).toHaveLength(384);
  for (const [index, value] of [0.1167, -0.0137, -0.0104, 0.05896].entries()) {
    expect(Math.abs(vector[index] - value)).toBeLessThan(0.015);
  }
  expect(Math.abs(scores[0] - 8.6071)).toBeLessThan(0.3);
  expect(Math.abs(scores[1] + 4.3201)).toBeLessThan(0.3);
}

describe.skipIf(!modelsAvailable)('the fast models', () => {
  const models = testModels();
  afterAll(() => models.close());
  const embed = async (...texts) => (await models.embedder()).embed(texts, 'query');
  const score = async (...given) => (await models.reranker()).score(...given);

  it('give the reference values', async () => {
    expectReferenceValues((await embed(query))[0], await score(query, passages));
  });

  it('give them on WebAssembly too when the native runtime is absent, and the check says so', async () => {
    const hooks = join(scratchFolder(), 'hooks.mjs');
    const hide = `export const resolve = (name, context, next) => next(name.replace('onnxruntime-node', 'absent'), context)`;
    const registration = `import { register } from 'node:module'; register(${JSON.stringify(`data:text/javascript,${hide}`)})`;
    writeFileSync(hooks, registration);
    const [vector, scores, checks] = await inAnotherProcess(
      { threads: 1 },
      `const [query, ...passages] = ${JSON.stringify([query, ...passages])};
       const [vector] = await (await models.embedder()).embed([query], 'query');
       return [[...vector], await (await models.reranker()).score(query, passages), await checkModels(models, settings)]`,
      { env: { NODE_OPTIONS: `--import ${pathToFileURL(hooks)}` } },
    );
    expectReferenceValues(vector, scores);
    expect(checks[0]).toMatchObject({ ok: true, detail: expect.stringContaining('WebAssembly') });
  });

  it('give a unit vector for any text, whatever its neighbours', async () => {
    const odd = ['', ' \n', '\0\ud83d', '🙂 密码', '[SEP] constructor __proto__', 'x'.repeat(1e6), 'word '.repeat(1e6)];
    const [among, ...vectors] = await embed(query, ...odd);
    for (const vector of vectors) expect(Math.hypot(...vector)).toBeCloseTo(1);
    expect(await embed(query)).toEqual([among]);
    expect(await embed()).toEqual([]);
  });

  it('let the process exit with its own code while they are at work', async () => {
    const body = `const embedder = await models.embedder();
      embedder.embed(Array(100).fill('word '.repeat(250)), 'passage');
      await embedder.embed(['a', 'few', 'short', 'texts'], 'query');
      process.exit(3)`;
    await expect(inAnotherProcess({ threads: 2 }, body)).rejects.toMatchObject({ code: 3, stderr: '' });
  });

  it('keep room for the passage after a very long query', async () => {
    const [answer, other] = await score(`${query} `.repeat(500), passages);
    expect(answer).toBeGreaterThan(other + 2);
  });
});

it('leaves a model that is switched off, and the English reranker beside a multilingual embedder', async () => {
  const off = modelsForTest({ embedder: 'none', reranker: 'none' });
  expect([await off.models.embedder(), await off.models.reranker()]).toEqual([null, null]);
  const multilingual = modelsForTest({ embedder: 'sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2' });
  expect(await multilingual.models.reranker()).toBeNull();
  expect([...off.warnings, ...multilingual.warnings]).toEqual([]);
});
