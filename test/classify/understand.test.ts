import { describe, expect, it } from 'vitest';
import { priorityAsSaid, sentimentOf } from '../../src/classify/predict/judgements.js';
import { readExamples } from '../../src/classify/understand/signs.js';
import { createUnderstander, understandWords } from '../../src/classify/understand/understander.js';
import { modelsSchema } from '../../src/config/models.js';
import { modelHome } from '../../src/models/local/local-models.js';
import { scratchFolder } from '../support/database.js';
import { modelsAvailable, sharedModels } from '../support/models.js';

const understander = createUnderstander(
  modelHome(modelsSchema.parse({ dir: process.env.FIRSTREPLY_MODEL_DIR }), process.env),
);
const withMeaning = async (message) =>
  understander(message, { embedder: await sharedModels.embedder(), known: new Map() });

const readers = [['words alone', understandWords], ...(modelsAvailable ? [['meaning too', withMeaning]] : [])];

describe.each(readers)('understanding by %s', (_name, understand) => {
  const read = (text, more = {}) => understand({ subject: '', text, ...more });
  const priorityOf = async (text, more = {}) => priorityAsSaid(await read(text, more)).value;

  it.each([
    ['Is there a way to rename a folder?', 'question'],
    ['How do I get a refund for a gift?', 'question'],
    ['The export fails with an error. Thanks', 'problem'],
    ['Thanks! Unfortunately the invoice is still wrong', 'problem'],
    ['Please refund my last payment.', 'action'],
    ['It would be great to have a calendar view', 'feedback'],
    ['Never mind, it works now. No need to answer.', 'closing'],
    ['That fixed it. How do I print the result?', 'question'],
  ])('takes "%s" for %s', async (text, requestType) => {
    expect(await read(text)).toMatchObject({ requestType });
  });

  it.each([
    ['Our production server is down', 'urgent'],
    ['My whole team is locked out and we have a demo soon', 'urgent'],
    ['I was charged twice, please fix this ASAP', 'urgent'],
    ['I am locked out of the app', 'high'],
    ['Ich kann mich seit gestern nicht mehr anmelden', 'high'],
    ['You have stolen my deposit', 'high'],
    ['How do I add a logo?', 'normal'],
    ['How do I invite someone to Emergency Access?', 'normal'],
    ['What should we do if our account is hacked?', 'normal'],
    ['This is not urgent: how do I add a logo?', 'low'],
  ])('gives "%s" the priority %s', async (text, priority) => {
    expect(await priorityOf(text)).toBe(priority);
  });

  it.each([
    ['This is simply unacceptable', 'negative'],
    ['I am in tears, please help me get my pictures back', 'negative'],
    ['I love the app, but I am not happy with the update', 'negative'],
    ['The export fails with an error. Thanks', 'neutral'],
    ['The new editor is fantastic', 'positive'],
  ])('finds "%s" %s', async (text, sentiment) => {
    expect(sentimentOf(await read(text)).value).toBe(sentiment);
  });

  it('quotes the sentence behind a judgement', async () => {
    expect(priorityAsSaid(await read('Hello. You charged me twice.')).reason).toBe(
      'Priority is high: the sender reports a wrong charge ("You charged me twice.")',
    );
  });

  it("gathers what was tried from the customer's messages, and not from the team's", async () => {
    const thread = [
      { author: 'customer', text: 'The lamp will not pair. I have already tried new batteries.' },
      { author: 'team', text: 'I have tried it here, with no luck.' },
    ];
    const { tried } = await read('I bought it in May. I followed your guide, but the last step has no effect.', {
      thread,
    });
    expect(tried).toEqual([
      'I have already tried new batteries.',
      'I followed your guide, but the last step has no effect.',
    ]);
  });

  it('lets an old subject make a bare follow-up urgent, and neither a new question nor a withdrawal', async () => {
    const subject = 'Re: Our website is down';
    expect(await priorityOf('Still not working.', { subject })).toBe('urgent');
    expect(await priorityOf('How do I add a logo?', { subject })).toBe('normal');
    expect(await priorityOf('Never mind, it works now.', { subject })).toBe('normal');
  });

  it.each(['', '?!', 'x'.repeat(100_000)])('finds nothing in a message that says nothing (%#)', async (text) => {
    expect(await read(text)).toMatchObject({ tone: 'neutral', tried: [], signs: {} });
  });
});

it('embeds the examples once for all processes, and little of a long message', async () => {
  const embedded = [];
  const embedder = {
    id: 'counts what it is asked',
    async embed(texts) {
      embedded.push(...texts);
      return texts.map((text) => Float32Array.of(Math.cos(text.length), Math.sin(text.length)));
    },
  };
  const text = Array.from({ length: 200 }, (_, at) => `Parcel ${at} was left by the gate.`).join(' ');
  const folder = scratchFolder();
  const ask = () => createUnderstander(folder)({ subject: '', text }, { embedder, known: new Map() });
  await ask();
  expect(embedded.splice(0).length).toBeGreaterThan(readExamples().length);
  await ask();
  expect(embedded.join('').length).toBeLessThan(300);
});
