import { gatherPool } from '../../src/drafting/written/pool.js';
import { ignoresItsSources } from '../../src/drafting/written/review.js';
import { voiceSamples } from '../../src/drafting/written/voice.js';
import { isDeclined, type WritingTask, type WrittenReply } from '../../src/drafting/written/writer.js';
import { describeError } from '../../src/errors.js';
import { cut } from '../../src/files/text.js';
import { countedChat } from '../../src/models/chat/counted-chat.js';
import type { ChatModel } from '../../src/models/types.js';
import { multiQuery } from '../../src/retrieval/query/queries.js';
import { readRequest } from '../../src/retrieval/query/request.js';
import type { AgentParts, Node, State } from '../state.js';

const LONGEST_SEARCH = 300;

/** Has the chat model choose among the passages and write the reply, or decline. */
export const write: Node = async (state, parts) => {
  const model = await parts.models.chat();
  if (!model || state.classification?.needsPerson) return { writing: 'given up' };
  const { chat, tokens } = countedChat(model);
  const task = await writingTask(state, parts);
  try {
    const first = await parts.writer.write(chat, task);
    const { written, ...searched } = await searchOnceMore(first, { chat, task, state, parts });
    if (await ignoresItsSources(written, state.language)) throw new Error('Its reply ignored the articles it cited.');
    return { ...searched, writing: 'written', written, tokens };
  } catch (error) {
    const degraded = [`The chat model did not write the draft, so the articles are quoted: ${describeError(error)}`];
    return { writing: 'given up', degraded, tokens };
  }
};

export async function writingTask(state: State, { db }: AgentParts): Promise<WritingTask> {
  const { ticket, understanding, language, scope, retrievals } = state;
  const rankings = retrievals.map(({ candidates }) => candidates);
  return {
    message: ticket.message,
    thread: ticket.thread ?? [],
    understanding,
    language,
    savedReplies: await voiceSamples(db, scope.allowed),
    pool: await gatherPool(scope.index, rankings),
    articleLanguage: scope.index.language,
  };
}

/** A model that declines may name a search of its own. If that fails, its first judgement stands. */
async function searchOnceMore(
  first: WrittenReply,
  { chat, task, state, parts }: { chat: Pick<ChatModel, 'ask'>; task: WritingTask; state: State; parts: AgentParts },
): Promise<Partial<State> & { written: WrittenReply }> {
  const { scope, stages, querySets } = state;
  const text = cut(first.answer.search ?? '', LONGEST_SEARCH);
  if (!text || !isDeclined(first) || !stages.stepBack) return { written: first };
  const querySet = multiQuery(readRequest({ subject: '', text }), text);
  try {
    const { candidates } = await parts.retriever.find(scope, querySet, { methods: stages, wide: false });
    const second = await parts.writer.readMore(
      chat,
      { ...task, pool: await gatherPool(scope.index, [candidates]) },
      first,
    );
    return { written: second && !isDeclined(second) ? second : first, querySets: [...querySets, querySet] };
  } catch (error) {
    return { written: first, degraded: [`The chat model's own search failed: ${describeError(error)}`] };
  }
}
