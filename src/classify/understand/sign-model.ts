import { join } from 'node:path';
import { diskStore } from '../../models/disk-store.js';
import type { Embedder } from '../../models/types.js';
import { type Centre, centreOf, measuredFrom } from '../model/centring.js';
import type { EmbeddedText } from '../model/fit.js';
import { fitMarks, type Head, headScores } from '../model/linear-head.js';
import { countTerms, createLexicon, frequenciesOf, type TermVector } from '../model/tf-idf.js';
import { readExamples, SIGNS, type Sign, TROUBLES, UPSET_TONES } from './signs.js';

/** For each sign, about 1 if the sentence shows it and about 0 if not. */
export type SignScores = Record<Sign, number>;

/** Scores a sentence by its words, and by its meaning too if it comes with a vector. */
export type SignModel = (sentence: EmbeddedText) => SignScores;

interface MeaningFit {
  centre: Centre;
  head: Head;
}

/** Raise this when the features or the fit change, so that kept fits are made again. */
const METHOD = 2;
// The embedding's part of a sentence's squared length; the rest is its terms'.
const MEANING_SHARE = 0.6;
// A sentence with this many terms, about six words, counts half. Otherwise each word of a fragment would look decisive.
const HALFWAY_TERMS = 20;

const CLAUSE_END = /[,;:] | [-–—] | (?:and|but) /;
// What people say in passing, where the rest of the sentence would drown it.
const ASIDES: Sign[] = [...UPSET_TONES, ...TROUBLES, 'upset', 'haste', 'patience', 'outage'];

/** Words for what `countTerms` cannot see: where a sentence starts and ends, and its marks. */
const termsOf = (text: string) =>
  countTerms(`0start ${text.replace(/[?？]+/g, ' 0asks ').replace(/[!！]+/g, ' 0cries ')} 0end`);

/** The embedding's dimensions join the terms as so many more, so that one linear head weighs both. */
function featuresOf(terms: TermVector, embedding: Float32Array | null = null): TermVector {
  const substance = terms.ids.length / (terms.ids.length + HALFWAY_TERMS);
  const scaled = (values: Float32Array, share: number) => values.map((value) => value * Math.sqrt(substance * share));
  if (!embedding) return { ids: terms.ids, values: scaled(terms.values, 1) };
  return {
    ids: Uint32Array.from([...terms.ids, ...embedding.keys()]),
    values: Float32Array.from([...scaled(terms.values, 1 - MEANING_SHARE), ...scaled(embedding, MEANING_SHARE)]),
  };
}

const measured = (embedding: Float32Array | null, centre: Centre) => measuredFrom(centre)({ embedding }).embedding;

function fitWords() {
  const examples = readExamples();
  const counted = examples.map(({ text, signs }) => ({ labels: signs, terms: termsOf(text) }));
  const { weigh } = createLexicon(frequenciesOf(counted.map(({ terms }) => terms)));
  const rows = counted.map(({ labels, terms }) => ({ labels, terms: weigh(terms) }));
  return {
    examples,
    weigh,
    rows,
    head: fitMarks(
      SIGNS,
      rows.map(({ labels, terms }) => ({ labels, terms: featuresOf(terms) })),
    ),
  };
}

let words: ReturnType<typeof fitWords> | undefined;

function modelOf(meaning: MeaningFit | null): SignModel {
  words ??= fitWords();
  const { weigh, head } = words;
  const byWords = (text: string) =>
    Object.fromEntries(headScores(head, featuresOf(weigh(termsOf(text))))) as SignScores;

  return ({ text, embedding }) => {
    const scores = byWords(text);
    const clauses = text.split(CLAUSE_END);
    for (const clause of clauses.length > 1 ? clauses.map(byWords) : []) {
      for (const sign of ASIDES) scores[sign] = Math.max(scores[sign], clause[sign]);
    }
    if (!meaning || !embedding) return scores;
    // Meaning finds what is said in new words, and alone it mistakes a sentence's subject for its tone.
    const both = headScores(meaning.head, featuresOf(weigh(termsOf(text)), measured(embedding, meaning.centre)));
    for (const sign of SIGNS) scores[sign] = (scores[sign] + (both.get(sign) ?? 0)) / 2;
    return scores;
  };
}

/** Needs no embedder, and is fitted in a moment when it is first asked for. */
export const wordsModel = () => modelOf(null);

/** Embedding the examples takes seconds, so the fit is kept beside the models, for all data folders. */
export async function fitWithMeaning(embedder: Embedder, modelFolder: string): Promise<SignModel> {
  words ??= fitWords();
  const { examples, rows } = words;
  const store = diskStore(join(modelFolder, 'signs'));
  const key = [METHOD, embedder.id, examples];
  const kept = store.get<MeaningFit>(key);
  if (kept) return modelOf(kept);

  const texts = examples.map(({ text }) => text);
  const vectors = await embedder.embed(texts, 'query');
  const centre = await centreOf(embedder);
  const whole = rows.map(({ labels, terms }, at) => ({
    labels,
    terms: featuresOf(terms, measured(vectors[at] ?? null, centre)),
  }));
  const fitted = { centre, head: fitMarks(SIGNS, whole) };
  try {
    store.set(key, fitted);
  } catch {
    // A model folder may be read-only, and then each process fits for itself.
  }
  return modelOf(fitted);
}
