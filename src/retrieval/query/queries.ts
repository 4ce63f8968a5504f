import { type Request, topicStems, wholeText } from './request.js';

export interface Query {
  /** `focus` is what is asked, without the story. The subject and `exact` strings are searched by keywords alone. */
  role: 'request' | 'focus' | 'subject' | 'exact' | 'attachment' | 'paraphrase' | 'step-back';
  text: string;
  weight: number;
}

/** Something to find: an answer to the whole request, or to one of its several questions. */
export interface QuerySet {
  /** As the customer put it. Null for the whole request. */
  question: string | null;
  queries: Query[];
  /** What the reranker is given, short enough for it to read. */
  brief: string;
  codes: string[];
}

const MAX_QUESTIONS = 3;
// "Why does this happen?" is the question before it in other words, unless it is marked as another matter.
const POINTS_BACK = /\b(?:this|that|these|those|them|it|such)\b/i;
const ANOTHER_MATTER =
  /^(?:also|and|plus|separately|second(?:ly)?|finally|lastly|one more|another|p\.?s\b|by the way|btw|if (?:not|so))\b/i;
const MAX_EXACT = 4;
const BRIEF_SIZE = 260;
// A rewritten query drifts from what was asked, so it counts for less than the customer's own words.
const WEIGHTS = { request: 1, focus: 1, subject: 1, exact: 1, attachment: 0.5, paraphrase: 0.5, 'step-back': 0.3 };

const query = (role: Query['role'], text: string): Query[] => (text ? [{ role, text, weight: WEIGHTS[role] }] : []);
const joined = (parts: string[]) => parts.filter(Boolean).join(' ');

/** The whole request as one query. */
export function singleQuery(request: Request, fallback: string): QuerySet {
  const whole = wholeText(request) || fallback;
  return {
    question: null,
    queries: query('request', whole),
    brief: briefOf(request) || fallback,
    codes: request.codes,
  };
}

/** The request seen several ways: whole, by what it asks, by its subject and by its exact strings. */
export function multiQuery(request: Request, fallback: string, paraphrases: string[] = []): QuerySet {
  const querySet = singleQuery(request, fallback);
  const { subject, questions, codes, quoted } = request;
  const whole = querySet.queries[0]?.text ?? '';
  const queries = [
    ...querySet.queries,
    ...query('focus', joined([subject, ...questions]) || whole),
    ...query('subject', subject),
    ...[...codes, ...quoted].slice(0, MAX_EXACT).flatMap((text) => query('exact', text)),
    ...query('attachment', request.attached ?? ''),
    ...paraphrases.flatMap((text) => query('paraphrase', text)),
  ];
  return { ...querySet, queries };
}

/** A query set for each question, where the request has several that differ. */
export function queriesPerQuestion(request: Request, questions = request.questions): QuerySet[] {
  const seen = new Set<string>();
  const distinct = questions.filter((question, at) => {
    const stems = topicStems(question);
    const isNew = stems.filter((stem) => !seen.has(stem)).length > stems.length / 2;
    for (const stem of stems) seen.add(stem);
    return (
      isNew && (at === 0 || ANOTHER_MATTER.test(question) || (/[?？]/.test(question) && !POINTS_BACK.test(question)))
    );
  });
  if (distinct.length < 2) return [];
  return distinct.slice(0, MAX_QUESTIONS).map((question) => ({
    question,
    queries: query('focus', question),
    brief: question,
    codes: request.codes.filter((code) => question.includes(code)),
  }));
}

/** The request without its specifics (numbers, codes, addresses, quotes), widened with words of its category. */
export function stepBackText(querySet: QuerySet, categoryTerms: string[]): string {
  const general = querySet.brief
    .replace(/["“][^"“”]*["”]/g, ' ')
    .split(/\s+/)
    .filter((word) => !/[\d@/\\_]|\.\p{L}/u.test(word));
  return joined([...general, ...categoryTerms.slice(0, 5)]);
}

export const withStepBack = (querySet: QuerySet, text: string): QuerySet => ({
  ...querySet,
  queries: [...querySet.queries, ...query('step-back', text)],
});

/** Adds, after each word that has synonyms, the others of its group. */
export function withSynonyms(querySet: QuerySet, synonyms: Record<string, string[]>): QuerySet {
  const groups = Object.entries(synonyms).map(([name, others]) => [name, ...others].filter(Boolean));
  if (groups.length === 0) return querySet;
  const names = groups.flat().sort((a, b) => b.length - a.length);
  const escaped = names.map((name) => name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'));
  const pattern = new RegExp(`(?<![\\p{L}\\p{N}])(?:${escaped.join('|')})(?![\\p{L}\\p{N}])`, 'giu');
  const widen = (text: string) =>
    text.replace(pattern, (found) => {
      const isFound = (name: string) => name.toLowerCase() === found.toLowerCase();
      const others = groups
        .filter((group) => group.some(isFound))
        .flatMap((group) => group.filter((name) => !isFound(name)));
      return `${found} (${others.join(', ')})`;
    });
  return {
    ...querySet,
    brief: widen(querySet.brief),
    queries: querySet.queries.map((it) => ({ ...it, text: widen(it.text) })),
  };
}

/** The subject and the questions, and as much of the story before them as fits. */
function briefOf({ subject, sentences, questions }: Request): string {
  const kept = new Set<string>();
  let size = subject.length;
  for (const sentence of [...questions, ...sentences]) {
    if (kept.has(sentence) || (size > 0 && size + sentence.length > BRIEF_SIZE)) continue;
    kept.add(sentence);
    size += sentence.length;
  }
  return joined([subject, ...new Set(sentences.filter((sentence) => kept.has(sentence)))]);
}
