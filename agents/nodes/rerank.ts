import type { Node } from '../state.js';

export const rerank: Node = async ({ retrievals, results, stages }, { retriever }) => {
  if (!stages.rerank) return {};
  const degraded: string[] = [];
  const reordered = retrievals.map((found, at) =>
    retriever.reorder(found, (reason) => degraded.push(reason), results[at]?.retrieval),
  );
  return { retrievals: await Promise.all(reordered), degraded };
};
