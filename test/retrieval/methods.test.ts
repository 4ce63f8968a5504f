import { describe, expect, it } from 'vitest';
import { bm25 } from '../../src/ranking/bm25.js';
import { reciprocalRankFusion, spreadOf, zScore } from '../../src/ranking/fusion.js';
import { multiQuery, queriesPerQuestion, stepBackText } from '../../src/retrieval/query/queries.js';
import { readRequest } from '../../src/retrieval/query/request.js';
import { embedMessage } from '../../src/retrieval/search/vector-search.js';
import { bestRanges, chunkValue } from '../../src/retrieval/segments/rse.js';
import { modelsAvailable, testModels } from '../support/models.js';

describe('worked values', () => {
  it('BM25', () => {
    const postings = { ids: ['a', 'b'], frequencies: [2, 1], lengths: [10, 30] };
    const scores = bm25([{ postings, weight: 1 }], { size: 10, meanLength: 20 });
    // IDF = ln(1 + 8.5 / 2.5) = 1.4816; a: 2 × 2.2 / (2 + 0.75); b: 2.2 / (1 + 1.65).
    expect([...scores.values()]).toEqual([expect.closeTo(2.3706, 3), expect.closeTo(1.23, 3)]);
  });

  it('z-scores and reciprocal rank fusion', () => {
    const spread = spreadOf([12, 9, 3], 3, 0);
    expect([12, 9, 3].map((value) => zScore(value, spread).toFixed(4))).toEqual(['1.0690', '0.2673', '-1.3363']);
    expect(
      reciprocalRankFusion([
        ['a', 'b', 'c'],
        ['d', 'c', 'b', 'e'],
      ]),
    ).toEqual(['b', 'c', 'a', 'd', 'e']);
  });

  it('segment extraction bridges a chunk that nothing found', () => {
    const ranked = [
      [1, 0.9],
      [4, 0.8],
      [2, 0.6],
      [6, 0.1],
    ];
    const values = Array(7).fill(chunkValue(0, 1000, 0));
    for (const [rank, [chunk, relevance]] of ranked.entries()) values[chunk] = chunkValue(relevance, rank, 700);
    expect(bestRanges(values, { maxLength: 15, budget: 30, minValue: 0.5 })).toEqual([
      { start: 1, end: 5, value: expect.closeTo(1.5151, 4) },
    ]);
    expect(bestRanges(values, { maxLength: 2, budget: 3, minValue: 0.5 })).toMatchObject([
      { start: 1, end: 3 },
      { start: 4, end: 5 },
    ]);
  });
});

describe('a ticket is not a query', () => {
  const text = `Hi team,\n\nWe moved offices. The printer says "no route to host" and E-4012. How do I reconnect it?
Also, can I order toner online? Any ideas?\n\nKind regards,\nAda Lovelace\nHead of Engines`;
  const request = readRequest({ subject: 'Re: Quick question', text });

  it('loses its greeting, signature, empty subject and empty questions', () => {
    expect(multiQuery(request, '').queries.map(({ role, text }) => `${role}: ${text}`)).toEqual([
      'request: We moved offices. The printer says "no route to host" and E-4012. How do I reconnect it? Also, can I order toner online?',
      'focus: How do I reconnect it? Also, can I order toner online?',
      'exact: E-4012',
      'exact: no route to host',
    ]);
  });

  it('has a query set for each distinct question', () => {
    expect(queriesPerQuestion(request).map(({ question }) => question)).toEqual([
      'How do I reconnect it?',
      'Also, can I order toner online?',
    ]);
    expect(
      queriesPerQuestion(readRequest({ subject: '', text: 'Can I export invoices? How do I export invoices?' })),
    ).toEqual([]);
  });

  it('steps back from its specifics to its category', () => {
    const querySet = multiQuery(
      readRequest({ subject: '', text: 'Order 4471 shows "payment held" at shop.example today' }),
      '',
    );
    expect(stepBackText(querySet, ['billing'])).toBe('Order shows at today billing');
  });
});

it.skipIf(!modelsAvailable)(
  "a message's vector serves for a query in its words, not for one of its length",
  async () => {
    const message = 'The screen stays black after the update.';
    const [same, attached] = ['The screen stays black after the update', 'Error 17: no space is left on the device'];
    const models = testModels({ threads: 1 });
    const vectors = await embedMessage(await models.embedder(), message, [
      { role: 'request', text: same, weight: 1 },
      { role: 'attachment', text: attached, weight: 1 },
    ]);
    await models.close();
    expect(vectors.get(same)).toEqual(vectors.get(message));
    expect(vectors.get(attached)).not.toEqual(vectors.get(message));
  },
);
