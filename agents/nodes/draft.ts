import { planReply } from '../../src/drafting/plan.js';
import { extractAnswer } from '../../src/drafting/quoted/extractive.js';
import type { Node } from '../state.js';

/** Quotes the articles. This is the way without a chat model, or when it has given up. */
export const draft: Node = async ({ results, classification, ticket, stages }, { models, settings }) => {
  if (classification?.needsPerson) return { withheld: 'A rule hands it to a person.' };
  const plan = planReply(results, settings.minConfidence);
  if (plan.leads.length === 0) return {};
  const sent = (ticket.thread ?? []).filter(({ author }) => author === 'team').map(({ text }) => text);
  const body = await extractAnswer({ ...plan, sent }, stages.rerank ? await models.reranker() : null);
  const withheld =
    sent.length > 0
      ? 'What the articles say was already sent in this thread.'
      : 'The nearest article has nothing to quote.';
  return { body, withheld: body ? null : withheld };
};
