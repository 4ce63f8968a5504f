import { z } from 'zod';
import { freshdeskApi } from '../../../vendors/apis.js';
import type { Article, Skipped } from '../../article.js';
import { leftOut } from '../fields.js';
import { type HelpCenter, type HelpCenterApi, htmlArticle, id, NotFoundError, optionalText } from './api.js';

const PAGE_SIZE = 100;
const PUBLISHED = 2;
const VISIBLE_TO_ALL = 1;

const folder = z.object({
  id,
  name: optionalText,
  visibility: z.number().nullish(),
  sub_folders_count: z.number().nullish(),
});
const article = z.object({
  id,
  title: z.string(),
  description: optionalText,
  status: z.number(),
  updated_at: optionalText,
});

export const freshdeskHelpCenter: HelpCenter = {
  ...freshdeskApi,
  keyEnv: 'FIRSTREPLY_FRESHDESK_TOKEN',
  async *articles(api) {
    const visited = new Set<string>();
    for (const category of await all(api, 'categories', z.object({ id }))) {
      yield* inFolders(api, await all(api, `categories/${category.id}/folders`, folder), visited);
    }
  },
};

async function* inFolders(
  api: HelpCenterApi,
  folders: z.output<typeof folder>[],
  visited: Set<string>,
): AsyncIterable<Article | Skipped> {
  for (const { id, name, visibility, sub_folders_count } of folders) {
    if (visited.has(id)) continue;
    visited.add(id);
    if (visibility !== VISIBLE_TO_ALL) {
      yield leftOut(`folder ${name ?? id}`, 'not public');
      continue;
    }
    for (const { id: key, title, description, status, updated_at } of await all(
      api,
      `folders/${id}/articles`,
      article,
    )) {
      const url = `${api.base.origin}/support/solutions/articles/${key}`;
      yield status === PUBLISHED
        ? htmlArticle({ key, title, html: description, url, updated: updated_at })
        : leftOut(key, 'not published');
    }
    if (sub_folders_count === 0) continue;
    // Plans without nested folders have no such route.
    const nested = await all(api, `folders/${id}/subfolders`, folder).catch((error) =>
      error instanceof NotFoundError ? [] : Promise.reject(error),
    );
    yield* inFolders(api, nested, visited);
  }
}

async function all<Item extends { id: string }>(
  api: HelpCenterApi,
  path: string,
  item: z.ZodType<Item>,
): Promise<Item[]> {
  const items = new Map<string, Item>();
  for (let page = 1; ; page++) {
    const { body, hasNext } = await api.getPage(
      `/api/v2/solutions/${path}?per_page=${PAGE_SIZE}&page=${page}`,
      z.array(item),
    );
    const before = items.size;
    for (const each of body) items.set(each.id, each);
    // Some lists are not paged at all, and give the same items for every page.
    if (items.size === before || !(hasNext || body.length >= PAGE_SIZE)) return [...items.values()];
  }
}
