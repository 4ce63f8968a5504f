import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';

export type ModelKind = 'embedder' | 'reranker' | 'reader';

/** Encoders with BERT's layers. They differ in how they number positions, and in the head on top. */
const ARCHITECTURES = ['bert', 'electra', 'roberta', 'xlm-roberta', 'mpnet'] as const;

/** What a Hugging Face model's configuration files say about running it. */
export interface Checkpoint {
  folder: string;
  architecture: (typeof ARCHITECTURES)[number];
  /** The row of the first token's position. RoBERTa and MPNet keep the rows before it for padding. */
  firstPosition: number;
  layers: number;
  heads: number;
  epsilon: number;
  maxTokens: number;
  /** A vector from all the tokens or from the first, a cross-encoder's score, or where an answer starts and ends. */
  output: 'mean' | 'first' | 'score' | 'span';
  prefixes: { query: string; passage: string };
}

export const weightsFile = 'model.safetensors';
export const requiredFiles = ['config.json', 'tokenizer.json', 'tokenizer_config.json'];
export const embedderFiles = [
  '1_Pooling/config.json',
  'sentence_bert_config.json',
  'config_sentence_transformers.json',
];

const bertConfig = z.object({
  model_type: z.enum(ARCHITECTURES),
  architectures: z.array(z.string()).nullish(),
  pad_token_id: z.int().nullish(),
  hidden_act: z.literal('gelu').optional(),
  position_embedding_type: z.literal('absolute').optional(),
  num_hidden_layers: z.int(),
  num_attention_heads: z.int(),
  max_position_embeddings: z.int(),
  layer_norm_eps: z.number().default(1e-12),
});
const poolingConfig = z.object({
  pooling_mode_cls_token: z.boolean().default(false),
  pooling_mode_mean_tokens: z.boolean().default(true),
});
const lengthConfig = z.object({ max_seq_length: z.int().nullish() });
const promptConfig = z.object({ prompts: z.record(z.string(), z.string().nullable()).default({}) });

export async function readCheckpoint(folder: string, kind: ModelKind, name: string): Promise<Checkpoint> {
  const missing = requiredFiles.find((file) => !existsSync(join(folder, file)));
  if (missing) throw new Error(`${folder} has no ${missing}`);
  const config = bertConfig.safeParse(await readJson(folder, 'config.json')).data;
  if (!config) throw new Error(`it is none of the kinds that run locally: ${ARCHITECTURES.join(', ')}`);
  const pooling = poolingConfig.parse(await readJson(folder, '1_Pooling/config.json'));
  if (!pooling.pooling_mode_cls_token && !pooling.pooling_mode_mean_tokens) {
    throw new Error('it pools by neither the mean nor the first token');
  }
  const { max_seq_length } = lengthConfig.parse(await readJson(folder, 'sentence_bert_config.json'));
  const { prompts } = promptConfig.parse(await readJson(folder, 'config_sentence_transformers.json'));
  // The E5 family needs these prefixes, and says so only in its model cards.
  const isE5 = /\be5-[^/\\]*$/i.test(name);
  const firstPosition = ['bert', 'electra'].includes(config.model_type) ? 0 : (config.pad_token_id ?? 1) + 1;
  const findsSpans = kind === 'reader' && config.architectures?.some((it) => it.endsWith('ForQuestionAnswering'));
  const pooled = pooling.pooling_mode_cls_token ? 'first' : 'mean';
  return {
    folder,
    architecture: config.model_type,
    firstPosition,
    layers: config.num_hidden_layers,
    heads: config.num_attention_heads,
    epsilon: config.layer_norm_eps,
    maxTokens: Math.min(max_seq_length ?? Infinity, config.max_position_embeddings - firstPosition),
    output: kind === 'embedder' ? pooled : findsSpans ? 'span' : 'score',
    prefixes: {
      query: prompts.query || (isE5 ? 'query: ' : ''),
      passage: prompts.passage || prompts.document || (isE5 ? 'passage: ' : ''),
    },
  };
}

/** An absent file reads as an empty object. */
export async function readJson(folder: string, file: string): Promise<object> {
  const path = join(folder, file);
  if (!existsSync(path)) return {};
  const text = await readFile(path, 'utf8');
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new Error(`${path} is not valid JSON`, { cause });
  }
}
