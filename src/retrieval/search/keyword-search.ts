import { searchWords } from '../../db/terms.js';
import { bm25, inverseFrequency } from '../../ranking/bm25.js';
import { type Spread, spreadOf } from '../../ranking/fusion.js';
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

/** How the articles match the queries' words. */
export interface KeywordMatch {
  chunks: Scores;
  /** Whole articles, which catches a request whose words are spread over several chunks. */
  documents: Scores;
  /** The words that say what the request is about, and what each is worth. One that no article has is worth most. */
  topic: { terms: Term[]; worth: number }[];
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
  const termsByWord = await termsFor(index, [...counts.keys()]);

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

  const topicWords = new Set(searchWords(queries.find(({ role }) => role === 'focus')?.text ?? queries[0]?.text ?? ''));
  const topic = [...topicWords].flatMap((word) => {
    const terms = termsByWord.get(word);
    if (!terms || topicStems(word).length === 0) return [];
    const holders = Math.max(0, ...terms.map(({ documents }) => documents.ids.length));
    return { terms, worth: inverseFrequency(index.documents.size + 1, Math.max(1, holders)) };
  });
  return { chunks: scoresOf('chunks'), documents: scoresOf('documents'), topic, phrasesIn: phraseMatcher(querySet) };
}

/** The terms of each word, or of the word that it is a typo of. Stop words are left out. */
async function termsFor(index: SearchIndex, words: string[]): Promise<Map<string, Term[]>> {
  const found = await lookUp(index, words);
  const unknown = words
    .filter((word) => found.get(word)?.length === 0 && isCorrectable(word))
    .slice(0, MAX_CORRECTIONS);
  if (unknown.length === 0) return found;

  const speller = await index.speller();
  const corrections = unknown.map((word) => [word, speller(word) ?? word] as const);
  const corrected = await lookUp(
    index,
    corrections.map(([, right]) => right),
  );
  for (const [word, right] of corrections) found.set(word, corrected.get(right) ?? []);
  return found;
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

/** The share of the topic, by worth, that a document holds. */
export function coverage({ topic }: KeywordMatch, document: number): number {
  const worthOf = (words: KeywordMatch['topic']) => words.reduce((sum, { worth }) => sum + worth, 0);
  return (
    worthOf(topic.filter(({ terms }) => terms.some((term) => term.documents.ids.includes(document)))) /
    (worthOf(topic) || 1)
  );
}
