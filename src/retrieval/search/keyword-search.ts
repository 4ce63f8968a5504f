import { searchWords } from '../../db/terms.js';
import { bm25, inverseFrequency } from '../../ranking/bm25.js';
import { type Spread, spreadOf, zScore } from '../../ranking/fusion.js';
import type { SearchIndex } from '../index/search-index.js';
import { isCorrectable } from '../index/spelling.js';
import type { Term } from '../index/term-index.js';
import type { QuerySet } from '../query/queries.js';
import { topicStems } from '../query/request.js';
import { phraseMatcher } from './phrase-match.js';

export interface Scores {
  byId: Map<number, number>;
  spread: Spread;
}

export const standardised = ({ byId, spread }: Scores, id: number) => zScore(byId.get(id) ?? 0, spread);

export interface TopicWord {
  terms: Term[];
  /** Its inverse document frequency, so a word that no article has is worth most. */
  worth: number;
  /** It stands in the subject or a question, and not only in the story around them. */
  isAsked: boolean;
}

/** How the articles match the queries' words. */
export interface KeywordMatch {
  chunks: Scores;
  /** Whole articles, which catches a request whose words are spread over several chunks. */
  documents: Scores;
  /** The words that say what the request is about, by their stems. */
  topic: Map<string, TopicWord>;
  phrasesIn: ReturnType<typeof phraseMatcher>;
}

// Keeps a z-score finite, and modest, where hardly anything matches.
const MIN_DEVIATION = 0.1;
const MAX_CORRECTIONS = 12;

export async function matchKeywords(index: SearchIndex, querySet: QuerySet): Promise<KeywordMatch> {
  const { queries } = querySet;
  const counts = new Map<string, number>();
  for (const { text, weight } of queries) {
    for (const word of searchWords(text)) counts.set(word, (counts.get(word) ?? 0) + weight);
  }
  const { termsByWord, corrections } = await termsFor(index, [...counts.keys()]);

  const termCounts = new Map<Term, number>();
  for (const [word, terms] of termsByWord) {
    for (const term of terms) termCounts.set(term, (termCounts.get(term) ?? 0) + (counts.get(word) ?? 0));
  }
  // A word that the subject, the question and the story all use is the topic; one that a log repeats is not more so.
  const weighted = [...termCounts].map(([term, count]) => ({ term, weight: count < 1 ? count : 1 + Math.log(count) }));
  const scoresOf = (level: 'chunks' | 'documents'): Scores => {
    const byId = bm25(
      weighted.map(({ term, weight }) => ({ postings: term[level], weight })),
      index[level],
    );
    return { byId, spread: spreadOf(byId.values(), index[level].size, MIN_DEVIATION) };
  };

  const request = queries[0]?.text ?? '';
  const asked = new Set(searchWords(queries.find(({ role }) => role === 'focus')?.text ?? request));
  const topic = new Map<string, TopicWord>();
  for (const word of new Set([...searchWords(request), ...asked])) {
    const terms = termsByWord.get(word);
    const [stem] = topicStems(corrections.get(word) ?? word);
    if (!terms || !stem || topic.get(stem)?.isAsked) continue;
    const holders = Math.max(1, ...terms.map(({ documents }) => documents.ids.length));
    topic.set(stem, { terms, worth: inverseFrequency(index.documents.size + 1, holders), isAsked: asked.has(word) });
  }
  return { chunks: scoresOf('chunks'), documents: scoresOf('documents'), topic, phrasesIn: phraseMatcher(querySet) };
}

/** The terms of each word, or of the word that it is a typo of. Stop words are left out. */
async function termsFor(index: SearchIndex, words: string[]) {
  const termsByWord = await lookUp(index, words);
  const unknown = words
    .filter((word) => termsByWord.get(word)?.length === 0 && isCorrectable(word))
    .slice(0, MAX_CORRECTIONS);
  const speller = unknown.length > 0 ? await index.speller() : null;
  const corrections = new Map(unknown.map((word) => [word, speller?.(word) ?? word]));
  const corrected = await lookUp(index, [...corrections.values()]);
  for (const [word, right] of corrections) termsByWord.set(word, corrected.get(right) ?? []);
  return { termsByWord, corrections };
}

async function lookUp(index: SearchIndex, words: string[]): Promise<Map<string, Term[]>> {
  const stems = await index.stemsOf(words);
  const terms = await index.termsOf([...stems.values()].flat());
  const found = new Map<string, Term[]>();
  for (const [word, ofWord] of stems) {
    const telling = ofWord.flatMap((stem) => terms.get(stem) ?? []);
    if (telling.length > 0)
      found.set(
        word,
        telling.filter(({ chunks }) => chunks.ids.length > 0),
      );
  }
  return found;
}

/** Of the topic's words that `count`, the share by worth that is `held`. */
export function coverage(
  match: KeywordMatch | null,
  held: (stem: string, word: TopicWord) => boolean,
  count: (stem: string, word: TopicWord) => boolean = () => true,
): number {
  let found = 0;
  let all = 0;
  for (const [stem, word] of match?.topic ?? []) {
    if (!count(stem, word)) continue;
    all += word.worth;
    if (held(stem, word)) found += word.worth;
  }
  return found / (all || 1);
}

export const isInArticle =
  (document: number) =>
  (_: string, { terms }: TopicWord) =>
    terms.some((term) => term.documents.ids.includes(document));
