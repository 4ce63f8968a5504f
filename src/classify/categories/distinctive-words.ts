import { contentStems } from '../../ranking/stems.js';
import { tally } from '../../tally.js';
import { wordsOf } from '../words.js';

// Enough of a text to see what it is about.
const READ_CHARACTERS = 1000;
const MANNERS = new Set(
  'hi hello hey dear thanks thank regards please kind best team help need want like get'.split(' '),
);

const isTelling = (word: string) => /^\p{L}{3,24}$/u.test(word) && !MANNERS.has(word) && contentStems(word).length > 0;

/**
 * For each group of texts, the words that set it apart from the others, best first. Pointwise mutual information is
 * weighted by how many texts hold the word, or words that occur once would lead.
 */
export function distinctiveWords(groups: readonly (readonly string[])[], count: number): string[][] {
  const holders = groups.map((texts) =>
    tally(texts.flatMap((text) => [...new Set(wordsOf(text.slice(0, READ_CHARACTERS)))])),
  );
  const everywhere = new Map<string, number>();
  for (const group of holders) for (const [word, n] of group) everywhere.set(word, (everywhere.get(word) ?? 0) + n);
  // One more than there are, so that a lone group has something to stand out from.
  const total = groups.flat().length + 1;

  return holders.map((group, at) => {
    const size = groups[at]?.length ?? 0;
    const worth = (word: string, n: number) => n * Math.log((total * n) / ((everywhere.get(word) ?? n) * size));
    const ranked = [...group]
      .map(([word, n]) => ({ word, worth: n >= 2 ? worth(word, n) : 0 }))
      .filter((it) => it.worth > 0 && isTelling(it.word))
      .sort((a, b) => b.worth - a.worth)
      .map(({ word }) => ({ word, stem: contentStems(word)[0] }));
    const leading = ranked.slice(0, count * 3);
    return leading
      .filter(({ stem }, place) => leading.findIndex((other) => other.stem === stem) === place)
      .slice(0, count)
      .map(({ word }) => word);
  });
}
