import type { Command } from 'commander';
import { describeError, UsageError } from '../errors.js';
import type { SavedReply } from '../knowledge/replies/stored.js';
import { excerptOf } from '../messages/request-text.js';
import { withApp } from './context.js';
import { showError } from './ingest/summary.js';
import { indent, paint, print, printable, printJson } from './terminal.js';

interface Flags {
  json?: boolean;
}

const MARGIN = '    ';

export async function list(command: Command, { json }: Flags): Promise<void> {
  const replies = await withApp(command, (app) => app.replies.list());
  if (json) return printJson({ replies });
  if (replies.length === 0)
    print('There are no saved replies yet. Add some with "ingest --replies", or find some with "replies suggest".');
  for (const { title, document, text } of replies) {
    print(`${paint('bold', printable(title))}  ${paint('dim', printable(document))}`);
    print(indent(excerptOf(text, 180), MARGIN));
  }
}

export async function suggest(command: Command, { json, limit }: Flags & { limit: number }): Promise<void> {
  const found = await withApp(command, (app) => app.replies.suggest());
  const suggestions = found.suggestions.slice(0, limit);
  if (json) return printJson({ replies: found.replies, total: found.suggestions.length, suggestions });
  if (found.replies === 0) return print('There are no past replies to read. Give some to "firstreply learn" first.');
  const read = `past replies read: ${found.replies.toLocaleString('en')}`;
  if (suggestions.length === 0) return print(`No new answer was given to three customers or more (${read}).`);

  for (const { id, title, text, useWhen, tickets } of suggestions) {
    print(`${paint('yellow', id)}  ${paint('bold', printable(title))}  (would have served ${tickets} tickets)`);
    if (useWhen) print(paint('dim', indent(useWhen.replace(/^/gm, 'Also asked: '), MARGIN)));
    print(`\n${indent(text, MARGIN)}\n`);
  }
  print(`Showing ${suggestions.length} of ${found.suggestions.length} (${read}).`);
  print(
    `Other customers will get these words, so read one first. Then: firstreply replies approve ${suggestions[0]?.id}`,
  );
}

export async function approve(command: Command, ids: string[], { json, title }: Flags & { title?: string }) {
  if (title !== undefined && ids.length > 1) throw new UsageError('--title names one reply', 'Give one id with it.');
  const { done, errors } = await withApp(command, (app) => forEach(ids, (id) => app.replies.approve(id, { title })));
  if (json) printJson({ replies: done, errors });
  else for (const reply of done) print(approved(reply));
}

export async function dismiss(command: Command, ids: string[], { json }: Flags): Promise<void> {
  const { done, errors } = await withApp(command, (app) =>
    forEach(ids, (id) => app.replies.dismiss(id).then(() => id)),
  );
  if (json) printJson({ dismissed: done, errors });
  else for (const id of done) print(`Dismissed ${id}`);
}

const approved = ({ title }: SavedReply) => `Saved "${printable(title)}". Drafts use it from now on.`;

/** One wrong id does not stop the others. */
async function forEach<Value>(ids: string[], work: (id: string) => Promise<Value>) {
  const outcome = { done: [] as Value[], errors: [] as string[] };
  for (const id of ids) {
    try {
      outcome.done.push(await work(id));
    } catch (error) {
      showError(error);
      outcome.errors.push(describeError(error));
      process.exitCode = 1;
    }
  }
  return outcome;
}
