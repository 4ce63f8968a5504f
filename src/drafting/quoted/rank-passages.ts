import { withoutAddresses } from '../../knowledge/structure/block.js';
import { type Signals, type Weights, withShares } from '../../ranking/linear.js';
import { resemblanceVotes } from '../../retrieval/history/votes.js';
import { holdsCode } from '../../retrieval/query/codes.js';
import { directionOf } from '../../retrieval/query/direction.js';
import { topicStems } from '../../retrieval/query/request.js';
import type { Matches } from '../../retrieval/search/retrieval.js';
import { wordingOf, wordingSignals } from '../../retrieval/search/wording.js';
import { isRow, isSteps, type Passage } from '../passages/passages.js';

export interface RankedPassage extends Passage {
  signals: Signals;
  /** Among the passages of its article, the chance that this is the one. */
  share: number;
  /** The judge's log-odds, if it read this passage. */
  logit: number | null;
}

/** A model that reads texts against the request. Null if it fails, since the other signals can do without it. */
export interface Judge {
  role: 'reader' | 'reranker';
  score(texts: string[]): Promise<number[] | null>;
}

// How many passages each kind of judge has time for.
const READ = { reader: 3, reranker: 5 };
// No judge will bring up a passage that has less of a chance than this.
const HOPELESS = 0.02;

/** A passage as a model reads it. The title is left out, since it matches the subject whether the fact is there or not. */
export const withHeading = ({ section, text }: Passage) =>
  withoutAddresses(section.heading ? `${section.heading}\n${text}` : text);

/** Gives each passage of one article its share, and keeps their order. */
export async function rankPassages(
  passages: Passage[],
  matches: Matches,
  { judge, weights }: { judge: Judge | null; weights: Weights },
): Promise<RankedPassage[]> {
  const signalsOf = passageSignals(matches);
  const votes = matches.ballot
    ? resemblanceVotes(
        matches.ballot,
        passages.map((it) => new Set(topicStems(withHeading(it)))),
      )
    : [];
  const unread = withShares(
    passages.map((passage, at) => ({
      ...passage,
      signals: { ...signalsOf(passage), repliesResemble: votes[at] ?? 0 },
      logit: null,
    })),
    weights,
  );
  if (!judge) return unread;
  const likeliest = unread
    .toSorted((a, b) => b.share - a.share)
    .filter(({ share }, at) => at === 0 || (at < READ[judge.role] && share > HOPELESS));
  const logits = await judge.score(likeliest.map(withHeading));
  if (!logits) return unread;

  // Those that it did not read count as the worst that it did.
  const worst = Math.min(...logits);
  const read = unread.map((passage) => {
    const logit = logits[likeliest.indexOf(passage)] ?? null;
    return { ...passage, logit, signals: { ...passage.signals, [judge.role]: (logit ?? worst) - worst } };
  });
  return withShares(read, weights);
}

function passageSignals({ querySet, keywords }: Matches): (passage: Passage) => Signals {
  const wanted = directionOf(querySet.brief);
  return (passage) => {
    const { section, segment, blocks } = passage;
    const start = blocks.at(-1)?.start ?? 0;
    const { chunk, signals } = segment.members.findLast((it) => it.chunk.start <= start) ?? segment.best;
    const text = withoutAddresses(passage.text);
    const wording = wordingOf({ title: chunk.title, heading: section.heading ?? '', role: section.role, text });
    // A passage has no vector of its own, so it takes its chunk's.
    const {
      chunkWords = 0,
      pairs = 0,
      vectors = 0,
      requestVector = 0,
      repliesResemble: repliesResembleChunk = 0,
    } = signals;
    return {
      ...{ chunkWords, pairs, vectors, requestVector, repliesResembleChunk },
      ...wordingSignals(wording, keywords, wanted),
      codes: Number(querySet.codes.some((code) => holdsCode(withHeading(passage), code))),
      steps: Number(isSteps(passage)),
      row: Number(isRow(passage)),
      introduction: Number(chunk.position === 0 && section.heading === null && segment.members.length > 1),
    };
  };
}
