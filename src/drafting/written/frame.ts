import type { ReplySettings } from '../../config/reply.js';
import { searchConfigFor } from '../../db/terms.js';
import { phrasesFor } from '../letter/phrases.js';
import { inventionIn } from '../verify/inventions.js';
import type { Answer } from './answer.js';

/** A letter's first and last lines. */
export interface Frame {
  greeting: string;
  signOff: string;
}

/** The team's frame, if it is not in the customer's language. What a team sets is taken to be in that of its articles. */
export function frameToTranslate(reply: ReplySettings, language: string | null, articles: string): Frame | undefined {
  if (!language) return undefined;
  const phrases = phrasesFor(language);
  const isSet = reply.greeting !== undefined || reply.signOff !== undefined;
  const hasPhrases = language === 'en' || phrases !== phrasesFor('en');
  const fits = isSet ? searchConfigFor(language) === articles && (hasPhrases || isWhole(reply)) : hasPhrases;
  return fits ? undefined : { greeting: reply.greeting ?? phrases.greeting, signOff: reply.signOff ?? phrases.signOff };
}

const isWhole = ({ greeting, signOff }: ReplySettings) => greeting !== undefined && signOff !== undefined;

/** The model's translation where it adds nothing. Otherwise the stock words of that language, over the team's name. */
export function translatedFrame(frame: Frame, answer: Answer, language: string | null): Frame {
  const phrases = phrasesFor(language);
  const checked = (line: keyof Frame) => {
    const [original, text] = [frame[line], answer[line]];
    const isSound =
      text && text.length <= 2 * original.length + 20 && !inventionIn(text, { sources: original, ticket: '' });
    return original === '' ? original : isSound ? text : undefined;
  };
  const [closing = ''] = phrases.signOff.split('\n');
  return {
    greeting: checked('greeting') ?? phrases.greeting,
    signOff: checked('signOff') ?? frame.signOff.replace(/^[^\n]{1,30},(?=\n)/, closing),
  };
}
