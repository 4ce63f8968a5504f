import type { QuerySet } from '../../retrieval/query/queries.js';
import { type Request, topicStems, wholeText } from '../../retrieval/query/request.js';

// In characters. A reader settles a plain question, and on a story of something failing it does no better than chance.
const LONGEST = { question: 200, message: 400 };
// With fewer words of its own, a question such as "What should I do?" means nothing without the story before it.
const STANDS_ALONE = 2;

/** A reader knows one question at a time, so "How do I do it, and is it free?" is judged by its first. */
const mainClause = (question: string) =>
  question.replace(/, (?:and|or|but) (?:how|what|when|where|why|which|will|is|are|do|does|can|could|should)\b.*/i, '?');

/** What to ask a reader, or null if the request is not plain enough for one. `title` has the stems of the article's. */
export function plainQuestion({ question, brief }: QuerySet, request: Request, title: Set<string>): string | null {
  const { length } = wholeText(request);
  if (length > LONGEST.message) return null;
  if (question !== null) return mainClause(question);
  if (length > LONGEST.question) {
    const asked = request.questions.map(mainClause).join(' ');
    return asked.length <= LONGEST.question && topicStems(asked).length >= STANDS_ALONE ? asked : null;
  }
  // A subject that only names the article's subject again would draw the reader's eye from what is asked.
  const body = request.sentences.join(' ');
  const known = new Set([...title, ...topicStems(body)]);
  const subject = topicStems(request.subject);
  const isRedundant = subject.filter((stem) => known.has(stem)).length > subject.length / 2;
  return body !== '' && (isRedundant || subject.length === 0) ? body : brief;
}
