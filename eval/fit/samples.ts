/** Turns what the agent found for a labelled question into cases to fit on. */
import type { App } from '../../src/app.js';
import type { Answer } from '../../src/drafting/quoted/answer.js';
import type { Signals } from '../../src/ranking/linear.js';
import { relevanceSignals } from '../../src/retrieval/search/relevance.js';
import type { RankedArticle } from '../../src/retrieval/search/retrieval.js';
import { holdsKeyPhrase } from '../metrics/key-phrases.js';
import { answerWords } from '../metrics/overlap.js';
import { type Question, wholeText } from '../questions/question.js';
import { type Choice, yesOrNo } from './regression.js';

export type Inspected = Awaited<ReturnType<App['agent']['inspect']>> & { question: Question };

// Without key phrases, a text from a right article answers if it has this share of the reference answer's words.
const ENOUGH_WORDS = 0.4;
// Such a label picks the part of an article only roughly, and counts for this much.
const ROUGH_LABEL = 0.2;
// Only the leading articles are read whole, so only there is the choice of a chunk a fair one.
const WHOLE_ARTICLES = 4;

const isSource = ({ answerable, sources }: Question, { best }: RankedArticle) =>
  answerable && sources.has(best.chunk.document);

/** Whether the labels can tell a quotation that answers from one that does not. */
export const isJudged = ({ answerable, keyPhrases, reference, referenceInArticles }: Question) =>
  !answerable || keyPhrases.length > 0 || (reference !== '' && referenceInArticles);

export function isRight(question: Question, { article, quoted }: Answer): boolean {
  const text = quoted.map((it) => `${it.section.heading ?? ''}\n${it.text}`).join('\n');
  if (question.keyPhrases.length > 0) return question.answerable && holdsKeyPhrase(text, question.keyPhrases);
  return isSource(question, article) && answerWords(wholeText(question), question.reference, text) >= ENOUGH_WORDS;
}

/** The parts of a right article that hold a key phrase, or else the one with most of the reference's words. */
function choiceAmong(question: Question, parts: { text: string; signals: Signals }[]): Choice {
  const { keyPhrases, reference, referenceInArticles } = question;
  const overlaps = parts.map(({ text }) =>
    referenceInArticles ? answerWords(wholeText(question), reference, text) : 0,
  );
  const most = Math.max(ENOUGH_WORDS, ...overlaps);
  const rivals = parts.map(({ text, signals }, at) => ({
    signals,
    right: keyPhrases.length > 0 ? holdsKeyPhrase(text, keyPhrases) : overlaps[at] === most,
  }));
  return { rivals, weight: keyPhrases.length > 0 ? 1 : ROUGH_LABEL };
}

export function rankingSamples({
  question,
  results,
  answers,
}: Inspected): Record<'article' | 'chunk' | 'passage', Choice[]> {
  const articles = results[0]?.retrieval.articles ?? [];
  return {
    article: [{ rivals: articles.map((it) => ({ signals: it.signals, right: isSource(question, it) })), weight: 1 }],
    chunk: articles
      .slice(0, WHOLE_ARTICLES)
      .filter((article) => isSource(question, article))
      .map(({ candidates }) =>
        choiceAmong(
          question,
          candidates.map(({ chunk, signals }) => ({ text: chunk.text, signals })),
        ),
      ),
    passage: (answers[0]?.answers ?? [])
      .filter(({ article }) => isSource(question, article))
      .map(({ passages }) => choiceAmong(question, passages)),
  };
}

/** A near miss has no right article, though one is on its subject, so only questions from elsewhere count against. */
export function relevanceSamples({ question, results }: Inspected, isForeign: boolean): Choice[] {
  const retrieval = results[0]?.retrieval;
  if (!retrieval || !(question.answerable || isForeign)) return [];
  return retrieval.articles
    .slice(0, 3)
    .map((article) => yesOrNo(relevanceSignals(retrieval, article), isSource(question, article), 1));
}

/** A ticket counts once, however many answers were read for it. Those with an objection are never sent. */
export function confidenceSamples({ question, answers }: Inspected): (Choice & { model: Answer['model'] })[] {
  const sendable = answers.flatMap((it) => it.answers).filter(({ objection }) => !objection);
  return (isJudged(question) ? sendable : []).map((answer) => ({
    ...yesOrNo(answer.signals, isRight(question, answer), 1 / sendable.length),
    model: answer.model,
  }));
}
