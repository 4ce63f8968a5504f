import type { RequestType } from '../../result.js';
import type { Sign } from './signs.js';

export type Tone = 'neutral' | 'friendly' | 'frustrated' | 'angry' | 'distressed';

/** What a message is after, whatever its subject. */
export interface Understanding {
  requestType: RequestType;
  tone: Tone;
  /** The sentences in which the customer says what they have already tried in vain. */
  tried: string[];
  /** For each sign that the message shows, the sentence that shows it best. */
  signs: Partial<Record<Sign, string>>;
}

/** For a message that is ignored before any model reads it. */
export const UNREAD: Understanding = { requestType: 'other', tone: 'neutral', tried: [], signs: {} };
