import type { Article } from '../../src/knowledge/article.js';

const LINK = /https?:\/\/[^\s<>"]*[^\s<>".,;:!?)\]']|(?<=<|\]\()\/[^\s<>")]+/gi;

export const linksIn = (text: string): string[] => text.match(LINK) ?? [];
export const withoutLinks = (text: string): string => text.replace(LINK, ' ');

/** An address without what varies between two links to one page: scheme, language, tracking and anchor. */
export function pageOf(link: string): { host: string; path: string } {
  const url = URL.canParse(link, 'https://_') ? new URL(link, 'https://_') : null;
  const path = (url?.pathname ?? link)
    .toLowerCase()
    .replace(/\/[a-z]{2}(?:[-_][a-z]{2,4})?(?=\/)/g, '')
    // Help centers put a title after the article's number, and ignore it.
    .replace(/(\/\d{4,})-[^/]*\/?$/, '$1')
    .replace(/(?:\.html?|\.md|\/)$/, '');
  const query = [...(url?.searchParams ?? [])].filter(([name]) => /^(?:p|\w*id|article|title)$/i.test(name));
  return { host: url?.hostname.replace(/^(?:www\.|_$)/, '') ?? '', path: [path, ...query.flat()].join(' ') };
}

/** Finds the article that a link leads to. One without an address is known by its file's name. */
export function articleFinder(articles: readonly Article[]): (link: string) => Article | undefined {
  const lastStep = (path: string) => path.slice(path.lastIndexOf('/') + 1);
  const named = new Map<string, Article>();
  for (const article of articles) {
    const { host, path } = pageOf(article.url ?? `/${article.key}`);
    for (const name of article.url ? [host + path, path] : [lastStep(path)]) named.set(name, article);
  }
  return (link) => {
    const { host, path } = pageOf(link);
    return named.get(host + path) ?? named.get(lastStep(path));
  };
}
