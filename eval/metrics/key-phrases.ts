const ADDRESS = /(?:https?:\/\/|mailto:)[^\s)]+/g;

const wordsOf = (text: string) =>
  ` ${(
    text
      .toLowerCase()
      .replace(ADDRESS, ' ')
      .match(/[\p{L}\p{N}]+/gu) ?? []
  ).join(' ')} `;

/** Whether the text has the words of any of the phrases in order, whatever markup or link addresses lie between. */
export function holdsKeyPhrase(text: string, phrases: readonly string[]): boolean {
  const words = wordsOf(text);
  return phrases.map(wordsOf).some((phrase) => phrase.trim() !== '' && words.includes(phrase));
}

// What an agent will read of the evidence.
const LISTED = { passages: 3, characters: 2000 };

export const isListed = (evidence: readonly { text: string }[], phrases: readonly string[]) =>
  evidence.slice(0, LISTED.passages).some(({ text }) => holdsKeyPhrase(text.slice(0, LISTED.characters), phrases));
