import type { Understanding } from '../../classify/understand/understanding.js';
import { clamp, type Signals } from '../../ranking/linear.js';
import { type Request, topicStems, wholeText } from '../../retrieval/query/request.js';
import { coverage } from '../../retrieval/search/keyword-search.js';
import { relevanceSignals } from '../../retrieval/search/relevance.js';
import type { RankedArticle, Retrieval } from '../../retrieval/search/retrieval.js';
import { titleStems } from '../../retrieval/search/signals.js';
import { type Judge, type RankedPassage, withHeading } from './rank-passages.js';

interface Quotation {
  retrieval: Retrieval;
  article: RankedArticle;
  passages: RankedPassage[];
  quoted: RankedPassage[];
  request: Request;
  understanding: Understanding;
  judge?: Judge['role'];
  /** The judge's log-odds for the quotation as a whole. */
  verdict: number | null;
}

// In characters: a plain question of one sentence.
const TYPICAL_REQUEST = 100;

/** What bears on whether a quotation answers: the article's match, the passages' fit, the kind of request, the judge. */
export function confidenceSignals(quotation: Quotation): Signals {
  const { retrieval, article, passages, quoted, request, understanding, judge, verdict } = quotation;
  const { keywords, querySet } = retrieval;
  const title = titleStems(article.best.chunk);
  // The problem that an article describes is not quoted, but it says what the quoted solution is for.
  const described = passages.filter(({ section }) => section.role === 'problem');
  const said = new Set([...title, ...[...described, ...quoted].flatMap((it) => topicStems(withHeading(it)))]);
  const logits = quoted.flatMap(({ logit }) => logit ?? []);
  const best = quoted[0]?.signals ?? {};
  // What the quotation covers of the request says more than what its article does.
  const { coverage: _article, coverageAlone: _alone, ...relevance } = relevanceSignals(retrieval, article);
  const unsaid = [...(keywords?.topic ?? [])].filter(([stem, { isAsked }]) => isAsked && !said.has(stem));
  return {
    ...relevance,
    // The logarithm of the chance that the article's answer, if it has one, is among these passages.
    quotedShare: Math.log(
      clamp(
        quoted.reduce((sum, { share }) => sum + share, 0),
        0.05,
        1,
      ),
    ),
    bestShare: quoted[0]?.share ?? 0,
    // A request that asks no more than the title says lacks no detail.
    details:
      1 -
      coverage(
        keywords,
        (stem) => !said.has(stem),
        (stem, { isAsked }) => isAsked && !title.has(stem),
      ),
    unsaid: Math.log1p(unsaid.length),
    repliesResembleChunk: best.repliesResembleChunk ?? 0,
    instructs: best.instructs ?? 0,
    answer: best.answer ?? 0,
    codes: best.codes ?? 0,
    opposite: best.opposite ?? 0,
    requestLength: Math.log(clamp(wholeText(request).length / TYPICAL_REQUEST, 0.2, 20)),
    oneOfSeveral: Number(querySet.question !== null),
    problem: Number(understanding.requestType === 'problem'),
    action: Number(understanding.requestType === 'action'),
    tried: Number(understanding.tried.length > 0),
    ...(judge &&
      verdict !== null && {
        judged: 1,
        [judge]: verdict,
        [`${judge}OfPassage`]: logits.length > 0 ? Math.max(...logits) : verdict,
      }),
  };
}
