import { type FittedWeights, withShares } from '../../ranking/linear.js';
import { byScore, type Candidate, type Matches, type Retrieval } from './retrieval.js';
import { articleSignals } from './signals.js';

type Unranked = Pick<Candidate, 'chunk' | 'signals' | 'logit'>;

// Keeps the logarithm finite.
const LEAST_SHARE = 1e-30;

/**
 * Ranks in two steps, since different things decide them. The article is told by its subject. Within it every chunk
 * has that subject, and the one that answers is told by what it adds: the details that were asked, and what to do.
 */
export function rank(matches: Matches, chunks: Unranked[], weights: FittedWeights): Retrieval {
  const groups = new Map<number, Unranked[]>();
  for (const it of chunks) groups.set(it.chunk.documentId, [...(groups.get(it.chunk.documentId) ?? []), it]);
  const rivals = [...groups.values()].map((own) => ({ own, signals: articleSignals(matches, own) }));

  const articles = withShares(rivals, weights.article)
    .map(({ own, signals, share }) => {
      const candidates = withShares(own, weights.chunk)
        .map((it) => ({ ...it, score: Math.log(Math.max(LEAST_SHARE, share * it.share)) }))
        .sort((a, b) => a.chunk.position - b.chunk.position);
      return { signals, share, candidates, best: candidates.reduce((a, b) => (b.share > a.share ? b : a)) };
    })
    .sort((a, b) => b.share - a.share);
  return { ...matches, articles, candidates: articles.flatMap(({ candidates }) => candidates).sort(byScore) };
}
