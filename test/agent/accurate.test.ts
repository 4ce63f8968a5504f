import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createApp } from '../../src/app.js';
import { loadSettings } from '../../src/config/load.js';
import { chosenModels, modelsSchema } from '../../src/config/models.js';
import { silentLog } from '../../src/log.js';
import { rawFromFields } from '../../src/messages/fields.js';
import { parseMessage } from '../../src/messages/parse.js';
import { articles } from '../support/articles.js';
import { anyLocation } from '../support/database.js';
import { folderOf, openLibrary } from '../support/library.js';
import { modelsAvailable } from '../support/models.js';

describe.skipIf(!modelsAvailable)('the default models, on a database that was indexed with the fast ones', () => {
  let app;
  let before;
  const said = [];
  const triage = async (text) =>
    (await app.agent.triage({ message: await parseMessage(rawFromFields({ text })) })).triage;

  beforeAll(async () => {
    const location = await anyLocation();
    const earlier = await openLibrary({ location });
    await earlier.ingest(folderOf(articles));
    await earlier.close();
    const overrides = { ...location, models: { dir: process.env.FIRSTREPLY_MODEL_DIR } };
    const settings = await loadSettings({ config: false, env: {}, overrides });
    app = await createApp(settings, { log: { ...silentLog, info: (message) => said.push(message) } });
    before = await triage('How do I reset my password?');
    await app.catchUp();
  }, 900_000);
  afterAll(() => app.close());

  it('go on with the fast ones until they have caught up, and say so', async () => {
    expect(before).toMatchObject({
      action: 'reply',
      provenance: { models: { embedder: expect.stringMatching(/MiniLM/) } },
    });
    expect(said[0]).toContain('Using the smaller models');
    const { action, provenance } = await triage('How do I reset my password?');
    expect(action).toBe('reply');
    expect(provenance.models).toEqual({
      embedder: expect.stringMatching(/mpnet/),
      reader: expect.stringMatching(/electra/),
    });
  });

  it('draft for plain questions, and hand over most near misses with a holding reply', async () => {
    const answered = [
      'How much does a day pass cost?',
      'Within how many days can I get a refund for an unused day pass?',
    ];
    const nearMisses = [
      'How many bikes can I take out on one day pass?',
      'Which bank account is a refund paid into?',
      'How many characters must my password have?',
      'Can I get one receipt for all the rides of a month?',
      'How long does it take you to repair a broken bike?',
    ];
    for (const text of answered) expect((await triage(text)).action).toBe('reply');
    const handedOver = (await Promise.all(nearMisses.map(triage))).filter(({ holdingReply }) => holdingReply);
    expect(handedOver.length).toBeGreaterThan(nearMisses.length / 2);
  });

  it("give the float32 models' values", async () => {
    const [vector] = await (await app.models.embedder()).embed(['This is an example sentence'], 'query');
    for (const [at, value] of [0.0225, -0.0783, -0.023, -0.0051].entries())
      expect(Math.abs(vector[at] - value)).toBeLessThan(0.02);
    const scores = await (await app.models.reader()).score('How many people live in Berlin?', [
      'Berlin had a population of 3,520,031 registered inhabitants in an area of 891.82 square kilometers.',
      'Berlin is well known for its museums.',
    ]);
    expect(scores).toEqual([expect.closeTo(6.23, 0), expect.closeTo(-7.73, 0)]);
  });
});

it.each([
  [{ profile: 'fast' }, /MiniLM/, /marco/, /none/],
  [{ embedder: 'none', reranker: 'none' }, /none/, /none/, /none/],
  [{ embedder: 'intfloat/e5-small-v2' }, /e5/, /marco/, /electra/],
  [{ embedder: 'acme/multilingual-mini' }, /acme/, /none/, /none/],
])('with %o, no model is chosen that was switched off or would not suit', (given, ...roles) => {
  expect(Object.values(chosenModels(modelsSchema.parse(given)))).toEqual(roles.map((it) => expect.stringMatching(it)));
});
