import { Tokenizer } from '@huggingface/tokenizers';
import { readJson } from './checkpoint.js';
import { type UnigramModel, unigram } from './unigram.js';

export interface Vocabulary {
  split(text: string): string[];
  idOf(piece: string): number;
  /** Puts the model's special tokens around one text or a pair. */
  addMarkers(first: string[], second?: string[]): { tokens: string[] };
}

export async function loadVocabulary(folder: string): Promise<Vocabulary> {
  const { model, ...steps } = (await readJson(folder, 'tokenizer.json')) as { model: { type?: string } & UnigramModel };
  const config = await readJson(folder, 'tokenizer_config.json');
  if (model.type !== 'Unigram') return vocabularyOf(new Tokenizer({ ...steps, model }, config));

  // The library gets no pieces but the special ones, and only finds the words.
  const library = new Tokenizer(
    { ...steps, model: { ...model, vocab: model.vocab.slice(0, model.unk_id + 1) } },
    config,
  );
  const words = (text: string): string[] =>
    library.pre_tokenizer(library.normalizer?.(text) ?? text, { section_index: 0 });
  const { split, idOf } = unigram(model);
  return { ...vocabularyOf(library), idOf, split: (text) => words(text).flatMap(split) };
}

function vocabularyOf(library: Tokenizer): Vocabulary {
  return {
    split: (text) => library.tokenize(text),
    idOf: (piece) => library.token_to_id(piece) ?? library.model.unk_token_id,
    addMarkers: (first, second) => library.post_processor.post_process(first, second ?? null, true),
  };
}
