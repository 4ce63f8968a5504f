import { dot } from '../../models/vectors.js';
import { inverseFrequency } from '../../ranking/bm25.js';
import { sigmoid } from '../../ranking/fusion.js';
import { type IndexedChunk, perChunk } from '../index/indexed-chunk.js';
import { unlistedCode } from '../query/codes.js';
import { topicStems } from '../query/request.js';
import { type Candidate, firstOfEachDocument, type Retrieval } from '../search/candidates.js';
import { coverage } from '../search/keyword-search.js';

type Signals = ReturnType<typeof signalsOf>;

// Logistic regressions, fitted on requests whose article was present and on the same with it taken out.
// docs/evaluation.md has the method.
// biome-ignore format: a table
const WEIGHTS: Record<keyof Signals, [withVectors: number, keywordsAlone: number]> = {
  base:            [-4.8,  -4.1],
  lead:            [0.42,   0.56],
  leadWhenLong:    [0.56,   0.19],
  leadWhenCrowded: [-0.65, -0.6],
  leadOverFifth:   [0.76,   0.8],
  closeness:       [2.3,    0],
  standing:        [0.43,   0],
  logit:           [0.15,   0],
  coverage:        [1.55,   1.86],
  title:           [1.77,   4.3],
  vagueness:       [-1.94,  0],
  crowding:        [-1.43, -0.68],
  wrongCode:       [-4.6,  -4.6],
};

// Stands in where there is no reranker.
const TYPICAL_LOGIT = 2;

/** The probability that the candidate's article answers the need. */
export function confidenceIn(retrieval: Retrieval, candidate: Candidate): number {
  const signals = Object.entries(signalsOf(retrieval, candidate)) as [keyof Signals, number][];
  return sigmoid(signals.reduce((sum, [name, value]) => sum + WEIGHTS[name][retrieval.vectorMatch ? 0 : 1] * value, 0));
}

function signalsOf(
  { querySet, keywords, vectorMatch, candidates, articleCount }: Retrieval,
  { chunk, score, vectors }: Candidate,
) {
  const documents = firstOfEachDocument(candidates);
  const own = candidates.filter((it) => it.chunk.documentId === chunk.documentId);
  const rivals = documents.filter((it) => !it.chunk.internal && !isSameArticle(it.chunk, chunk));
  const leadOver = (rival?: Candidate) => signedRoot(score - (rival?.score ?? 0));
  const lead = leadOver(rivals[0]);
  const asked = new Set(topicStems(querySet.queries[0]?.text ?? ''));
  const inHeaders = new Set(own.flatMap((it) => topicStems(it.chunk.header)));
  // Among a hundred articles several always look close; among ten, one that does is usually the answer.
  const crowding = between(articleCount, 14, 84);
  const logits = own.flatMap(({ logit }) => logit ?? []);
  const isReranked = candidates.some(({ logit }) => logit !== null);
  const cosine = Math.max(
    0,
    ...own.map((it) => (vectorMatch && it.chunk.vector ? dot(vectorMatch.centre, it.chunk.vector) : 0)),
  );

  return {
    base: 1,
    lead,
    // A long request gives the fused score more to go on.
    leadWhenLong: lead * between(asked.size, 8, 32),
    // A large help center has sibling articles that answer alike, so there the fifth is the better yardstick.
    leadWhenCrowded: Math.max(0, lead) * crowding,
    leadOverFifth: leadOver(rivals[3]),
    // Against the typical chunk, since each embedder has its own range of cosines.
    closeness: vectorMatch ? (cosine - vectorMatch.typicalCosine) / Math.max(0.1, 1 - vectorMatch.typicalCosine) : 0,
    standing: crowding * Math.min(vectors, 5),
    // On the casual wording that small help centers get, the reranker's scale says nothing.
    logit: crowding * (logits.length > 0 ? Math.max(...logits) : isReranked ? 0 : TYPICAL_LOGIT),
    coverage: keywords ? coverage(keywords, chunk.documentId) : 0.5,
    title: titleCoverage(chunk, asked, documents),
    // Words that the headers repeat in every chunk lift all the signals above, and say no more than the subject area.
    vagueness: [...asked].filter((stem) => inHeaders.has(stem)).length / Math.max(1, asked.size),
    crowding,
    wrongCode: unlistedCode(`${chunk.title} ${chunk.text}`, querySet.codes) ? 1 : 0,
  };
}

/** An article that was ingested from two places is no rival to itself. */
const isSameArticle = (a: IndexedChunk, b: IndexedChunk) =>
  a.documentId === b.documentId ||
  a.text.trim() === b.text.trim() ||
  (a.url !== null && a.url === b.url && a.title === b.title);

const signedRoot = (value: number) => Math.sign(value) * Math.sqrt(Math.abs(value));

/** Where a count lies from `low` (0) to `high` (1), on a logarithmic scale. */
const between = (count: number, low: number, high: number) =>
  Math.min(1, Math.max(0, Math.log(count / low) / Math.log(high / low)));

const titleStems = perChunk(({ title }) => topicStems(title));

/** How much of what sets this title apart from the other candidates' the request says too. */
function titleCoverage(own: IndexedChunk, asked: Set<string>, documents: Candidate[]): number {
  const titles = documents.map(({ chunk }) => titleStems(chunk));
  const worthOf = (stems: string[]) =>
    stems.reduce(
      (sum, stem) => sum + inverseFrequency(titles.length, titles.filter((other) => other.includes(stem)).length),
      0,
    );
  const stems = [...new Set(titleStems(own))];
  return worthOf(stems.filter((stem) => asked.has(stem))) / (worthOf(stems) || 1);
}
