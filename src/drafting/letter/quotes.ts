import type { Queryable } from '../../db/database.js';
import { openingOf } from '../../knowledge/documents.js';
import type { Letter } from './letter.js';

/** Whether each quote stands at its offsets in the stored text of the version that it cites. */
export async function quotesHold(db: Queryable, { draft: { citations }, citedDocuments }: Letter): Promise<boolean> {
  for (const document of new Set(citedDocuments)) {
    const own = citations.filter((_, at) => citedDocuments[at] === document);
    const text = await openingOf(db, document, own[0]?.version ?? 0, Math.max(...own.map(({ end }) => end)));
    if (!own.every(({ quote, start, end }) => quote && text.slice(start, end) === quote)) return false;
  }
  return true;
}
