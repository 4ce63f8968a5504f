import type { Understanding } from '../../classify/understand/understanding.js';
import type { Reranker } from '../../models/types.js';
import { type FittedWeights, linearScore, type Signals, sigmoid } from '../../ranking/linear.js';
import type { QuerySet } from '../../retrieval/query/queries.js';
import type { Request } from '../../retrieval/query/request.js';
import { relevanceOf } from '../../retrieval/search/relevance.js';
import { type Candidate, type RankedArticle, type Retrieval, runAroundBest } from '../../retrieval/search/retrieval.js';
import { titleStems } from '../../retrieval/search/signals.js';
import { type Segment, segmentOf } from '../../retrieval/segments/segments.js';
import { asksFor, isIrreversible, wasSent, wasTried } from '../passages/cautions.js';
import { passagesOf } from '../passages/passages.js';
import { withoutOtherRows } from '../passages/rows.js';
import { choosePassages } from './choose.js';
import { confidenceSignals } from './confidence.js';
import { plainQuestion } from './plain-question.js';
import { type Judge, type RankedPassage, rankPassages, withHeading } from './rank-passages.js';
import { unexplainedCode } from './unexplained-code.js';

/** What one article would say to one query set. */
export interface Answer {
  querySet: QuerySet;
  article: RankedArticle;
  /** All that were read of the article, in its order. */
  passages: RankedPassage[];
  /** Those to quote, the best first. */
  quoted: RankedPassage[];
  /** The chunks that they stand in. */
  evidence: Segment;
  /** Which model gave the confidence, and from what. */
  model: keyof FittedWeights['confidence'];
  signals: Signals;
  /** That the quoted passages answer. */
  confidence: number;
  /** Before `confidence` was calibrated on the team's verdicts. */
  builtInConfidence: number;
  /** Why it cannot be sent, however well it matches. */
  objection: string | null;
  isIrreversible: boolean;
}

export interface Reading {
  request: Request;
  understanding: Understanding;
  /** What the team has already written in this thread. */
  sent: string[];
  /** How many articles were searched. */
  articleCount: number;
  reader: Reranker | null;
  reranker: Reranker | null;
  weights: FittedWeights;
  /** In characters, for the quotation. */
  budget: number;
  onFailure(role: Judge['role'], error: unknown): void;
}

// The second article is read too if it has this share of the first's chance, and a saved reply with less.
const CONTENDS = { article: 0.4, saved: 0.03 };
const ASKS_HOW = /\bhow (?:do|can|to|would|should)\b/i;
// An objection leaves a little room for being mistaken.
const OBJECTED_CONFIDENCE = 0.2;

// How many of the whole request's leading articles may answer one of its questions.
const IN_CONTEXT = 5;

/** By itself, "How can I restore them?" matches any article on restoring. So its article must suit the whole message too. */
export function inContext(question: Retrieval, whole: Retrieval | undefined): Retrieval {
  const idOf = ({ best }: RankedArticle) => best.chunk.documentId;
  const suitable = new Set(whole?.articles.slice(0, IN_CONTEXT).map(idOf));
  const [first] = question.articles;
  return first && suitable.has(idOf(first)) ? question : { ...question, articles: [] };
}

/** Reads the articles that may answer. The likeliest answer comes first. */
export async function readAnswers(retrieval: Retrieval, reading: Reading): Promise<Answer[]> {
  const citable = retrieval.articles.filter(({ best }) => !best.chunk.internal);
  const least = (part: number) => part * (citable[0]?.share ?? 0);
  const articles = citable.filter(({ best, share }) => !best.chunk.saved && share >= least(CONTENDS.saved));
  const contenders = [
    ...articles.slice(0, 2).filter(({ share }, at) => at === 0 || share >= least(CONTENDS.article)),
    ...citable.filter(({ best, share }) => best.chunk.saved && share >= least(CONTENDS.saved)).slice(0, 1),
  ];
  const answers = await Promise.all(contenders.map((article) => readArticle(retrieval, article, reading)));
  return answers.sort((a, b) => b.confidence - a.confidence);
}

