import { FirstreplyError } from '../../../errors.js';
import type { WebClient } from './client.js';
import { fetchRobots, type Robots } from './robots.js';
import { normalise } from './scope.js';
import { parseSitemap, SITEMAP_MEGABYTES, type Sitemap } from './sitemap.js';

export interface SiteRoot {
  /** Where the address led, after any redirects. */
  url: URL;
  robots: Robots;
  /** Set if the address is a sitemap. */
  sitemap: Sitemap | null;
}

/** Finds where a crawl begins. Unlike a fault on a later page, one here stops it. */
export async function findSiteRoot(client: WebClient, start: URL): Promise<SiteRoot> {
  let [origin, robots] = [start.origin, await fetchRobots(client, start.origin)];
  const megabytes = (type: string) =>
    /^(?!.*html).*(?:\/xml|gzip)/.test(type) || /sitemap|\.xml/.test(start.pathname) ? SITEMAP_MEGABYTES : 0;
  const reply = await client.follow(start, { megabytes }, async (url) => {
    if (url.origin !== origin) [origin, robots] = [url.origin, await fetchRobots(client, url.origin)];
    if (robots.allows(url)) return;
    throw new FirstreplyError(
      `robots.txt forbids crawling ${url.href}`,
      'Allow the user agent "firstreply" there, or ingest the files.',
    );
  });
  if (reply.status !== 200) {
    const isRefused = reply.status === 401 || reply.status === 403;
    const remedy = isRefused
      ? 'Only public pages can be crawled: use helpCenter in the config, or ingest an export.'
      : 'Check the address.';
    throw new FirstreplyError(`${reply.url.href} answered ${reply.status}`, remedy);
  }
  return { url: normalise(reply.url), robots, sitemap: parseSitemap(reply) };
}
