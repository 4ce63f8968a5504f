import { z } from 'zod';
import type { Article } from '../../knowledge/article.js';
import { findDocuments } from '../find-documents.js';
import type { ApiParts } from '../parts.js';
import { Problem } from '../problem.js';
import { found, type Route, route } from '../route.js';
import { nextCursor, paging } from './tickets.js';

const MAX_DOCUMENT_BYTES = 100 * 1024 * 1024;

// Being internal is a property of a source, so the API has one of each kind.
const sourceFor = (internal: boolean) => (internal ? 'api-internal' : 'api');

const documentSchema = z.object({
  document: z.string().describe('Its id, which is unique within its source'),
  source: z.string(),
  version: z.int(),
  title: z.string(),
  url: z.string().nullable(),
  collection: z.string().nullable(),
  internal: z.boolean(),
  updatedAt: z.date(),
});
const fullDocumentSchema = documentSchema.extend({ format: z.enum(['markdown', 'text']), text: z.string() });
const sourceSchema = z.object({
  name: z.string(),
  collection: z.string().nullable(),
  internal: z.boolean(),
  replies: z.boolean().describe('It holds saved replies'),
  refreshedAt: z.date().nullable(),
  documents: z.int(),
});
export type ListedDocument = z.infer<typeof documentSchema>;
export type FullDocument = z.infer<typeof fullDocumentSchema>;
export type ListedSource = z.infer<typeof sourceSchema>;

const articleSchema = z.strictObject({
  title: z.string().trim().min(1).optional().describe('By default the id'),
  text: z.string().min(1).describe('Markdown or plain text'),
  url: z.url({ protocol: /^https?$/ }).nullish(),
});
const source = z.string().optional().describe('Needed when several sources hold this id');
const rowNumber = z.coerce.number().int().min(1).max(2e9).optional();

export function documentRoutes({ knowledge, database: { db } }: ApiParts): Route[] {
  const item = '/v1/documents/{id}';

  /** One that was removed can still be read, since old results cite it. */
  async function pick(id: string, sourceName?: string) {
    const all = (await findDocuments(db, id)).filter(
      (it) => it.document === id && it.source === (sourceName ?? it.source),
    );
    const live = all.filter((it) => !it.removedAt);
    if (live.length > 1) throw new Problem(409, `Add ?source= with one of: ${live.map((it) => it.source).join(', ')}.`);
    return found(live[0] ?? all[0], 'document');
  }

  return [
    route(
      {
        name: 'listDocuments',
        method: 'get',
        path: '/v1/documents',
        summary: 'List the articles',
        query: z.strictObject({
          source: z.string().optional(),
          collection: z.string().optional(),
          text: z.string().optional().describe('A part of the title or the id'),
          ...paging,
        }),
        answer: z.object({ documents: z.array(documentSchema), next: nextCursor }),
      },
      async ({ query: { cursor, limit, ...filter } }) => {
        const { cursor: after } = z.object({ cursor: rowNumber }).parse({ cursor });
        const rows = await knowledge.listDocuments({ ...filter, after, limit: limit + 1 });
        const documents = z.array(documentSchema).parse(rows.slice(0, limit));
        return { documents, next: rows.length > limit ? String(rows[limit - 1]?.id) : null };
      },
    ),
    route(
      {
        name: 'getDocument',
        method: 'get',
        path: item,
        summary: 'Read an article, or the version of it that a draft cites',
        query: z.strictObject({ source, version: rowNumber }),
        answer: fullDocumentSchema,
      },
      async ({ id, query }) => {
        const { row, removedAt } = await pick(id, query.source);
        const document = removedAt && !query.version ? null : await knowledge.readDocument(row, query.version);
        return fullDocumentSchema.parse(found(document, 'document'));
      },
    ),
    route(
      {
        name: 'putDocument',
        method: 'put',
        path: item,
        summary: "Add or replace an article. A file is read by the id's extension.",
        query: z.strictObject({ internal: z.stringbool().default(false).describe('true: never quote it in a draft') }),
        body: articleSchema,
        file: { type: 'application/octet-stream', maxBytes: MAX_DOCUMENT_BYTES },
        answer: z.object({ added: z.int(), updated: z.int(), unchanged: z.int(), skipped: z.array(z.string()) }),
      },
      async ({ id, query: { internal }, isFile, bytes, body }) => {
        const { readArticles } = await import('../../knowledge/sources/open.js');
        const items = isFile ? await readArticles(id, bytes) : [articleOf(id, body())];
        const { added, updated, unchanged, ...summary } = await knowledge.putArticles(sourceFor(internal), items, {
          internal,
        });
        const skipped = summary.skipped.map(({ key, reason }) => `${key}: ${reason}`);
        if (added + updated + unchanged === 0) throw new Problem(422, skipped[0] ?? 'It holds no article.');

        // What this upload replaces: rows that a sheet no longer has, and a copy of the other kind.
        const kept = new Set(items.map(({ key }) => key));
        for (const old of await findDocuments(db, id)) {
          const isStale =
            old.source === sourceFor(internal) ? !kept.has(old.document) : old.source === sourceFor(!internal);
          if (isStale && !old.removedAt) await knowledge.removeDocument(old.row);
        }
        return { added, updated, unchanged, skipped };
      },
    ),
    route(
      {
        name: 'deleteDocument',
        method: 'delete',
        path: item,
        summary: 'Stop citing an article. One from a folder or site comes back when that is ingested again.',
        query: z.strictObject({ source }),
        status: 204,
      },
      async ({ id, query }) => {
        found((await knowledge.removeDocument((await pick(id, query.source)).row)) || null, 'document');
      },
    ),
    route(
      {
        name: 'listSources',
        method: 'get',
        path: '/v1/sources',
        summary: 'List the folders, files and sites that the articles came from',
        answer: z.object({ sources: z.array(sourceSchema) }),
      },
      async () => ({ sources: z.array(sourceSchema).parse(await knowledge.listSources()) }),
    ),
  ];
}

function articleOf(key: string, { title = key, text, url = null }: z.infer<typeof articleSchema>): Article {
  return { key, title, url, text, format: 'markdown', type: 'markdown' };
}
