import { leadOf } from '../src/drafting/plan.js';
import type { AgentParts, State } from './state.js';

const MAX_SEARCHES = 2;
// A guess at where the articles are too far from the request for a wider search to be worth its time.
const HOPELESS = 0.08;

export const afterScreen = ({ ignored }: State) => (ignored ? 'decide' : 'understand');

/** A chat model is its own gate: it reads whatever was found, however weak that looks. */
export async function afterSegments(state: State, parts: AgentParts) {
  if (state.understanding.requestType === 'closing') return 'decide';
  const isForChat = !state.searchOnly && state.writing !== 'given up' && (await parts.models.chat());
  return isForChat ? 'write' : localWay(state, parts);
}

/** Weak evidence gets one more, wider search. */
function localWay({ results: [whole], searches, stages, searchOnly }: State, { settings }: AgentParts) {
  const confidence = whole ? leadOf(whole).confidence : 0;
  const isWeak = confidence < settings.minConfidence && confidence > HOPELESS;
  if (isWeak && stages.stepBack && searches < MAX_SEARCHES) return 'transform';
  return searchOnly ? 'decide' : 'draft';
}

export const afterWrite = ({ writing }: State) => (writing === 'given up' ? 'draft' : 'factCheck');
export const afterFactCheck = ({ writing }: State) => (writing === 'given up' ? 'draft' : 'verify');
