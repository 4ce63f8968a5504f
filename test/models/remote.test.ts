import { describe, expect, it, onTestFinished } from 'vitest';
import { sendJson, startServer } from '../support/chat-server.js';
import { modelsForTest } from './setup.js';

async function serve(reply) {
  const requests = [];
  const { origin, close } = await startServer((request, response) => {
    requests.push(request);
    const answer = reply(request.body);
    sendJson(response, answer, answer.status);
  });
  onTestFinished(close);
  return { origin, requests };
}

/** Results come last first, as a server may give them. */
const indexed = (texts, result) => texts.map((text, index) => ({ index, ...result(text) })).reverse();
const byLength = ({ input }) => ({ data: indexed(input, (text) => ({ embedding: [text.length, 1] })) });
const lengths = (vectors) => vectors.map(([length, one]) => Math.round(length / one));

async function remoteEmbedder(reply, settings = {}, env = {}) {
  const { origin, requests } = await serve(reply);
  const made = modelsForTest({ embedder: { model: 'm', baseUrl: `${origin}/v1/`, ...settings } }, { env });
  return { embedder: await made.models.embedder(), requests, ...made };
}

describe('an OpenAI-compatible embedder', () => {
  it('gives unit vectors in order, 32 to a request', async () => {
    const { embedder, requests } = await remoteEmbedder(byLength, {}, { FIRSTREPLY_EMBEDDER_API_KEY: 'key' });
    const sizes = Array.from({ length: 40 }, (_, index) => index + 1);
    const vectors = await embedder.embed(
      sizes.map((size) => 'x'.repeat(size)),
      'passage',
    );
    expect(lengths(vectors)).toEqual(sizes);
    expect(Math.hypot(...vectors[9])).toBeCloseTo(1);
    expect(embedder.id).toBe('m@2');
    expect(requests.slice(1).map(({ body }) => body.input.length)).toEqual([32, 8]);
    expect(requests[1]).toMatchObject({ path: '/v1/embeddings', headers: { authorization: 'Bearer key' } });
  });

  it("sends no secret, no empty text, and not OpenAI's key", async () => {
    const { embedder, requests } = await remoteEmbedder(byLength, { queryPrefix: 'q: ' }, { OPENAI_API_KEY: 'key' });
    await embedder.embed(['password: hunter2', ' '], 'query');
    expect(requests[1].body.input).toEqual(['q: password: [password]', 'q: .']);
    expect(requests[1].headers.authorization).toBeUndefined();
    expect(embedder.id).not.toBe('m@2');
  });

  it('cuts only the text that the server finds too long', async () => {
    const { embedder } = await remoteEmbedder((body) =>
      body.input.some((text) => text.length > 1000) ? { status: 500, error: 'input is too large' } : byLength(body),
    );
    const vectors = await embedder.embed(['x'.repeat(900), 'x'.repeat(50_000), 'x'], 'passage');
    expect(lengths(vectors)).toEqual([900, 750, 1]);
  });

  it("reads Gemini's reply, whose first item has no index", async () => {
    const { embedder } = await remoteEmbedder((body) => ({
      data: byLength(body).data.map(({ index, embedding }) => ({ index: index || undefined, embedding })),
    }));
    expect(lengths(await embedder.embed(['a', 'bb', 'ccc'], 'passage'))).toEqual([1, 2, 3]);
  });

  it('refuses vectors that change size', async () => {
    const { embedder } = await remoteEmbedder(({ input }) => ({
      data: indexed(input, (text) => ({ embedding: [...text].map(() => 1) })),
    }));
    await expect(embedder.embed(['abc'], 'query')).rejects.toThrow('did not give a vector of 5 numbers');
  });

  it.each([
    [{ status: 401 }, /did not accept the key.*FIRSTREPLY_EMBEDDER_API_KEY/],
    [{ data: [] }, /one result for each/],
    [{ error: { message: 'No such model', code: 404 } }, /404: No such model/],
    [{ hello: 'world' }, /not this API's/],
  ])('is null, with a warning, when the server answers %j', async (reply, warning) => {
    const { embedder, warnings } = await remoteEmbedder(() => reply);
    expect(embedder).toBeNull();
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });
});

it('takes LangChain embeddings, and masks what it gives them', async () => {
  const embeddings = {
    model: 'mine',
    embedQuery: async () => [3, 4],
    embedDocuments: async (texts) => texts.map((text) => [text.length, 1]),
  };
  const embedder = await modelsForTest({}, { embeddings }).models.embedder();
  expect(embedder.id).toBe('mine@2');
  expect(await embedder.embed(['any'], 'query')).toEqual([Float32Array.of(0.6, 0.8)]);
  expect(lengths(await embedder.embed(['4111 1111 1111 1111'], 'passage'))).toEqual(['[card number]'.length]);
});

describe('a remote reranker', () => {
  const logOdds = (text) => (text.includes('reset') ? 3 : text === 'perhaps' ? 0.5 : -4);
  const sigmoid = (value) => 1 / (1 + Math.exp(-value));
  const cohereStyle = (scale) => (body) => ({
    results: indexed(body.documents, (text) => ({ relevance_score: scale(logOdds(text)) })),
  });

  it.each([
    ['Cohere', 'cohere', cohereStyle(sigmoid)],
    ['llama.cpp', 'cohere', cohereStyle(Number)],
    ['TEI', 'tei', (body) => indexed(body.texts, (text) => ({ score: logOdds(text) }))],
  ])("turns %s's scores into log-odds, and masks what it sends", async (_, api, reply) => {
    const { origin, requests } = await serve(reply);
    const reranker = await modelsForTest({ reranker: { url: `${origin}/rerank`, api } }).models.reranker();
    const scores = await reranker.score('password: hunter2', ['token=hunter2hunter2', 'reset']);
    expect(scores).toEqual([expect.closeTo(-4), expect.closeTo(3)]);
    expect(await reranker.score('q', ['perhaps'])).toEqual([expect.closeTo(0.5)]);
    expect(JSON.stringify(requests)).not.toContain('hunter2');
  });
});
