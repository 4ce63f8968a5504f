import type { Article } from '../../src/knowledge/article.js';
import { linkFinder } from '../../src/retrieval/history/links.js';

const LINK = /https?:\/\/[^\s<>"]*[^\s<>".,;:!?)\]']/gi;

export const linksIn = (text: string): string[] => text.match(LINK) ?? [];
export const withoutLinks = (text: string): string => text.replace(LINK, ' ');

/** An address without its scheme, tracking and anchor. Null for a site's front page, which is a signature's. */
export function pageOf(link: string): string | null {
  const url = URL.parse(link);
  if (!url || url.pathname === '/') return null;
  const query = [...url.searchParams].filter(([name]) => !name.startsWith('utm_'));
  return `${url.host}${url.pathname.replace(/\/$/, '')}?${new URLSearchParams(query)}`;
}

/** Finds the article that a link leads to, as search does. */
export function articleFinder(articles: readonly Article[]): (link: string) => Article | undefined {
  const find = linkFinder(articles.map(({ key, url }, at) => ({ id: at + 1, key, url })));
  return (link) => find(link).map((id) => articles[id - 1])[0];
}
