import { clausesOf, isNegated, sentencesOf } from '../verify/clauses.js';

const ADVERBS = String.raw`(?:(?:just|now|already|also|\w+ly|gone ahead and|went ahead and) )*`;
// Having received or noticed something is no deed that anyone must still do.
const PARTICIPLE = String.raw`(?!(?:receiv|notic|ne|experienc|appreciat|enjoy|want|tri|us|hop|wonder|unit)ed\b)(?:\w{2,}ed|(?:re)?(?:sent|set|made|paid|put)|given|gave|taken|took|done|undone|written|withdrawn|frozen|split)\b`;
const DEED = new RegExp(
  [
    String.raw`\b(?:I|we|our \w+)(?:['’]ve| have| has)? ${ADVERBS}${PARTICIPLE}`,
    String.raw`\b(?:ha(?:s|ve)|it['’]s|that['’]s) ${ADVERBS}been ${ADVERBS}${PARTICIPLE}`,
    String.raw`\b(?:is|are) now ${PARTICIPLE}|\byour \w+ (?:has shipped|is on its way)|\b(?:find|see) (?:\w+ ){0,3}(?:attached|enclosed)`,
    // The same tense in German and Dutch, French, and Spanish and Italian.
    String.raw`\b(?:ich habe|wir haben|habe ich|haben wir|ik heb|we hebben|wij hebben)\b.*\b(?!erhalten)(?:\p{L}*ge\p{L}{3,}(?:t|en|d)|\p{L}+iert|(?:er|ver)\p{L}+t)$`,
    String.raw`(?:\bj['’]ai|\bnous avons) (?:\p{L}+ )?\p{L}+é(?!\p{L})`,
    String.raw`\b(?:he|hemos|ho|abbiamo) (?!recibido)\p{L}+(?:ado|ido|ato|ito)\b`,
  ].join('|'),
  'iu',
);
const SUPPOSES = /^(?:once|after|when|if|until|unless|as soon as|make sure|check|wenn|sobald|falls|si)\b/i;

/** The sentences that tell the customer that something has been done, such as "I have refunded you". */
export function deedsIn(text: string): string[] {
  return sentencesOf(text).filter((sentence) =>
    clausesOf(sentence).some((clause) => DEED.test(clause) && !SUPPOSES.test(clause.trim()) && !isNegated(clause)),
  );
}
