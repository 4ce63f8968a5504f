import type { Checkpoint } from './checkpoint.js';
import { loadVocabulary } from './vocabulary.js';

export interface Token {
  id: number;
  /** 0 in the first text of a pair, and 1 in the second. */
  segment: number;
}

export type Tokenize = (text: string, pairedWith?: string) => Token[];

/** A pair's cost grows with its length, and a long query would leave the passage no room. */
const pairLimits = { query: 96, pair: 320 };
/** Spares the tokenizer the bulk of a huge text. Prose has about five. */
const mostCharactersPerToken = 16;

export async function loadTokenizer({ folder, maxTokens }: Checkpoint, longest = pairLimits): Promise<Tokenize> {
  const vocabulary = await loadVocabulary(folder);
  const pieces = (text: string, limit: number) =>
    vocabulary.split(text.replace(/\s+/g, ' ').slice(0, limit * mostCharactersPerToken)).slice(0, limit);

  function frame(first: string[], second?: string[]): Token[] {
    const { tokens } = vocabulary.addMarkers(first, second);
    // Every kind of model ends a pair with the second text and one marker.
    const secondStart = second ? tokens.length - second.length - 1 : Infinity;
    return tokens.map((token, index) => ({ id: vocabulary.idOf(token), segment: index < secondStart ? 0 : 1 }));
  }

  const textRoom = maxTokens - frame([]).length;
  const pairRoom = Math.min(maxTokens, longest.pair) - frame([], []).length;
  return (text, pairedWith) => {
    if (pairedWith === undefined) return frame(pieces(text, textRoom));
    const query = pieces(text, Math.min(longest.query, pairRoom >> 1));
    return frame(query, pieces(pairedWith, pairRoom - query.length));
  };
}
