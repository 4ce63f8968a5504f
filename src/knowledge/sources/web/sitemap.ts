import { gunzipSync } from 'node:zlib';
import { findAll, textContent } from 'domutils';
import { parseDocument } from 'htmlparser2';
import { decodeText } from '../../../files/text.js';
import type { WebClient, WebResponse } from './client.js';

/** The protocol's own limit. */
export const SITEMAP_MEGABYTES = 50;
const MAX_SITEMAPS = 50;

export interface Sitemap {
  pages: string[];
  sitemaps: string[];
}

/** Null for anything that is not a sitemap. */
export function parseSitemap({ body, url }: WebResponse): Sitemap | null {
  const isPacked = body.toString('hex', 0, 2) === '1f8b';
  const bytes = isPacked ? gunzipSync(body, { maxOutputLength: SITEMAP_MEGABYTES * 1024 * 1024 }) : body;
  if (!/<(?:urlset|sitemapindex)[\s>]/.test(decodeText(bytes.subarray(0, 2048)))) return null;
  const { children } = parseDocument(decodeText(bytes), { xmlMode: true });
  const locations = (parent: string) =>
    findAll(({ name }) => name === parent, children)
      .map((entry) => textContent(findAll(({ name }) => name === 'loc', entry.children)).trim())
      .flatMap((location) => (location && URL.canParse(location, url.href) ? new URL(location, url).href : []));
  return { pages: locations('url'), sitemaps: locations('sitemap') };
}

/** The pages of these sitemaps and of those that they name, and the sitemaps that could not be read just now. */
export async function readSitemaps(client: WebClient, { pages, sitemaps }: Sitemap) {
  const found = [pages];
  const unread: { url: string; cause: unknown }[] = [];
  const queue = new Set(sitemaps);
  for (const url of queue) {
    try {
      if (found.length + unread.length > MAX_SITEMAPS)
        throw new Error(`The site has more than ${MAX_SITEMAPS} sitemaps.`);
      const reply = await client.follow(new URL(url), {
        megabytes: (type) => (type === 'text/html' ? 0 : SITEMAP_MEGABYTES),
      });
      if (reply.status >= 500 || reply.status === 429) throw new Error(`The server answered ${reply.status}.`);
      const sitemap = parseSitemap(reply);
      found.push(sitemap?.pages ?? []);
      for (const nested of sitemap?.sitemaps ?? []) queue.add(nested);
    } catch (cause) {
      unread.push({ url, cause });
    }
  }
  return { pages: found.flat(), unread };
}
