import { addresseeOf } from '../../src/drafting/letter/frame.js';
import { writeLetter } from '../../src/drafting/letter/letter.js';
import { quotesHold } from '../../src/drafting/letter/quotes.js';
import { isSaved, writeSavedLetter } from '../../src/drafting/saved/saved-letter.js';
import type { Node } from '../state.js';

/** Lets a reply become a draft only if its quotes are where it says they are. */
export const verify: Node = async (state, { db, settings }) => {
  const { body, ticket, understanding } = state;
  if (!body) return {};
  const to = addresseeOf(ticket.message, understanding.tone);
  if (body.statements.some(isSaved))
    return writeSavedLetter(db, body, { to, language: state.language, reply: settings.reply });
  const letter = writeLetter(body, to, settings.reply);
  if (await quotesHold(db, letter)) return { letter };
  return { withheld: 'A quote was not found in the stored article. Ingest that article again.' };
};
