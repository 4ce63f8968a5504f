import { z } from 'zod';
import { helpscoutDocsApi } from '../../../vendors/apis.js';
import { unlessUnchanged } from '../cache.js';
import { leftOut } from '../fields.js';
import { type HelpCenter, type HelpCenterApi, htmlArticle, id, optionalText } from './api.js';

const entry = z.object({ id, visibility: optionalText, status: optionalText, updatedAt: optionalText });
const page = z.object({ pages: z.number(), items: z.array(entry) });
const detail = z.object({ article: z.object({ name: z.string(), text: optionalText, publicUrl: optionalText }) });

export const helpscoutHelpCenter: HelpCenter = {
  ...helpscoutDocsApi,
  keyEnv: 'FIRSTREPLY_HELPSCOUT_DOCS_TOKEN',
  async *articles(api, cache) {
    for await (const collection of entries(api, 'collections', '/v1/collections?visibility=public')) {
      if (collection.visibility === 'private') continue;
      const path = `/v1/collections/${collection.id}/articles?status=published&pageSize=50`;
      for await (const { id: key, status, updatedAt } of entries(api, 'articles', path)) {
        if (status && status !== 'published') {
          yield leftOut(key, 'not published');
          continue;
        }
        // A list has no bodies, and one request for each article would soon use up the rate limit.
        yield* await unlessUnchanged(cache, key, updatedAt ?? '', async () => {
          const { name, text, publicUrl } = (await api.get(`/v1/articles/${key}`, detail)).article;
          return [htmlArticle({ key, title: name, html: text, url: publicUrl, updated: updatedAt })];
        });
      }
    }
  },
};

async function* entries(api: HelpCenterApi, name: 'collections' | 'articles', path: string) {
  for (let number = 1, last = 1; number <= last; number++) {
    const { pages, items } = (await api.get(`${path}&page=${number}`, z.looseRecord(z.literal(name), page)))[name];
    yield* items;
    last = pages;
  }
}
