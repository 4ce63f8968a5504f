import type { Node } from '../state.js';

/** Finds candidates for each query set that is new or has new queries. */
export const retrieve: Node = async ({ scope, querySets, retrievals, stages, searches }, { retriever }) => {
  const found = querySets.map((querySet, at) => {
    const earlier = retrievals[at];
    return earlier && at > 0 ? earlier : retriever.find(scope, querySet, { methods: stages, wide: searches > 0 });
  });
  return { retrievals: await Promise.all(found), searches: searches + 1 };
};
