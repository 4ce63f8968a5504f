import type { ChatModel, ChatRequest, TokenUsage } from '../types.js';

/** The model, and what its calls through this have cost so far, failed ones too. */
export function countedChat(model: ChatModel): { chat: Pick<ChatModel, 'ask'>; tokens: TokenUsage } {
  const tokens = { input: 0, output: 0 };
  function add({ input, output }: TokenUsage) {
    tokens.input += input;
    tokens.output += output;
  }
  async function ask<Answer>(request: ChatRequest<Answer>) {
    const costs: TokenUsage[] = [];
    try {
      const reply = await model.ask({ ...request, onTokens: (cost) => costs.push(cost) });
      // A reply from a cache costs nothing now, but reports what it first did.
      add(reply.tokens);
      return reply;
    } catch (error) {
      costs.forEach(add);
      throw error;
    }
  }
  return { chat: { ask }, tokens };
}
