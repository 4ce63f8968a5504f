import { passageOf } from '../../knowledge/chunk-text.js';
import { contentStems } from '../../ranking/stems.js';
import { type IndexedChunk, perChunk } from '../index/indexed-chunk.js';
import { holdsCode } from '../query/codes.js';
import type { QuerySet } from '../query/queries.js';

const stemsOfChunk = perChunk((chunk) => contentStems(passageOf(chunk)));

const pairsIn = (stems: string[], begins: (stem: string) => boolean = () => true) =>
  stems.slice(0, -1).flatMap((stem, at) => (begins(stem) ? `${stem} ${stems[at + 1]}` : []));

/** What BM25 is blind to: the share of a query set's neighbouring words, and of its codes, that a chunk has as they are. */
export function phraseMatcher({ queries, codes }: QuerySet): (chunk: IndexedChunk) => { pairs: number; codes: number } {
  const asked = queries.filter(({ role }) => role !== 'step-back').map(({ text }) => contentStems(text));
  const askedStems = new Set(asked.flat());
  const wanted = new Set(asked.flatMap((stems) => pairsIn(stems)));
  const firstCodes = codes.slice(0, 4);
  return (chunk) => {
    const pairs = pairsIn(stemsOfChunk(chunk), (stem) => askedStems.has(stem));
    return {
      // A lone pair in a short request may be chance, so it does not count as the whole.
      pairs: new Set(pairs.filter((pair) => wanted.has(pair))).size / Math.max(4, wanted.size),
      codes: firstCodes.filter((code) => holdsCode(chunk.text, code)).length / Math.max(1, firstCodes.length),
    };
  };
}
