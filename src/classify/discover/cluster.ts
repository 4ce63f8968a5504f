import { dot } from '../../models/vectors.js';
import { contentStems } from '../../ranking/stems.js';
import { distinctiveWords } from '../categories/distinctive-words.js';
import { centred } from '../model/centring.js';
import type { EmbeddedText } from '../model/fit.js';
import { countTerms, createLexicon, frequenciesOf, termProducts } from '../model/tf-idf.js';

export interface Cluster<Item> {
  /** The words that set it apart from the other clusters. */
  words: string[];
  /** The most typical first. */
  members: Item[];
}

// The mean similarity at which two groups are one. A topic is what one article answers; a category holds several.
const JOINS_AT = {
  topic: { meaning: 0.45, keywords: 0.1 },
  category: { meaning: 0.06, keywords: 0.04 },
};
const WORDS = 6;

/** Groups texts by average linkage, biggest group first. Time and memory grow as the square of their number. */
export function cluster<Item extends EmbeddedText>(
  items: readonly Item[],
  grain: keyof typeof JOINS_AT,
): Cluster<Item>[] {
  // All of a team's tickets are somewhat alike. Categories are the ways in which they differ.
  const embeddings = (grain === 'category' ? centred(items) : items).flatMap(({ embedding }) => embedding ?? []);
  const byVector = embeddings.length === items.length;
  const similarities = byVector ? cosines(embeddings) : sharedTerms(items);
  const copy = similarities.map((row) => row.slice());
  const groups = link(copy, JOINS_AT[grain][byVector ? 'meaning' : 'keywords'])
    .sort((a, b) => b.length - a.length)
    .map((group) =>
      group
        .map((at) => ({ at, typicality: group.reduce((sum, other) => sum + (similarities[at]?.[other] ?? 0), 0) }))
        .sort((a, b) => b.typicality - a.typicality)
        .flatMap(({ at }) => items[at] ?? []),
    );
  const words = distinctiveWords(
    groups.map((group) => group.map(({ text }) => text)),
    WORDS,
  );
  return groups.map((members, at) => ({ words: words[at] ?? [], members }));
}

function cosines(vectors: Float32Array[]): Float32Array[] {
  const rows: Float32Array[] = [];
  for (const [i, one] of vectors.entries()) {
    rows.push(Float32Array.from(vectors, (other, j) => rows[j]?.[i] ?? dot(one, other)));
  }
  return rows;
}

function sharedTerms(items: readonly EmbeddedText[]): Float32Array[] {
  const counts = items.map(({ text }) => countTerms(contentStems(text).join(' ')));
  const terms = counts.map(createLexicon(frequenciesOf(counts)).weigh);
  return terms.map((one) => Float32Array.from(termProducts(one, terms)));
}

/** The nearest-neighbour chain algorithm, which overwrites `similarities`. */
function link(similarities: Float32Array[], threshold: number): number[][] {
  const open = new Map(similarities.map((_, at) => [at, [at]]));
  const closed: number[][] = [];
  const chain: number[] = [];
  const between = (a: number, b: number) => similarities[a]?.[b] ?? -Infinity;

  while (open.size > 0) {
    const last = chain.pop() ?? (open.keys().next().value as number);
    const group = open.get(last) ?? [];
    const previous = chain.at(-1) ?? -1;
    let nearest = previous;
    for (const other of open.keys())
      if (other !== last && between(last, other) > between(last, nearest)) nearest = other;

    if (between(last, nearest) < threshold) {
      closed.push(group);
      open.delete(last);
    } else if (nearest === previous) {
      const partner = open.get(previous) ?? [];
      const share = group.length / (group.length + partner.length);
      for (const other of open.keys()) {
        const mean = share * between(last, other) + (1 - share) * between(previous, other);
        (similarities[previous] as Float32Array)[other] = mean;
        (similarities[other] as Float32Array)[previous] = mean;
      }
      partner.push(...group);
      open.delete(last);
      chain.pop();
    } else {
      chain.push(last, nearest);
    }
  }
  return closed;
}
