import type { ListedCategory } from '../http/routes/categories.js';
import type { FullDocument, ListedDocument, ListedSource } from '../http/routes/documents.js';
import type { MessageFields } from '../messages/message.js';
import type { Evidence, Result } from '../result.js';
import type { ConfidenceReport } from '../tickets/reports/confidence.js';
import type { Gaps } from '../tickets/reports/gaps.js';
import type { Insights } from '../tickets/reports/insights.js';
import type { Period } from '../tickets/reports/period.js';
import type { Details } from '../tickets/results/details.js';
import type { Feedback } from '../tickets/types.js';
import { change, type Query, read, request, signedIn, withQuery } from './request.js';

/** A type of the service's, once it has been through JSON. */
type Json<Value> = Value extends Date ? string : { [Key in keyof Value]: Json<Value[Key]> };

export type TicketDetails = Json<Details>;
export type Triaged = Extract<Result, { status: 'done' }>;
export type Priority = Triaged['priority'];
export type ArticlePlace = { document: string; source?: string; version?: number };
type Stored = { added: number; updated: number; unchanged: number; skipped: string[] };

const get = <Answer>(path: string, query?: Query) => read<Json<Answer>>(withQuery(path, query));
const ticketPath = (id: string, rest = '') => `tickets/${encodeURIComponent(id)}${rest}`;
const articlePath = (id: string, query: Query) => withQuery(`documents/${encodeURIComponent(id)}`, query);
const messageBody = (message: File | MessageFields) =>
  message instanceof File ? new Blob([message], { type: 'message/rfc822' }) : message;

export const api = {
  checkSession: async () => signedIn.set((await get<{ signedIn: boolean }>('session')).signedIn),
  signIn: (key: string) => request('POST', 'session', { key }).then(() => signedIn.set(true)),
  signOut: () => request('DELETE', 'session').then(() => signedIn.set(false)),

  tickets: (filter: Query) => get<{ tickets: Result[]; next: string | null }>('tickets', filter),
  ticket: (id: string) => get<Result>(ticketPath(id)),
  details: (id: string) => get<Details>(ticketPath(id, '/details')),
  feedback: (id: string, feedback: Feedback) => change<Result>('POST', ticketPath(id, '/feedback'), feedback),
  retry: (id: string) => change<{ tickets: number; deliveries: number }>('POST', ticketPath(id, '/retry')),
  preview: (message: File | MessageFields) => request<Result>('POST', 'preview', messageBody(message)),
  triage: (message: File | MessageFields) => change<Result>('POST', 'triage', messageBody(message)),
  categories: async () => (await get<{ categories: ListedCategory[] }>('categories')).categories,

  articles: (filter: Query) => get<{ documents: ListedDocument[]; next: string | null }>('documents', filter),
  article: ({ document, source, version }: ArticlePlace) =>
    get<FullDocument>(articlePath(document, { source, version })),
  putArticle(id: string, article: File | { title: string; text: string }, internal: boolean) {
    const body = article instanceof File ? new Blob([article], { type: 'application/octet-stream' }) : article;
    return change<Stored>('PUT', articlePath(id, { internal }), body);
  },
  deleteArticle: ({ document, source }: ArticlePlace) => change('DELETE', articlePath(document, { source })),
  sources: async () => (await get<{ sources: ListedSource[] }>('sources')).sources,
  search: async (query: string) =>
    (await request<{ evidence: Evidence[] }>('POST', 'search', { query, k: 8 })).evidence,
  gaps: () => get<Gaps>('gaps'),

  insights: (period: Period) => get<Insights & { confidence: ConfidenceReport }>('insights', { ...period }),
  spreadsheetUrl: (period: Period) => withQuery('v1/tickets.csv', { ...period }),
};
