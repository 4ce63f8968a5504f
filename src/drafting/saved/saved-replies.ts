import { randomBytes } from 'node:crypto';
import { count, max } from 'drizzle-orm';
import type { Queryable } from '../../db/database.js';
import { examples } from '../../db/schema/examples.js';
import { FirstreplyError } from '../../errors.js';
import type { Knowledge } from '../../knowledge/knowledge.js';
import { listSavedReplies, type ReplyFields, replyArticle, type SavedReply } from '../../knowledge/replies/stored.js';
import { markReviewed, stillOpen } from './suggest/reviewed.js';
import type { Suggestion, Suggestions } from './suggest/suggest.js';

export interface SavedReplies {
  list(): Promise<SavedReply[]>;
  add(reply: ReplyFields): Promise<SavedReply>;
  /** Makes a new version. A reply from a file is replaced again when that file is next ingested. */
  edit(id: number, reply: ReplyFields): Promise<SavedReply>;
  remove(id: number): Promise<void>;
  /** The answers that recur in past replies, most used first. */
  suggest(): Promise<Suggestions>;
  /** Makes a saved reply of a suggestion. Until then, no draft holds a word of it. */
  approve(id: string, changes?: Partial<ReplyFields>): Promise<SavedReply>;
  dismiss(id: string): Promise<void>;
}

/** The saved reply or the suggestion that was named is not there. */
export class UnknownReplyError extends FirstreplyError {}

// The source of those that come from no file.
const WRITTEN_HERE = 'saved-replies';

export function createSavedReplies({ db, knowledge }: { db: Queryable; knowledge: Knowledge }): SavedReplies {
  let kept: { history: string; found: Promise<Suggestions> } | undefined;

  /** Suggestions are kept in memory for as long as the history is the same, so a forgotten ticket takes its part along. */
  async function suggestionsNow() {
    const history = JSON.stringify(await db.select({ size: count(), revision: max(examples.revision) }).from(examples));
    const { findSuggestions } = await import('./suggest/suggest.js');
    if (kept?.history !== history) kept = { history, found: findSuggestions(db) };
    return kept.found.catch((error) => {
      kept = undefined;
      throw error;
    });
  }

  async function suggestionWith(id: string): Promise<Suggestion> {
    const suggestion = (await suggestionsNow()).suggestions.find((it) => it.id === id);
    if (suggestion) return suggestion;
    throw new UnknownReplyError(
      `There is no suggestion "${id}"`,
      'An id changes when new tickets change the wording. "firstreply replies suggest" lists the present ones.',
    );
  }

  async function replyWith(id: number): Promise<SavedReply> {
    const [reply] = await listSavedReplies(db, [id]);
    if (reply) return reply;
    throw new UnknownReplyError(`There is no saved reply ${id}`, '"firstreply replies" lists them.');
  }

  async function put(source: string, key: string, fields: ReplyFields): Promise<SavedReply> {
    if (!fields.title.trim()) throw new FirstreplyError('The saved reply has no title', 'Say what it answers.');
    await knowledge.putArticles(source, [replyArticle(key, fields)]).then(({ skipped: [refused] }) => {
      if (refused) throw new FirstreplyError(`"${fields.title}" was not saved`, refused.reason);
    });
    const stored = (await listSavedReplies(db)).find((it) => it.source === source && it.document === key);
    if (stored) return stored;
    throw new UnknownReplyError(`"${fields.title}" was removed while it was being saved`, 'Save it again.');
  }

  return {
    list: () => listSavedReplies(db),
    add: (fields) => put(WRITTEN_HERE, `reply-${randomBytes(4).toString('hex')}`, fields),
    async edit(id, fields) {
      const { source, document } = await replyWith(id);
      return put(source, document, fields);
    },
    async remove(id) {
      await knowledge.removeDocument((await replyWith(id)).id);
    },
    async suggest() {
      const { replies, suggestions } = await suggestionsNow();
      return { replies, suggestions: await stillOpen(db, suggestions) };
    },
    async approve(id, changes = {}) {
      const suggestion = await suggestionWith(id);
      const { title = suggestion.title, text = suggestion.text, useWhen = suggestion.useWhen } = changes;
      const reply = await put(WRITTEN_HERE, `reply-${id}`, { title, text, useWhen });
      await markReviewed(db, suggestion);
      return reply;
    },
    dismiss: async (id) => markReviewed(db, await suggestionWith(id)),
  };
}
