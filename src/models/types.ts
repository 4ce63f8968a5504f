import type { z } from 'zod';

export type Environment = Record<string, string | undefined>;

export interface Embedder {
  /** Names the weights and all else that changes a vector. Vectors with different ids are never compared. */
  readonly id: string;
  /** How a local model runs. */
  readonly runtime?: 'native' | 'webassembly';
  /** One unit vector a text. A text longer than the model can read is cut. */
  embed(texts: readonly string[], role: 'query' | 'passage'): Promise<Float32Array[]>;
}

export interface Reranker {
  readonly id: string;
  readonly runtime?: Embedder['runtime'];
  /** For each passage, the log-odds that it answers the query, whatever scale the model itself uses. */
  score(query: string, passages: readonly string[]): Promise<number[]>;
}

export interface TokenUsage {
  input: number;
  output: number;
}

export interface ChatRequest<Answer> {
  /** The name of a file in `prompts/`, without `.md`. */
  prompt: string;
  /** Trusted text from the config, for the prompt's `{{name}}` slots. */
  slots?: Record<string, string>;
  /** Untrusted text (tickets, articles). It is sent as JSON in a message of its own, with secrets masked. */
  data: Record<string, unknown>;
  schema: z.ZodType<Answer>;
  /** Hears of each reply's cost, also when the reply is of no use. */
  onTokens?(tokens: TokenUsage): void;
}

export interface ChatModel {
  readonly id: string;
  /** Throws once its retries are spent, with a one-line reason. */
  ask<Answer>(request: ChatRequest<Answer>): Promise<{ answer: Answer; tokens: TokenUsage }>;
  /** All that shapes the reply but is not in the request, such as the prompt's text. A cache adds it to its key. */
  fingerprint?(request: ChatRequest<unknown>): Promise<string>;
  /** Whether its replies so far came from a server that people run themselves, such as Ollama. */
  isSelfHosted?(): boolean;
}

export type ModelRole = 'embedder' | 'reranker' | 'reader' | 'chat';

/** Each model loads when it is first asked for. Null means that it is switched off or cannot be had just now. */
export interface Models {
  embedder(): Promise<Embedder | null>;
  reranker(): Promise<Reranker | null>;
  /** Scores like a reranker, but for whether the passage holds the answer, and not for whether it is on the subject. */
  reader(): Promise<Reranker | null>;
  chat(): Promise<ChatModel | null>;
  /** Why a model was null when last asked for, with the remedy. Undefined if it is only switched off. */
  problem?(role: ModelRole): string | undefined;
  close(): Promise<void>;
}
