import { cut } from '../files/text.js';
import type { Trace } from '../result.js';
import type { Candidate } from './search/retrieval.js';
import type { SearchResult } from './segments/segments.js';

const SHOWN = 5;

/** How each query set was searched, for a person who wonders why a draft cites what it does. */
export function traceOf(results: SearchResult[]): Trace {
  return results.map(({ retrieval: { querySet, candidates, keywords, vectorMatch }, segments }) => {
    const best = (scoreOf: (candidate: Candidate) => number | null) =>
      candidates
        .flatMap((candidate) => {
          const score = scoreOf(candidate);
          return score === null ? [] : hit(candidate, score);
        })
        .sort((a, b) => b.score - a.score)
        .slice(0, SHOWN);
    return {
      question: querySet.question,
      queries: querySet.queries.map(({ role, text }) => ({
        role,
        text: cut(text, 500),
      })),
      keywords: keywords
        ? best((it) => (keywords.chunks.byId.has(it.chunk.id) ? (it.signals.chunkWords ?? 0) : null))
        : [],
      vectors: vectorMatch ? best((it) => it.signals.vectors ?? null) : [],
      reranked: best((it) => it.logit),
      segments: segments.slice(0, SHOWN).map(({ best, members, confidence }) => ({
        ...hit(best, confidence),
        start: members[0]?.chunk.start ?? 0,
        end: members.at(-1)?.chunk.end ?? 0,
      })),
    };
  });
}

function hit({ chunk: { document, title, headings, start, end } }: Candidate, score: number) {
  return { document, title, section: headings.at(-1) ?? null, start, end, score: Number(score.toFixed(2)) };
}
