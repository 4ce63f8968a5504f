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

const COMMITS =
  /\b(?:(?:I|we)(?:['’]ll| will| can| shall|['’]m| am|['’]re| are)(?! (?:\w+ )?(?:sorry|not|unable|check|look|ask|pass|review|come|get back|follow|let|see|understand))|you(?:['’]ll| will) (?:\w+ )?(?:get|receive|be)|will be|on its way)\b/i;

const offers = (text: string, concession: RegExp) =>
  clausesOf(text).some((clause) => concession.test(clause) && !isNegated(clause.replace(concession, '')));

/**
 * What the sentence offers that the sources do not. "We give no refunds" names a refund, but offers none. What the
 * customer asked for may be named, as in "a colleague will look at your refund", so long as it is not promised.
 */
export function inventedPromise(sentence: string, sources: string, ticket: string): string | undefined {
  const onlyNames = (concession: RegExp) =>
    concession.test(ticket) && !clausesOf(sentence).some((it) => concession.test(it) && COMMITS.test(it));
  return Object.entries(CONCESSIONS).find(
    ([, concession]) => offers(sentence, concession) && !offers(sources, concession) && !onlyNames(concession),
  )?.[0];
}

export const namesConcession = (sentence: string): boolean =>
  Object.values(CONCESSIONS).some((concession) => offers(sentence, concession));
