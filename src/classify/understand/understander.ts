import { cut } from '../../files/text.js';
import type { ThreadEntry } from '../../messages/message.js';
import { REPLY_PREFIX } from '../../messages/phrases.js';
import type { RequestFields } from '../../messages/request-text.js';
import type { Embedder } from '../../models/types.js';
import { conclude, type ScoredSentence, SHOWN } from './conclude.js';
import { fitWithMeaning, type SignModel, wordsModel } from './sign-model.js';
import { SIGNS } from './signs.js';
import type { Understanding } from './understanding.js';

export interface Conversation extends RequestFields {
  /** The messages before this one, oldest first. */
  thread?: readonly ThreadEntry[];
}

/** `known` holds vectors that the ticket already has, by their text. */
export type Understander = (
  conversation: Conversation,
  meaning: { embedder: Embedder; known: ReadonlyMap<string, Float32Array> },
) => Promise<Understanding>;

// About 65 tokens, which is all the embedder's time that a ticket can spare.
const EMBEDDED_CHARACTERS = 260;
// People say how they feel and what they want at the start and the end; between them lie pasted logs.
const SENTENCES = { first: 40, last: 15 };
const LONGEST_SENTENCE = 400;
const EARLIER_MESSAGES = 5;

/** Customers do not always begin a sentence with a capital, and their mail clients wrap lines. */
function sentencesIn(text: string): string[] {
  const all = text
    .replace(/(?<=[^\n]{50})\n(?=\p{Ll})/gu, ' ')
    .split(/(?<=[.!?…]["”)]?)\s+|(?<=[。！？])|\n/u)
    .map((sentence) => cut(sentence, LONGEST_SENTENCE).replace(/\s+/g, ' ').trim())
    .filter((sentence) => /\p{L}/u.test(sentence));
  return [...new Set([...all.slice(0, SENTENCES.first), ...all.slice(-SENTENCES.last)])];
}

/** A reply's subject was written for an earlier message, and counts with those. */
function sentencesOf({ subject, text, thread = [] }: Conversation) {
  const title = sentencesIn(subject.replace(REPLY_PREFIX, ''));
  const before = thread.filter(({ author }) => author === 'customer').slice(-EARLIER_MESSAGES);
  const isReply = text.trim() !== '' && (thread.length > 0 || REPLY_PREFIX.test(subject));
  return {
    own: [...new Set([...(isReply ? [] : title), ...sentencesIn(text)])],
    earlier: [...(isReply ? title : []), ...before.flatMap((entry) => sentencesIn(entry.text))],
  };
}

const byWords = (text: string): ScoredSentence => ({ text, scores: wordsModel()({ text, embedding: null }) });

export function understandWords(conversation: Conversation): Understanding {
  const { own, earlier } = sentencesOf(conversation);
  return conclude(own.map(byWords), earlier.map(byWords));
}

/** All of a short message; of a long one, the sentences whose words leave most doubt for their length. */
function worthEmbedding(sentences: ScoredSentence[]): string[] {
  const rare = SIGNS.filter((sign) => sign !== 'question' && sign !== 'problem');
  const doubt = ({ scores }: ScoredSentence) => Math.min(...rare.map((sign) => Math.abs(scores[sign] - SHOWN)));
  let room = EMBEDDED_CHARACTERS;
  return sentences
    .toSorted((a, b) => doubt(a) - doubt(b))
    .flatMap(({ text }) => {
      if (text.length > room) return [];
      room -= text.length;
      return [text];
    });
}

/** Reads each sentence by its words, and as many as there is time for by their meaning too. */
export function createUnderstander(modelFolder: string): Understander {
  const models = new Map<string, Promise<SignModel>>();
  function modelFor(embedder: Embedder): Promise<SignModel> {
    const model = models.get(embedder.id) ?? fitWithMeaning(embedder, modelFolder);
    models.set(embedder.id, model);
    model.catch(() => models.delete(embedder.id));
    return model;
  }

  return async (conversation, { embedder, known }) => {
    const { own, earlier } = sentencesOf(conversation);
    const model = await modelFor(embedder);
    const wanted = worthEmbedding(own.filter((text) => !known.has(text)).map(byWords));
    const vectors = wanted.length > 0 ? await embedder.embed(wanted, 'query') : [];
    const scored = own.map((text) => ({
      text,
      scores: model({ text, embedding: known.get(text) ?? vectors[wanted.indexOf(text)] ?? null }),
    }));
    return conclude(scored, earlier.map(byWords));
  };
}
