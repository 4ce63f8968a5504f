import { leadOf } from '../../src/drafting/plan.js';
import { extractSegments, topChunks } from '../../src/retrieval/segments/segments.js';
import type { Node } from '../state.js';

const DOCUMENTS = { request: 5, question: 1 };

export const segments: Node = async ({ scope, retrievals: all, results: earlier, stages }, { settings }) => {
  const results = await Promise.all(
    all.map(async (retrieval) => {
      const count = retrieval.querySet.question === null ? DOCUMENTS.request : DOCUMENTS.question;
      return {
        retrieval,
        segments: stages.segments ? await extractSegments(scope.index, retrieval, count) : topChunks(retrieval, count),
      };
    }),
  );
  // A general query ranks a little worse than the customer's own words, so it counts only if it finds an answer.
  const widenedInVain = earlier.length > 0 && results[0] && leadOf(results[0]).confidence < settings.minConfidence;
  return widenedInVain ? { retrievals: earlier.map(({ retrieval }) => retrieval) } : { results };
};
