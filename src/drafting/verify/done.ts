/** A draft can tell a policy, but nothing has been done about its ticket yet. */

const IRREGULAR =
  'did|froze|frozen|unfrozen|sent|resent|made|gave|given|took|taken|paid|done|undone|put|set|reset|shut';
const ADVERBS = String.raw`(?: (?:just|now|already|also|\w+ly|(?:gone|went) ahead and))*`;
const WE_DID = new RegExp(
  String.raw`\b(?<who>I|we|support|our (?:\w+ )?team|a colleague)(?<perfect>'ve| ha(?:ve|s))?${ADVERBS} ` +
    String.raw`(?<verb>\w+[^e\s]ed|freed|${IRREGULAR}|(?:was|were|been) able)\b`,
  'gi',
);
// "The link we sent you" tells of something else than this ticket, so the simple past counts only at a clause's start.
const CLAUSE_START = /(?:^|[,;:–—-] |\b(?:and|but|so|news|requested|confirm(?: that)?) )$/i;
const ONLY_WORDS =
  /^(?:received|noticed|noted|mentioned|described|suggested|explained|asked|wanted|hoped|linked|included|listed|outlined|limited|detailed|dedicated|advanced)$/i;
/** Handing a ticket on is true of every draft, since a person reads it. */
const HANDED_ON =
  /^(?:passed|forwarded|escalated|flagged|shared|raised|sent|handed|referred|alerted|notified)\b[^,.]{0,50}\b(?:team|colleagues?|specialists?|engineers?)\b/i;

const GRANTED = 'refunded|reimbursed|credited|issued|approved|processed|applied|waived|reversed|arranged|granted';
const CHANGED =
  'removed|deleted|cancell?ed|closed|frozen|restored|reset|unlocked|unblocked|revoked|updated|changed|upgraded|downgraded|extended|fixed|resolved|reactivated|resent|dispatched|shipped';
const WAS_DONE = new RegExp(
  String.raw`\b(?:ha(?:s|ve)${ADVERBS} been|(?:is|are) (?:now|already)|(?:is|are|was|were)(?= \w+ (?:just )?now))` +
    String.raw`${ADVERBS} (?<verb>${GRANTED}|${CHANGED})\b`,
  'gi',
);
const SUPPOSES =
  /\b(?:once|after|when|if|unless|until|whether|before|as soon as|means|sure|check|may|might|could|should|nothing|no)\b(?:(?! (?:but|so) )[^,;:–—])*$/i;

// The first person of the perfect tense. The chat model's check covers the languages that are not here.
const WE_DID_ELSEWHERE = [
  /\b(?:ich habe|wir haben|habe ich|haben wir)\b(?:(?!nicht|kein)[^,.?])*?\s(?<verb>\p{Ll}*ge\p{Ll}{3,}(?:t|en)|\p{Ll}+iert|erstattet|entfernt|entsperrt|veranlasst)(?=[,.!]| und|$)/iu,
  /(?:^|[,;] |\b(?:ya|le|les|te|y) )(?:he|hemos) (?<verb>\p{Ll}+(?:ado|ido)|devuelto|hecho)\b/iu,
  /\b(?:j'ai|nous(?: vous)? avons|je vous ai)(?: déjà| bien)? (?<verb>\p{Ll}+é)(?!\p{L})/iu,
  /\b(?:ho|abbiamo)(?: già| appena)? (?<verb>\p{Ll}+(?:ato|ito)|rimosso|emesso)\b/iu,
  /\b(?:ik heb|wij? hebben|we hebben)\b(?:(?!niet|geen)[^,.?])*?\s(?<verb>\p{Ll}*ge\p{Ll}{3,}[dt]|verwijderd|terugbetaald)(?=[,.!]| en|$)/iu,
];
const ONLY_WORDS_ELSEWHERE =
  /^(?:weitergeleitet|weitergegeben|gelesen|gefragt|recibido|entendido|leído|pasado|trasladado|noté|demandé|inoltrato|capito|doorgestuurd|gevraagd)$/i;

const straight = (text: string) => text.replaceAll('’', "'");

/** Whether the text tells of this as a fact, and not as a condition such as "once it has been approved". */
function states(text: string, wording: string): boolean {
  return [...text.matchAll(new RegExp(String.raw`\b${wording}\b`, 'gi'))].some(
    ({ index }) =>
      !SUPPOSES.test(
        text
          .slice(Math.max(0, index - 80), index)
          .split(/[.\n]/)
          .at(-1) ?? '',
      ),
  );
}

/** The words by which a sentence says that something was done, unless the sources or the customer say so themselves. */
export function claimOfDone(written: string, sources: string, ticket: string): string | undefined {
  const sentence = straight(written);
  const isSupposed = ({ index }: RegExpExecArray) => SUPPOSES.test(sentence.slice(0, index));

  const byUs = [...sentence.matchAll(WE_DID)].find((match) => {
    const { who = '', perfect, verb = '' } = match.groups ?? {};
    const isPresent = !perfect && who !== 'I' && /^(?:put|set|reset|shut)$/i.test(verb);
    const fromVerb = sentence.slice(match.index + match[0].length - verb.length);
    if (isPresent || ONLY_WORDS.test(verb) || HANDED_ON.test(fromVerb)) return false;
    if (isSupposed(match) || !(perfect || CLAUSE_START.test(sentence.slice(0, match.index)))) return false;
    return who === 'I' || !states(straight(sources), `we(?:'ve| have)?${ADVERBS} ${verb}`);
  });
  const byAnyone = [...sentence.matchAll(WAS_DONE)].find((match) => {
    const verb = match.groups?.verb ?? '';
    const isTheirOwnNews = !new RegExp(GRANTED, 'i').test(verb) && states(ticket, verb);
    return !isSupposed(match) && !isTheirOwnNews && !states(sources, `(?:been|was|were|now) ${verb}`);
  });
  const elsewhere = WE_DID_ELSEWHERE.map((wording) => wording.exec(sentence)).find(
    (match) => match && !ONLY_WORDS_ELSEWHERE.test(match.groups?.verb ?? '') && !sources.includes(match[0]),
  );
  return (byUs ?? byAnyone ?? elsewhere)?.[0].replace(/^[,; ]+/, '');
}
