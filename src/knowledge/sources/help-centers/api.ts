import { z } from 'zod';
import { FirstreplyError } from '../../../errors.js';
import { htmlToMarkdown } from '../../../files/html/page.js';
import type { VendorApi } from '../../../vendors/apis.js';
import type { Article, Skipped } from '../../article.js';
import type { Cache } from '../cache.js';
import { leftOut, toDate, webUrl } from '../fields.js';
import { createWebClient } from '../web/client.js';

const MAX_REQUESTS = 50_000;

export interface HelpCenterApi {
  /** The address in the config, or the vendor's default. */
  base: URL;
  /** `path` may be a link from an earlier answer. */
  get<Shape>(path: string, shape: z.ZodType<Shape>): Promise<Shape>;
  /** For a vendor that tells of a next page in the Link header. */
  getPage<Shape>(path: string, shape: z.ZodType<Shape>): Promise<{ body: Shape; hasNext: boolean }>;
}

export interface HelpCenter extends VendorApi {
  /** The variable that holds the key, unless the config names another. */
  keyEnv?: string;
  articles(api: HelpCenterApi, cache: Cache): AsyncIterable<Article | Skipped>;
}

export const id = z.union([z.string(), z.number()]).transform(String);
export const optionalText = z.string().nullish();

export class NotFoundError extends FirstreplyError {}

export function connect(
  title: string,
  base: URL,
  headers: Record<string, string>,
  keyEnv?: string,
  signal?: AbortSignal,
): HelpCenterApi {
  const client = createWebClient(base, signal);
  const asked = new Set<string>();
  const api: HelpCenterApi = {
    base,
    get: async (path, shape) => (await api.getPage(path, shape)).body,
    async getPage(path, shape) {
      // A link's own host is ignored, so that the key goes nowhere but to the address in the config.
      const link = new URL(path, base);
      const url = Object.assign(new URL(base.origin), { pathname: link.pathname, search: link.search });
      if (asked.has(url.href) || asked.size >= MAX_REQUESTS)
        throw new FirstreplyError(`${title}'s pages never end`, 'Try again later.');
      asked.add(url.href);

      const {
        status,
        body,
        headers: answered,
      } = await client.follow(url, { headers: { accept: 'application/json', ...headers }, megabytes: () => 100 });
      const problem = `${title} answered ${status} for ${url.origin}${url.pathname}`;
      if (status === 401 || status === 403) {
        throw new FirstreplyError(
          problem,
          keyEnv ? `Check the key in ${keyEnv}.` : 'Make the help center public, or set keyEnv.',
        );
      }
      if (status === 404) throw new NotFoundError(problem, "Check the source's url.");
      if (status !== 200) throw new FirstreplyError(problem, 'Try again later.');
      try {
        return { body: shape.parse(JSON.parse(body.toString())), hasNext: /rel="?next/.test(String(answered.link)) };
      } catch (cause) {
        throw new FirstreplyError(
          `${url.origin}${url.pathname} did not answer as ${title} does`,
          "Check the source's url.",
          { cause },
        );
      }
    },
  };
  return api;
}

export function htmlArticle(fields: {
  key: string;
  title: string;
  html?: string | null;
  url?: string | null;
  updated?: unknown;
}): Article | Skipped {
  const { key, title, html, updated } = fields;
  const url = webUrl(fields.url);
  const text = htmlToMarkdown(html ?? '', url ?? undefined);
  if (!text) return leftOut(key, 'no text');
  return { key, title: title.trim() || key, url, format: 'markdown', text, type: 'help-center', date: toDate(updated) };
}
