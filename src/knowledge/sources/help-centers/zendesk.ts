import { z } from 'zod';
import { zendeskApi } from '../../../vendors/apis.js';
import { leftOut } from '../fields.js';
import { type HelpCenter, htmlArticle, id, optionalText } from './api.js';

const listing = z.object({
  articles: z.array(
    z.object({
      id,
      title: z.string(),
      body: optionalText,
      html_url: optionalText,
      draft: z.boolean().nullish(),
      user_segment_id: id.nullish(),
      user_segment_ids: z.array(id).nullish(),
      updated_at: optionalText,
    }),
  ),
  meta: z.object({ has_more: z.boolean() }).nullish(),
  links: z.object({ next: optionalText }).nullish(),
  next_page: optionalText,
});

/** A public Guide needs no key. An address such as /hc/de picks the language. */
export const zendeskHelpCenter: HelpCenter = {
  ...zendeskApi,
  async *articles(api) {
    const locale = /^\/hc(\/[\w-]+)/.exec(api.base.pathname)?.[1] ?? '';
    let next: string | null | undefined = `/api/v2/help_center${locale}/articles?page[size]=100`;
    while (next) {
      const page: z.output<typeof listing> = await api.get(next, listing);
      for (const { id: key, title, body, html_url, updated_at, ...access } of page.articles) {
        if (access.draft) yield leftOut(key, 'not published');
        else if (access.user_segment_id || access.user_segment_ids?.length) yield leftOut(key, 'not public');
        else yield htmlArticle({ key, title, html: body, url: html_url, updated: updated_at });
      }
      next = page.meta?.has_more ? page.links?.next : page.next_page;
    }
  },
};
