import { leadOf } from '../src/drafting/plan.js';
import type { AgentParts, State } from './state.js';

const MAX_SEARCHES = 2;
// A guess at where the articles are too far from the request for a wider search to be worth its time.
const HOPELESS = 0.08;

export const afterScreen = ({ ignored }: State) => (ignored ? 'decide' : 'understand');

/** Weak evidence gets one more, wider search. */
export function afterSegments({ results: [whole], searches, stages, searchOnly }: State, { settings }: AgentParts) {
  const confidence = whole ? leadOf(whole).confidence : 0;
  const isWeak = confidence < settings.minConfidence && confidence > HOPELESS;
  if (isWeak && stages.stepBack && searches < MAX_SEARCHES) return 'transform';
  return searchOnly ? 'decide' : 'draft';
}

/** `draft` answers a fault with one rewrite and then with the extractive draft, which has none: so this loop ends. */
export const afterVerify = ({ faults }: State) => (faults.length > 0 ? 'draft' : 'decide');
