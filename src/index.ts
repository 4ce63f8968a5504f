export type { LearnOptions, LearnSummary } from './classify/learn/learn.js';
export type { SettingsInput } from './config/schema.js';
export { FirstreplyError } from './errors.js';
export type { IngestOptions, IngestSummary } from './knowledge/ingest.js';
export { createFirstreply, type Firstreply, type FirstreplyOptions } from './library.js';
export type { Log } from './log.js';
export type { MessageFields } from './messages/message.js';
export type { Citation, Draft, Evidence, Result } from './result.js';
export type { SearchOptions } from './retrieval/retriever.js';
