import type { RequestType } from '../../result.js';

export type Tone = 'neutral' | 'friendly' | 'frustrated' | 'angry' | 'distressed';

/** What a message is after, whatever its subject. */
export interface Understanding {
  requestType: RequestType;
  tone: Tone;
  /** The sentences in which the customer says what they have already tried in vain. */
  tried: string[];
}

/** For a message that is ignored before any model reads it. */
export const UNREAD: Understanding = { requestType: 'other', tone: 'neutral', tried: [] };
