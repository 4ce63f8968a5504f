import type { AgentParts, State } from './state.js';

const MAX_SEARCHES = 2;
// Below the first the articles are too far from the request for a wider search to be worth its time.
const WEAK = { above: 0.08, below: 0.3 };

export const afterScreen = ({ ignored }: State) => (ignored ? 'decide' : 'understand');

/** A chat model is its own gate: it reads whatever was found, however weak that looks. */
export async function afterSegments(state: State, parts: AgentParts) {
  if (state.understanding.requestType === 'closing') return 'decide';
  const isForChat = !state.searchOnly && state.writing !== 'given up' && (await parts.models.chat());
  return isForChat ? 'write' : localWay(state);
}

/** Weak evidence gets one more, wider search. */
function localWay({ results: [whole], searches, stages, searchOnly }: State) {
  const relevance = whole?.segments[0]?.confidence ?? 0;
  if (relevance > WEAK.above && relevance < WEAK.below && stages.stepBack && searches < MAX_SEARCHES)
    return 'transform';
  return searchOnly ? 'decide' : 'read';
}

export const afterWrite = ({ writing }: State) => (writing === 'given up' ? 'read' : 'factCheck');
export const afterFactCheck = ({ writing }: State) => (writing === 'given up' ? 'read' : 'verify');
