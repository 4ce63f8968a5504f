import { z } from 'zod';
import { intercomApi } from '../../../vendors/apis.js';
import { leftOut } from '../fields.js';
import { type HelpCenter, htmlArticle, id, optionalText } from './api.js';

const listing = z.object({
  data: z.array(
    z.object({
      id,
      title: z.string(),
      body: optionalText,
      url: optionalText,
      state: z.string(),
      updated_at: z.number().nullish(),
    }),
  ),
  pages: z
    .object({
      total_pages: z.number().nullish(),
      next: z.union([z.string(), z.object({ starting_after: optionalText })]).nullish(),
    })
    .nullish(),
});

type Listing = z.output<typeof listing>;

export const intercomHelpCenter: HelpCenter = {
  ...intercomApi('2.16'),
  keyEnv: 'FIRSTREPLY_INTERCOM_TOKEN',
  async *articles(api) {
    let position: string | null = 'page=1';
    for (let page = 1; position; page++) {
      const answer: Listing = await api.get(`/articles?per_page=100&${position}`, listing);
      for (const { id: key, title, body, url, state, updated_at } of answer.data) {
        const updated = updated_at && new Date(updated_at * 1000);
        yield state === 'published'
          ? htmlArticle({ key, title, html: body, url, updated })
          : leftOut(key, 'not published');
      }
      position = after(page, answer);
    }
  },
};

/** Intercom's reference shows both numbered pages and a cursor. */
function after(page: number, { data, pages }: Listing): string | null {
  if (data.length === 0) return null;
  const cursor = typeof pages?.next === 'object' && pages.next?.starting_after;
  if (cursor) return `starting_after=${encodeURIComponent(cursor)}`;
  return page < (pages?.total_pages ?? 0) || pages?.next ? `page=${page + 1}` : null;
}
