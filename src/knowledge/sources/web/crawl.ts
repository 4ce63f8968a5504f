import { setTimeout as sleep } from 'node:timers/promises';
import { describeError } from '../../../errors.js';
import type { Article, Skipped, Source } from '../../article.js';
import type { Cache } from '../cache.js';
import { excluder } from '../exclusions.js';
import { failed, leftOut } from '../fields.js';
import { createWebClient } from './client.js';
import { duplicateFinder } from './duplicates.js';
import { visit } from './page.js';
import { isAsset, normalise, scopeOf } from './scope.js';
import { findSiteRoot } from './site-root.js';
import { readSitemaps } from './sitemap.js';

const DEFAULT_MAX_PAGES = 2000;
const MAX_MINUTES = 60;
const PARALLEL_REQUESTS = 4;
const MAX_URL_LENGTH = 500;

export interface CrawlOptions {
  cache: Cache;
  maxPages?: number;
  exclude?: string[];
  signal?: AbortSignal;
}

/** The pages below a URL, breadth first, or those that a sitemap lists. */
export async function openSite(address: string, options: CrawlOptions): Promise<Source> {
  const start = normalise(address);
  const { cache, maxPages = DEFAULT_MAX_PAGES, signal } = options;
  const client = createWebClient(start, signal);
  const { url: root, robots, sitemap } = await findSiteRoot(client, start);
  const inScope = scopeOf(start, root);
  const isExcluded = excluder(options.exclude);
  const findOriginal = duplicateFinder();
  const seen = new Set<string>();
  // Addresses with a query come last: most are another view of a page, and there may be no end to them.
  const queues: [URL[], URL[]] = [[], []];
  let partial = false;

  function* enqueue(addresses: string[]): Iterable<Skipped> {
    for (const url of addresses.map(normalise)) {
      if (!inScope(url) || isAsset(url) || url.href.length > MAX_URL_LENGTH) continue;
      // A site that has moved to HTTPS often keeps some old links.
      url.protocol = root.protocol;
      if (seen.has(url.href)) continue;
      seen.add(url.href);
      if (isExcluded(url.pathname + url.search)) yield leftOut(url.href, 'excluded');
      else if (!robots.allows(url)) yield leftOut(url.href, 'forbidden by robots.txt');
      else queues[url.search ? 1 : 0].push(url);
    }
  }

  async function* seed(): AsyncIterable<Skipped> {
    if (!sitemap) yield* enqueue([root.href]);
    const advertised = robots.sitemaps.length > 0 ? robots.sitemaps : [`${root.origin}/sitemap.xml`];
    const { pages, unread } = await readSitemaps(client, sitemap ?? { pages: [], sitemaps: advertised });
    partial = unread.length > 0;
    yield* unread.map(({ url, cause }) => (sitemap ? failed(url, cause) : leftOut(url, describeError(cause))));
    if (sitemap)
      yield* pages
        .filter((page) => !inScope(new URL(page)))
        .map((page) => leftOut(page, "outside the sitemap's host or path"));
    yield* enqueue(pages);
  }

  function unlessRepeated(item: Article | Skipped): Article | Skipped {
    const original = 'text' in item && findOriginal(item);
    return original ? leftOut(item.key, `near-duplicate of ${original}`) : item;
  }

  async function* items(): AsyncIterable<Article | Skipped> {
    yield* seed();
    // Only time spent on the site counts, not the time that indexing takes between pages.
    let [fetched, spentMs] = [0, 0];
    for (let queue = queues.find(hasAny); queue; queue = queues.find(hasAny)) {
      if (fetched >= maxPages || spentMs > MAX_MINUTES * 60_000) {
        partial = true;
        const bound = fetched >= maxPages ? `${maxPages} pages` : `${MAX_MINUTES} minutes`;
        return yield* queues.flat().map(({ href }) => leftOut(href, `beyond the limit of ${bound}`));
      }
      const began = Date.now();
      await sleep(robots.delaySeconds * 1000, undefined, { signal });
      const batch = queue.splice(0, Math.min(robots.delaySeconds ? 1 : PARALLEL_REQUESTS, maxPages - fetched));
      const visits = await Promise.all(batch.map(async (url) => ({ url, ...(await visit(client, cache, url)) })));
      signal?.throwIfAborted();
      fetched += batch.length;
      spentMs += Date.now() - began;
      for (const { url, items, links, redirect } of visits) {
        yield* items.map(unlessRepeated);
        if (redirect && !inScope(redirect)) yield leftOut(url.href, 'redirects out of the site');
        yield* enqueue(redirect ? [redirect.href] : sitemap ? [] : links);
      }
    }
    if (!partial) await cache.prune();
  }

  return {
    name: start.href,
    items: items(),
    get partial() {
      return partial;
    },
  };
}

const hasAny = (queue: URL[]) => queue.length > 0;
