import { planReply, segmentsToOffer } from '../../src/drafting/plan.js';
import { extractAnswer } from '../../src/drafting/quoted/extractive.js';
import { writeAnswer } from '../../src/drafting/written/generated.js';
import { describeError } from '../../src/errors.js';
import { wholeText } from '../../src/retrieval/query/request.js';
import type { Node, State } from '../state.js';

// The first reply and one rewrite.
const MAX_ATTEMPTS = 2;

/** Has the chat model write the reply. Without one, or when it fails, the articles are quoted. */
export const draft: Node = async (state, { models, settings }) => {
  const { results, classification, ticket, request, language, faults, attempts, stages } = state;
  if (classification?.needsPerson) return { withheld: 'A rule hands it to a person.' };
  const plan = planReply(results, settings.minConfidence);
  if (plan.leads.length === 0) return {};
  const sent = (ticket.thread ?? []).filter(({ author }) => author === 'team').map(({ text }) => text);

  async function quoteArticles(degraded: string[] = []): Promise<Partial<State>> {
    const body = await extractAnswer({ ...plan, sent }, stages.rerank ? await models.reranker() : null);
    const withheld =
      sent.length > 0
        ? 'What the articles say was already sent in this thread.'
        : 'The nearest article has nothing to quote.';
    return { body, faults: [], withheld: body ? null : withheld, degraded };
  }

  const chat = await models.chat();
  if (!chat) return quoteArticles();
  if (attempts === MAX_ATTEMPTS)
    return quoteArticles(["The chat model's draft failed verification twice, so the articles are quoted."]);
  try {
    const task = {
      request: wholeText(request),
      language,
      sent,
      segments: segmentsToOffer(results, plan),
      faults,
    };
    return { ...(await writeAnswer(chat, task, settings.reply)), attempts: attempts + 1 };
  } catch (error) {
    return quoteArticles([
      `The chat model did not write the draft, so the articles are quoted: ${describeError(error)}`,
    ]);
  }
};
