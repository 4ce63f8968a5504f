import type { Understanding } from '../../classify/understand/understanding.js';
import { clamp, type Signals, sigmoid } from '../../ranking/linear.js';
import { type Request, topicStems, wholeText } from '../../retrieval/query/request.js';
import { coverage, type TopicWord } from '../../retrieval/search/keyword-search.js';
import { relevanceSignals } from '../../retrieval/search/relevance.js';
import type { RankedArticle, Retrieval } from '../../retrieval/search/retrieval.js';
import { titleStems } from '../../retrieval/search/signals.js';
import { type Judge, type RankedPassage, withHeading } from './rank-passages.js';

interface Quotation {
  retrieval: Retrieval;
  article: RankedArticle;
  passages: RankedPassage[];
  quoted: RankedPassage[];
  articleCount: number;
  request: Request;
  understanding: Understanding;
  judge?: Judge['role'];
  /** The judge's log-odds for the quotation as a whole. */
  verdict: number | null;
}

// In characters: a plain question of one sentence.
const TYPICAL_REQUEST = 100;
// The range of the help centers that were fitted on. Beyond it the fit knows nothing.
const ARTICLES = { few: 10, many: 500 };

/** What bears on whether a quotation answers: the article's match, the passages' fit, the kind of request, the judge. */
export function confidenceSignals(quotation: Quotation): Signals {
  const { retrieval, article, passages, quoted, request, understanding, judge, verdict, articleCount } = quotation;
  const { keywords, querySet } = retrieval;
  const title = titleStems(article.best.chunk);
  // The problem that an article describes is not quoted, but it says what the quoted solution is for.
  const described = passages.filter(({ section }) => section.role === 'problem');
  const said = new Set([...title, ...[...described, ...quoted].flatMap((it) => topicStems(withHeading(it)))]);
  const logits = quoted.flatMap(({ logit }) => logit ?? []);
  const best = quoted[0]?.signals ?? {};
  const {
    lead = 0,
    closeness,
    title: inTitle = 0,
    repliesLink = 0,
    repliesResemble = 0,
  } = relevanceSignals(retrieval, article);
  const unsaid = Math.log1p(
    [...(keywords?.topic ?? [])].filter(([stem, { isAsked }]) => isAsked && !said.has(stem)).length,
  );
  const isDetail = (stem: string, { isAsked }: TopicWord) => isAsked && !title.has(stem);
  // A request that asks no more than the title says lacks no detail.
  const details = 1 - coverage(keywords, (stem) => !said.has(stem), isDetail);
  const quotedShare = quoted.reduce((sum, { share }) => sum + share, 0);
  const requestLength = Math.log(clamp(wholeText(request).length / TYPICAL_REQUEST, 0.2, 20));
  const bestVerdict = logits.length > 0 ? Math.max(...logits) : (verdict ?? 0);
  return {
    base: 1,
    // The article and the passages must both be right, so their chances multiply, and their logarithms add.
    lead,
    articleShare: Math.log(sigmoid(lead)),
    quotedShare: Math.log(clamp(quotedShare, 0.05, 1)),
    bestShare: quoted[0]?.share ?? 0,
    // The more articles there are, the more of them sound right and are not.
    articleCount: Math.log(clamp(articleCount, ARTICLES.few, ARTICLES.many) / ARTICLES.few),
    ...(closeness !== undefined && { closeness }),
    // A near miss has the title's words and lacks the details.
    title: inTitle,
    details,
    detailsWithTitle: details * inTitle,
    unsaid,
    unsaidWhenLong: unsaid * requestLength,
    repliesVote: repliesLink + repliesResemble,
    instructs: best.instructs ?? 0,
    answer: best.answer ?? 0,
    codes: best.codes ?? 0,
    opposite: best.opposite ?? 0,
    requestLength,
    oneOfSeveral: Number(querySet.question !== null),
    problem: Number(understanding.requestType === 'problem'),
    action: Number(understanding.requestType === 'action'),
    tried: Number(understanding.tried.length > 0),
    ...(judge &&
      verdict !== null && {
        judged: 1,
        [judge]: verdict,
        [`${judge}OfPassage`]: bestVerdict,
        [`${judge}WhenLong`]: bestVerdict * requestLength,
      }),
  };
}