async function readArticle(retrieval: Retrieval, article: RankedArticle, reading: Reading): Promise<Answer> {
  const { querySet, vectorMatch } = retrieval;
  const { request, understanding, sent, weights, budget } = reading;
  const judge = judgeFor(querySet, article, reading);
  const segment = segmentOf(runAroundBest(article), relevanceOf(retrieval, article, weights.relevance));
  const passages = await rankPassages(withoutOtherRows(passagesOf(segment), querySet), retrieval, {
    judge,
    weights: weights.passage,
  });

  const { title, saved } = article.best.chunk;
  const isFinal = (passage: RankedPassage) => isIrreversible(passage, passages);
  function objectionTo(passage: RankedPassage): string | null {
    if (wasSent(passage, sent)) return `What "${title}" says was already sent in this thread.`;
    if (wasTried(passage, understanding.tried)) return `The customer has already tried what "${title}" suggests.`;
    const isUnasked = isFinal(passage) && !asksFor(passage, [request.subject, ...request.sentences]);
    return isUnasked ? `The steps in "${title}" cannot be undone, and the customer did not ask for that.` : null;
  }
  const likeliestFirst = passages.toSorted((a, b) => b.share - a.share);
  const quoted = saved
    ? likeliestFirst
    : choosePassages(passages, {
        budget,
        asksHow: ASKS_HOW.test(querySet.brief),
        mayQuote: (passage) => !objectionTo(passage),
      });
  // When the very passage that was found is ruled out, what is left of the article is beside the point.
  const objection =
    (saved ? quoted : likeliestFirst.slice(0, 1)).map(objectionTo).find(Boolean) ??
    unexplainedCode(segment, querySet) ??
    (quoted.length > 0 ? null : `The nearest article, "${title}", has nothing to quote.`);

  const [verdict = null] = (judge && !objection && (await judgeQuotation(judge, passages, quoted))) || [];
  const model = !vectorMatch ? 'keywords' : judge?.role === 'reader' && verdict !== null ? 'reader' : 'embedder';
  const signals = confidenceSignals({
    articleCount: reading.articleCount,
    retrieval,
    article,
    passages,
    quoted,
    request,
    understanding,
    verdict,
    judge: judge?.role,
  });
  const confidence = confidenceOf({ model, signals, objection }, weights);
  const evidence = chunksOf(quoted, segment);
  return {
    querySet,
    article,
    passages,
    quoted,
    evidence,
    model,
    signals,
    confidence,
    builtInConfidence: confidence,
    objection,
    isIrreversible: quoted.some(isFinal),
  };
}

export function confidenceOf(answer: Pick<Answer, 'model' | 'signals' | 'objection'>, weights: FittedWeights): number {
  const chance = sigmoid(linearScore(weights.confidence[answer.model], answer.signals));
  return answer.objection ? Math.min(chance, OBJECTED_CONFIDENCE) : chance;
}

/** The chunk of the best passage, with those of its neighbours that are quoted too. */
function chunksOf(quoted: RankedPassage[], { members, best, confidence }: Segment): Segment {
  const holds = ({ chunk }: Candidate, { blocks }: RankedPassage) =>
    blocks.some(({ start }) => start >= chunk.start && start < chunk.end);
  const centre = members.findIndex((it) => quoted[0] && holds(it, quoted[0]));
  const run = members.filter((it, at) => Math.abs(at - centre) <= 1 && quoted.some((passage) => holds(it, passage)));
  return segmentOf(centre < 0 ? [best] : run, confidence);
}

/** Has the judge read the quotation whole, as the customer would. */
function judgeQuotation(judge: Judge, passages: RankedPassage[], quoted: RankedPassage[]) {
  const [only] = quoted;
  if (quoted.length === 1 && only && only.logit !== null) return [only.logit];
  const inOrder = passages.filter((passage) => quoted.includes(passage));
  const texts = inOrder.map((it, at) =>
    inOrder[at - 1]?.section === it.section
      ? withHeading({ ...it, section: { ...it.section, heading: null } })
      : withHeading(it),
  );
  return judge.score([texts.join('\n')]);
}

function judgeFor(querySet: QuerySet, { best }: RankedArticle, reading: Reading): Judge | null {
  const { request, reader, reranker, onFailure } = reading;
  const plain = plainQuestion(querySet, request, titleStems(best.chunk));
  const [role, model] = reader && plain ? (['reader', reader] as const) : (['reranker', reranker] as const);
  if (!model) return null;
  const question = plain ?? querySet.brief;
  return {
    role,
    score: (texts) =>
      model.score(question, texts).catch((error) => {
        onFailure(role, error);
        return null;
      }),
  };
}
