import type { Message, ThreadEntry } from '../../messages/message.js';
import type { Trace, Triage } from '../../result.js';

export interface TriageRequest {
  message: Message;
  ticketId?: string;
  /** Oldest first. */
  thread?: ThreadEntry[];
  /** Search only these collections, as when its mailbox is routed to them. */
  collections?: string[];
}

export interface TriageOutcome {
  triage: Triage;
  /** The row in `documents` behind each citation. */
  citedDocuments: number[];
  /** Of the request. Null when it was ignored, or there is no embedder. */
  embedding: { model: string; vector: Float32Array } | null;
  /** The confidence before it was calibrated on the team's verdicts. */
  builtInConfidence?: number;
  trace?: Trace;
}

/** What the worker asks of the agent. */
export type Triager = (request: TriageRequest) => Promise<TriageOutcome>;
