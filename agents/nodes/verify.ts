import { addresseeOf } from '../../src/drafting/letter/frame.js';
import { writeLetter } from '../../src/drafting/letter/letter.js';
import { quotesHold } from '../../src/drafting/letter/quotes.js';
import { isSaved, writeSavedLetter } from '../../src/drafting/saved/saved-letter.js';
import { unsupportedClaims } from '../../src/drafting/written/generated.js';
import { wholeText } from '../../src/retrieval/query/request.js';
import type { Node } from '../state.js';

/** Lets a reply become a draft only if it says what its sources say, and its quotes are where it says they are. */
export const verify: Node = async (state, { db, models, settings }) => {
  const { body, faults: badQuotes, request, ticket, understanding } = state;
  if (!body) return {};
  if (body.mode === 'generated') {
    const faults = [...badQuotes, ...(await unsupportedClaims(body, wholeText(request), settings.reply, models))];
    if (faults.length > 0) return { faults, body: null };
    if (body.statements.length === 0) return { withheld: 'The chat model found no answer in the nearest articles.' };
  }
  const to = addresseeOf(ticket.message, understanding.tone);
  if (body.statements.some(isSaved))
    return writeSavedLetter(db, body, { to, language: state.language, reply: settings.reply });
  const letter = writeLetter(body, to, settings.reply);
  if (await quotesHold(db, letter)) return { letter };
  return { withheld: 'A quote was not found in the stored article. Ingest that article again.' };
};
