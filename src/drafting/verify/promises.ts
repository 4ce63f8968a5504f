import { clausesOf, isNegated } from './clauses.js';

/** What costs a company money to promise, in the languages that drafts are most often written in. */
const CONCESSIONS: Record<string, RegExp> = {
  'a refund':
    /refund|reimburs|money back|(?:pay|paid) you back|revers\w+ (?:\w+ ){0,2}(?:charge|payment)|erstatt|geld zurück|rembours|reembols|rimbors|terugbeta|återbetal|zwrot|возврат|返金|退款|환불/i,
  'a credit': /(?:store|account|service) credit|credit(?:ed)? (?:to )?your?\b|gutschrift|guthaben/i,
  'a discount':
    /discount|coupon|voucher|promo(?:tional)? code|% off|rabatt|gutschein|descuento|desconto|sconto|réduction|korting|скидк|割引|折扣/i,
  compensation: /compensat|entschädig|dédommag|indemni[sz]|risarci/i,
  'a replacement': /\ba (?:\w+ )?replacement|ersatz(?:gerät|lieferung)/i,
  'something free':
    /(?<!feel |-)\bfree\b(?! up| to)|\bwaiv|complimentary|at no (?:\w+ )?(?:cost|charge)|kostenlos|gr[aá]tis|gratuit|бесплатн|無料|免费/i,
};

const GRANTED = 'refunded|reimbursed|credited|issued|approved|processed|applied|waived|reversed|sent|arranged|granted';
// A draft can tell a policy, but nothing has been done about this ticket yet.
const ALREADY_DONE = new RegExp(
  String.raw`(?<!\b(?:once|after|when|if|until)\b.{0,60})\b(?:(?:I|we)(?:['’]ve| have)?|ha(?:s|ve) (?:\w+ )?been) (?:\w+ )?(?:${GRANTED})\b`,
  'i',
);

const offers = (text: string, concession: RegExp) =>
  clausesOf(text).some((clause) => concession.test(clause) && !isNegated(clause.replace(concession, '')));

/** What the sentence offers that the sources do not. "We give no refunds" names a refund, but offers none. */
export function inventedPromise(sentence: string, sources: string): string | undefined {
  const claimsDone = ALREADY_DONE.test(sentence) && !sources.includes(sentence.replace(/\W+$/, '').trim());
  return Object.entries(CONCESSIONS).find(
    ([, concession]) => offers(sentence, concession) && (claimsDone || !offers(sources, concession)),
  )?.[0];
}

export const namesConcession = (sentence: string): boolean =>
  Object.values(CONCESSIONS).some((concession) => offers(sentence, concession));
