import { extractSegments, type SearchResult, topChunks } from '../../src/retrieval/segments/segments.js';
import type { Node } from '../state.js';

const DOCUMENTS = { request: 5, question: 1 };
// A general query ranks a little worse than the customer's own words, so it counts only if it finds a likely article.
const LIKELY = 0.5;

export const segments: Node = async ({ retrievals, results: earlier, stages }, { weights }) => {
  const results = retrievals.map((retrieval): SearchResult => {
    const count = retrieval.querySet.question === null ? DOCUMENTS.request : DOCUMENTS.question;
    return {
      retrieval,
      segments: (stages.segments ? extractSegments : topChunks)(retrieval, count, weights.relevance),
    };
  });
  const widenedInVain = earlier.length > 0 && (results[0]?.segments[0]?.confidence ?? 0) < LIKELY;
  return widenedInVain ? { retrievals: earlier.map(({ retrieval }) => retrieval) } : { results };
};
