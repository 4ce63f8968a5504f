import type { ReplySettings } from '../../config/reply.js';
import type { Queryable } from '../../db/database.js';
import { listSavedReplies, type SavedReply } from '../../knowledge/replies/stored.js';
import { excerptOf } from '../../messages/request-text.js';
import type { Citation } from '../../result.js';
import type { Addressee } from '../letter/frame.js';
import { type Body, contentOf, type Letter, type Statement } from '../letter/letter.js';
import { phrasesFor } from '../letter/phrases.js';
import { sentencesOf } from '../verify/clauses.js';
import { claimOfDone } from '../verify/done.js';
import { fillReply } from './fill.js';

// A macro's attachments are not kept.
const ATTACHES = /\b(?:find|see|is|are) (?:\w+ ){0,3}(?:attached|enclosed)\b(?! to)|^attached\b/i;

export const isSaved = ({ segment }: Statement) => segment.best.chunk.saved;

/** What the customer wrote in, and how the team writes. */
interface Occasion {
  to: Addressee;
  language: string | null;
  reply: ReplySettings;
}

/**
 * The letter for a body that draws on saved replies. Each goes whole and word for word, whichever part of it was chosen
 * and whatever a chat model made of that part. What the articles say to other questions follows.
 */
export async function writeSavedLetter(
  db: Queryable,
  body: Body,
  { to, language, reply }: Occasion,
): Promise<{ letter: Letter; warnings: string[] } | { withheld: string }> {
  const versions = new Map(
    body.statements.filter(isSaved).map(({ segment: { best } }) => [best.chunk.documentId, best.chunk.version]),
  );
  const stored = await listSavedReplies(db, [...versions.keys()]);
  const replies = [...versions].flatMap(([id, version]) =>
    stored.filter((it) => it.id === id && it.version === version),
  );
  const phrases = phrasesFor(replies[0]?.language ?? body.language);
  const filled = replies.map(({ text }) => fillReply(text, { to, phrases, reply }));
  const [first] = filled;
  if (!first || replies.length < versions.size)
    return { withheld: 'The saved reply that answers it was changed just now. Draft it again.' };

  const rest = contentOf(
    { ...body, statements: body.statements.filter((it) => !isSaved(it)) },
    reply,
    replies.length + 1,
  );
  const paragraphs = [...filled.map((it) => it.body), ...rest.paragraphs, first.signOff];
  const text = (first.greeting + paragraphs.filter(Boolean).join('\n\n')).trim();
  const citations = [...replies.map(citationOf), ...rest.citations];
  const unfilled = [...first.unfilled.greeting, ...filled.flatMap((it) => it.unfilled.body), ...first.unfilled.signOff];
  return {
    letter: { draft: { mode: 'saved', text, citations }, citedDocuments: [...versions.keys(), ...rest.citedDocuments] },
    warnings: [
      ...(unfilled.length > 0 ? [`Fill in before sending: ${[...new Set(unfilled)].join(', ')}.`] : []),
      ...filled.flatMap(({ body }) => whatToDoFirst(body)),
      ...(language && replies.some((it) => it.language && it.language !== language)
        ? ['The saved reply is in another language than the message.']
        : []),
    ],
  };
}

/** A macro is written for the moment after its agent has acted, and nobody has yet. */
export function whatToDoFirst(text: string): string[] {
  return sentencesOf(text)
    .filter((sentence) => claimOfDone(sentence, '', '') || ATTACHES.test(sentence))
    .map(
      (sentence) => `The saved reply says “${excerptOf(sentence)}” Nothing has been done yet: do it before sending.`,
    );
}

function citationOf({ document, version, title, text }: SavedReply, at: number): Citation {
  return { n: at + 1, document, version, title, url: null, page: null, quote: text, start: 0, end: text.length };
}
