import { join } from 'node:path';
import { diskStore } from '../../models/disk-store.js';
import type { Embedder } from '../../models/types.js';
import { meanOf, measuredFrom } from '../model/centring.js';
import type { EmbeddedText } from '../model/fit.js';
import { fitMarks, type Head, headScores } from '../model/linear-head.js';
import { countTerms, createLexicon, frequenciesOf, type TermVector } from '../model/tf-idf.js';
import { readExamples, SIGNS, type Sign } from './signs.js';

/** For each sign, about 1 if the sentence shows it and about 0 if not. */
export type SignScores = Record<Sign, number>;

/** Scores a sentence by its words, and by its meaning too if it comes with a vector. */
export type SignModel = (sentence: EmbeddedText) => SignScores;

interface MeaningFit {
  centre: Float32Array | null;
  head: Head;
}

/** Raise this when the features or the fit change, so that kept fits are made again. */
const METHOD = 1;
// The embedding's part of a sentence's squared length; the rest is its terms'.
const MEANING_SHARE = 0.5;

/** Words for what `countTerms` cannot see: where a sentence starts and ends, and its marks. */
const termsOf = (text: string) =>
  countTerms(`0start ${text.replace(/[?？]+/g, ' 0asks ').replace(/[!！]+/g, ' 0cries ')} 0end`);

/** The embedding's dimensions join the terms as so many more, so that one linear head weighs both. */
function joined(terms: TermVector, embedding: Float32Array | null): TermVector {
  if (!embedding) return terms;
  const scaled = (values: Float32Array, share: number) => values.map((value) => value * Math.sqrt(share));
  return {
    ids: Uint32Array.from([...terms.ids, ...embedding.keys()]),
    values: Float32Array.from([...scaled(terms.values, 1 - MEANING_SHARE), ...scaled(embedding, MEANING_SHARE)]),
  };
}

function fitWords() {
  const examples = readExamples();
  const counted = examples.map(({ text, signs }) => ({ labels: signs, terms: termsOf(text) }));
  const { weigh } = createLexicon(frequenciesOf(counted.map(({ terms }) => terms)));
  const rows = counted.map(({ labels, terms }) => ({ labels, terms: weigh(terms) }));
  return { examples, weigh, rows, head: fitMarks(SIGNS, rows) };
}

let words: ReturnType<typeof fitWords> | undefined;

function modelOf(meaning: MeaningFit | null): SignModel {
  words ??= fitWords();
  const { weigh, head } = words;
  return (sentence) => {
    const terms = weigh(termsOf(sentence.text));
    const scores =
      meaning && sentence.embedding
        ? headScores(meaning.head, joined(terms, measuredFrom(meaning.centre)(sentence).embedding))
        : headScores(head, terms);
    return Object.fromEntries(scores) as SignScores;
  };
}

/** Needs no embedder, and is fitted in a moment when it is first asked for. */
export const wordsModel = () => modelOf(null);

/** Embedding the examples takes seconds, so the fit is kept beside the models, for all data folders. */
export async function fitWithMeaning(embedder: Embedder, modelFolder: string): Promise<SignModel> {
  words ??= fitWords();
  const { examples, rows } = words;
  const store = diskStore(join(modelFolder, 'signs'));
  const key = [METHOD, MEANING_SHARE, embedder.id, examples];
  const kept = store.get<MeaningFit>(key);
  if (kept) return modelOf(kept);

  const texts = examples.map(({ text }) => text);
  const vectors = await embedder.embed(texts, 'query');
  const centre = meanOf(vectors);
  const measured = vectors.map((embedding) => measuredFrom(centre)({ embedding }).embedding);
  const whole = rows.map(({ labels, terms }, at) => ({ labels, terms: joined(terms, measured[at] ?? null) }));
  const fitted = { centre, head: fitMarks(SIGNS, whole) };
  try {
    store.set(key, fitted);
  } catch {
    // A model folder may be read-only, and then each process fits for itself.
  }
  return modelOf(fitted);
}
