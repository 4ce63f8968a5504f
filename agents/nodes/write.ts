import { writeAnswer } from '../../src/drafting/written/generated.js';
import { describeError } from '../../src/errors.js';
import { wholeText } from '../../src/retrieval/query/request.js';
import { mergeSegments } from '../../src/retrieval/segments/segments.js';
import type { Node, State } from '../state.js';

// The first reply and one rewrite.
const MAX_ATTEMPTS = 2;

const givenUp = (...degraded: string[]): Partial<State> => ({ writing: 'given up', faults: [], degraded });

/** Has the chat model choose among the passages and write the reply. */
export const write: Node = async (state, { models, settings }) => {
  const { results, classification, ticket, request, language, faults, attempts } = state;
  const chat = await models.chat();
  const segments = mergeSegments(results.map((it) => it.segments)).filter(({ best }) => !best.chunk.internal);
  if (!chat || classification?.needsPerson || segments.length === 0) return givenUp();
  if (attempts === MAX_ATTEMPTS)
    return givenUp("The chat model's draft failed verification twice, so the articles are quoted.");
  const sent = (ticket.thread ?? []).filter(({ author }) => author === 'team').map(({ text }) => text);
  try {
    const task = { request: wholeText(request), language, sent, segments, faults };
    return { ...(await writeAnswer(chat, task, settings.reply)), writing: 'written', attempts: attempts + 1 };
  } catch (error) {
    return givenUp(`The chat model did not write the draft, so the articles are quoted: ${describeError(error)}`);
  }
};
