import { afterAll, describe, expect, it } from 'vitest';
import { findUnsupported } from '../../eval/judges/faithfulness.js';
import { modelsAvailable, sharedModels, testModels } from '../support/models.js';
import { returnsArticle as article } from '../support/returns-article.js';

const wordsAlone = testModels({ embedder: 'none' });
afterAll(() => wordsAlone.close());

async function reasonFor(text, { models }) {
  const [found] = await findUnsupported({ sentences: [text], passages: [article], request: '' }, models);
  return found?.reason;
}

for (const [name, models, available] of [
  ['with the embedder', sharedModels, modelsAvailable],
  ['on words alone', wordsAlone, true],
]) {
  describe.skipIf(!available)(`a claim, ${name}`, () => {
    it.each([
      'Unused items can be returned within thirty days of delivery [1].',
      '2. Select the item under Orders, then print its return label.',
      'Collection costs $4.5 for a parcel of up to 2000 grams.',
      'Read more at [shop.example](https://shop.example/returns/).',
      'You can call 555-010-2030 or write to Help@shop.example.',
      'Unfortunately we cannot refund damaged packaging.',
      'Thanks for writing, and sorry for the trouble!',
    ])('stands: %s', async (text) => {
      expect(await reasonFor(text, { models })).toBeUndefined();
    });

    it.each([
      ['Restart your router and clear the browser cache.', /do not say/],
      ['We repair bicycles.', /do not say/],
      ['You can return it through Parcelpoint.', /do not say/],
      ['Gift cards can be returned to the shop.', /opposite/],
      ['You cannot return an unused item within 30 days of delivery.', /opposite/],
    ])('falls: %s', async (text, reason) => {
      expect(await reasonFor(text, { models })).toMatch(reason);
    });
  });
}
