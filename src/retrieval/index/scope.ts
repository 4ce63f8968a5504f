import { and, type SQL, sql } from 'drizzle-orm';
import { queryRows } from '../../db/database.js';
import { searchWords } from '../../db/terms.js';
import type { SearchIndex } from './search-index.js';

/** What one ticket or search may draw on. */
export interface Scope {
  index: SearchIndex;
  /** The ids of the documents that pass its filter, or null if it has none. */
  allowed: Set<number> | null;
  /** Its queries' vectors, so that none is computed twice. */
  vectors: Map<string, Float32Array>;
  /** The stored ticket that it is for, if any. */
  ticketId?: string;
}

/** Narrows a search to some of the articles. */
export interface Filter {
  /** Articles that are in no collection are searched too, when `shared` is set. */
  collections?: string[];
  shared?: boolean;
  source?: string;
  type?: string;
  language?: string;
  since?: Date;
  /** The article holds each of these, and none of those. */
  phrases?: string[];
  exclusions?: string[];
}

/** Takes "quoted phrases" and -exclusions out of a search as a person types it. */
export function parseSearch(query: string): { text: string; phrases: string[]; exclusions: string[] } {
  const phrases: string[] = [];
  const exclusions: string[] = [];
  const operators = /(?<!\S)(-?)["“]([^"“”]+)["”]|(?<!\S)(-)(\p{L}[\p{L}\p{N}-]+)/gu;
  const text = query.replace(operators, (_, minus?: string, phrase?: string, dash?: string, word?: string) => {
    (minus || dash ? exclusions : phrases).push(phrase ?? word ?? '');
    return minus || dash ? '' : (phrase ?? '');
  });
  return { text: text.trim(), phrases, exclusions };
}

/** The ids of the documents that pass, or null if nothing is filtered. */
export async function allowedDocuments({ db }: SearchIndex, filter: Filter): Promise<Set<number> | null> {
  const { collections, shared, source, type, language, since, phrases = [], exclusions = [] } = filter;
  const where = and(
    collections?.length
      ? sql`(d.collection = any(${sql.param(collections)}) or (${Boolean(shared)} and d.collection is null))`
      : undefined,
    source ? sql`d.source_id in (select id from sources where name = ${source})` : undefined,
    type ? sql`d.type = ${type.toLowerCase()}` : undefined,
    language ? sql`language = ${language.toLowerCase()}` : undefined,
    since ? sql`d.date >= ${since}` : undefined,
    ...phrases.map(holds),
    ...exclusions.map((phrase) => sql`not ${holds(phrase)}`),
  );
  if (!where) return null;
  const rows = await queryRows<{ id: number }>(
    db,
    sql`select d.id from documents d join document_versions v on (v.document_id, v.version) = (d.id, d.version)
        where removed_at is null and ${where}`,
  );
  return new Set(rows.map(({ id }) => id));
}

/** The words in order, whatever their case and the punctuation between them. */
function holds(phrase: string): SQL {
  const words = phrase.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const isSpaced = searchWords(phrase).every((word) => !/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u.test(word));
  const pattern = words.join('[^[:alnum:]]*');
  return sql`(v.title || ' ' || v.text ~* ${isSpaced ? `\\m${pattern}\\M` : pattern})`;
}
