import { topicStems } from '../../retrieval/query/request.js';
import type { Body } from '../letter/letter.js';
import { phrasesFor } from '../letter/phrases.js';
import { shareIn } from '../passages/passages.js';
import type { Answer } from './answer.js';
import { withHeading } from './rank-passages.js';
import { statementsOf } from './wording.js';

/** For the whole request and then each of its distinct questions, what the articles would say, the likeliest first. */
export interface Answers {
  question: string | null;
  answers: Answer[];
}

// A question that no article comes this near to, and that has few words of its own, is an exclamation or a courtesy.
const REAL_QUESTION = { words: 3, relevance: 0.3 };

const articleOf = ({ article }: Answer) => article.best.chunk.documentId;

/** The answers that are sure enough to send: those to each question in the order asked, or else that to the whole. */
export function answersToSend(all: Answers[], minConfidence: number): Answer[] {
  const [whole, ...questions] = all.map(({ answers }) => {
    const sure = answers.filter(({ confidence, objection }) => !objection && confidence >= minConfidence);
    // The team's own words are better than a quotation.
    return sure.find(({ article }) => article.best.chunk.saved) ?? sure[0];
  });
  const toQuestions = questions.flatMap((answer) => answer ?? []);
  const isComplete = questions.length > 0 && toQuestions.length === questions.length;
  return whole && !isComplete ? [whole, ...toQuestions] : toQuestions;
}

/** The reply that quotes these answers, and names the questions that they leave open. */
export function quoteAnswers(sending: Answer[], all: Answers[]): Body {
  const articles = [...new Set(sending.map(articleOf))].map((id) => sending.filter((it) => articleOf(it) === id));
  const language = sending[0]?.article.best.chunk.language ?? null;
  const style = { titled: articles.length > 1, cut: phrasesFor(language).cut };
  const statements = articles.flatMap((own) => {
    // Each answer read the article for itself, so the same passage may be in several.
    const said = new Set<number | undefined>();
    return own.flatMap(({ passages, quoted }) => {
      const keyOf = ({ blocks }: Answer['quoted'][number]) => blocks.at(-1)?.end;
      if (quoted[0] && said.has(keyOf(quoted[0]))) return [];
      const fresh = quoted.filter((passage) => !said.has(keyOf(passage)));
      for (const passage of fresh) said.add(keyOf(passage));
      return statementsOf(passages, fresh, style);
    });
  });

  const sent = sending.flatMap(({ article, quoted }) => [article.best.chunk.title, ...quoted.map(withHeading)]);
  const covered = new Set(topicStems(sent.join(' ')));
  const open = all.flatMap(({ question, answers }) => {
    if (question === null || answers.some((answer) => sending.includes(answer))) return [];
    const isReal =
      topicStems(question).length >= REAL_QUESTION.words ||
      answers.some(({ passages }) => (passages[0]?.segment.confidence ?? 0) >= REAL_QUESTION.relevance);
    return isReal && (answers[0]?.objection || shareIn(covered, question) < 0.5) ? question : [];
  });
  return { mode: 'extractive', language, statements, open };
}
