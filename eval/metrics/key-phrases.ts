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
