// biome-ignore format: a table
const NUMBER_WORDS: Record<string, number> = {
  one: 1, two: 2, three: 3, four: 4, five: 5, six: 6, seven: 7, eight: 8, nine: 9, ten: 10, eleven: 11, twelve: 12,
  fourteen: 14, fifteen: 15, twenty: 20, thirty: 30, forty: 40, fifty: 50, sixty: 60, ninety: 90, hundred: 100,
};

const NUMBER = new RegExp(
  String.raw`(?<currency>[$€£¥] ?)?(?<value>\d+(?:[.,]\d+)*|\b(?:${Object.keys(NUMBER_WORDS).join('|')})\b)` +
    String.raw`(?:[ -]?(?:business |working |calendar )?(?<period>minute|hour|day|week|month|year)s?\b` +
    String.raw`| ?(?<unit>[%$€£]|(?:percent|dollars?|euros?|usd|eur|gbp)\b))?`,
  'gi',
);

interface Quantity {
  written: string;
  value: string;
  period: string | undefined;
  spelled: boolean;
  /** Money, time or a percentage, as opposed to a code, a version or an order number. */
  measured: boolean;
}

/** 1,000.50 and 1.000,5 are the same number. */
function canonical(digits: string): string {
  return digits
    .replace(/[.,](?=\d{3}(?!\d))/g, '')
    .replace(',', '.')
    .replace(/^(\d+)\.00?$|^(\d+\.\d)0$/, '$1$2')
    .replace(/^0+(?=\d)/, '');
}

function quantitiesIn(text: string): Quantity[] {
  return [...text.matchAll(NUMBER)].map(({ 0: written, groups: { currency, value = '', period, unit } = {} }) => {
    const spelled = NUMBER_WORDS[value.toLowerCase()];
    return {
      written,
      value: spelled ? String(spelled) : canonical(value),
      period: period?.toLowerCase(),
      spelled: Boolean(spelled),
      measured: Boolean(currency ?? period ?? unit),
    };
  });
}

/**
 * The first number in the sentence that the sources lack. It may repeat a code or an order number from the request,
 * but no sum or period: those would let the sender set the terms.
 */
export function inventedNumber(sentence: string, sources: string, request: string): string | undefined {
  const stated = quantitiesIn(sources);
  const asked = quantitiesIn(request).filter(({ measured }) => !measured);
  return quantitiesIn(sentence).find(({ value, period, spelled, measured }) => {
    // "One of these two ways" counts what follows, and states nothing.
    if (spelled && !measured) return false;
    const same = (other: Quantity) => other.value === value && (!period || !other.period || other.period === period);
    return !stated.some(same) && (measured || !asked.some(same));
  })?.written;
}

/**
 * The first sum or period in the sentence that can have come from nowhere. When the customer gives a number, others
 * may follow from it, and whether they do is for the chat model to check.
 */
export function baselessQuantity(sentence: string, sources: string, ticket: string): string | undefined {
  const isComputable = quantitiesIn(ticket).some(({ spelled, measured }) => measured || !spelled);
  if (isComputable) return undefined;
  const measures = quantitiesIn(sentence).filter(({ measured }) => measured);
  return measures.find(({ written }) => inventedNumber(written, sources, ''))?.written;
}
