import { sql } from 'drizzle-orm';
import { queryRows } from '../../db/database.js';
import { excerptOf, type RequestFields, requestText } from '../../messages/request-text.js';
import { shuffled } from '../../ranking/random.js';
import { readHistory } from '../learn/history/read.js';
import type { ClassifierParts } from '../parts.js';
import { cluster } from './cluster.js';

export interface Suggestion {
  name: string;
  description: string;
  size: number;
  examples: string[];
}

const MAX_TICKETS = 2000;
const MAX_SUGGESTIONS = 30;
const SMALLEST_SHARE = 0.01;

/** Groups the tickets of these files, or else the stored ones to which no person has given a category. */
export async function suggestCategories({ db, models }: ClassifierParts, files: readonly string[]) {
  const requests: RequestFields[] =
    files.length > 0
      ? shuffled((await Promise.all(files.map((file) => readHistory(file)))).flatMap(({ tickets }) => tickets))
      : await queryRows(
          db,
          sql`select subject, text from (
                select subject, text, created_at from examples where category is null and ticket_id is null
                union all
                select subject, text, created_at from tickets where kind = 'request'
                  and not exists (select from examples where ticket_id = tickets.id and examples.category is not null)
              ) unlabelled order by created_at desc limit ${MAX_TICKETS}`,
        );
  const texts = [...new Set(requests.map(requestText))].filter(Boolean).slice(0, MAX_TICKETS);
  const embeddings = texts.length > 0 ? await (await models.embedder())?.embed(texts, 'query') : [];
  const clusters = cluster(
    texts.map((text, at) => ({ text, embedding: embeddings?.[at] ?? null })),
    'category',
  );

  const names = new Set<string>();
  const categories = clusters
    .filter(({ members, words }) => members.length >= Math.max(2, texts.length * SMALLEST_SHARE) && words.length > 0)
    .slice(0, MAX_SUGGESTIONS)
    .map(({ members, words }, at): Suggestion => {
      const first = words.slice(0, 2).join('-');
      const name = names.has(first) ? `${first}-${at + 1}` : first;
      names.add(name);
      const examples = members.slice(0, 3).map(({ text }) => excerptOf(text));
      return {
        name,
        description: `${words.join(' ')}; ${examples[0]?.replaceAll(';', ',')}`,
        size: members.length,
        examples,
      };
    });
  return { tickets: texts.length, categories };
}
