import type { Queryable } from '../../db/database.js';
import type { Scope } from '../index/scope.js';
import type { SearchIndex } from '../index/search-index.js';
import type { QuerySet } from '../query/queries.js';
import { findAnswered } from './answered.js';
import { linkFinder } from './links.js';
import { historySummaries } from './summary.js';
import { type Ballot, ballotOf } from './votes.js';

/**
 * Returns a function that asks the past tickets about a request. They are read afresh each time and nothing is derived
 * from them in advance, so a reply counts as soon as it is seen, and stops counting when it is forgotten.
 */
export function openHistory(db: Queryable) {
  const summary = historySummaries(db);
  const finders = new WeakMap<SearchIndex, ReturnType<typeof linkFinder>>();

  return async (
    { index, vectors, ticketId }: Scope,
    { queries }: QuerySet,
    typicalCosine?: number,
  ): Promise<Ballot | null> => {
    const history = await summary();
    if (!history || history.trust === 0) return null;
    const text = queries[0]?.text ?? '';
    const [model, vector] = [index.embedder?.id, vectors.get(text)];
    const embedding = model && vector && typicalCosine !== undefined ? { model, vector, typicalCosine } : null;
    const linksIn = finders.get(index) ?? linkFinder(index.entries.values());
    finders.set(index, linksIn);
    return ballotOf(await findAnswered(db, history, { text, embedding, ticketId }), linksIn, history.trust);
  };
}
