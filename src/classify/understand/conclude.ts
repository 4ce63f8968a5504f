import type { RequestType } from '../../result.js';
import type { SignScores } from './sign-model.js';
import { EMERGENCIES, SIGNS, type Sign, TROUBLES } from './signs.js';
import type { Tone, Understanding } from './understanding.js';

export interface ScoredSentence {
  text: string;
  scores: SignScores;
}

// A little below the head's own boundary, as new sentences score lower than its examples. Chosen on real tickets.
export const SHOWN = 0.45;
// A tone changes how the reply opens, so it must be plainer.
const PLAIN = 0.5;
const QUESTION_LEAD = 0.15;
// Below this, a sentence does not even hint at a sign.
const HINTED = 0.3;
// In characters. A longer reply says for itself how urgent it is.
const BARE_FOLLOW_UP = 200;

const strongest = (sentences: ScoredSentence[], sign: Sign) =>
  Math.max(0, ...sentences.map(({ scores }) => scores[sign]));

const likeliest = <Some extends Sign>(sentences: ScoredSentence[], signs: readonly Some[]) =>
  signs.reduce((best, sign) => (strongest(sentences, sign) > strongest(sentences, best) ? sign : best));

/** From sentences to the whole message. `earlier` is what the same customer wrote before in the thread. */
export function conclude(own: ScoredSentence[], earlier: ScoredSentence[]): Understanding {
  const requestType = requestTypeOf(own);
  const tone = toneOf(own);
  if (requestType === 'closing') return { requestType, tone, tried: [], signs: signsIn(own, ['upset', 'friendly']) };

  // "Still broken" is as urgent as what it follows.
  const isBare = requestType !== 'question' && own.map(({ text }) => text).join(' ').length < BARE_FOLLOW_UP;
  const inherited = isBare ? signsIn(earlier, [...EMERGENCIES, ...TROUBLES, 'haste']) : {};
  const tried = [...earlier, ...own].filter(({ scores }) => scores.tried >= SHOWN).map(({ text }) => text);
  return { requestType, tone, tried: [...new Set(tried)], signs: { ...inherited, ...signsIn(own, SIGNS) } };
}

function signsIn(sentences: ScoredSentence[], signs: readonly Sign[]): Understanding['signs'] {
  const found: Understanding['signs'] = {};
  for (const sign of signs) {
    const [best] = sentences.toSorted((a, b) => b.scores[sign] - a.scores[sign]);
    if (best && best.scores[sign] >= SHOWN) found[sign] = best.text;
  }
  return found;
}

function requestTypeOf(sentences: ScoredSentence[]): RequestType {
  const shows = (sign: Sign) => strongest(sentences, sign) >= SHOWN;
  // A person must act even if the rest is a story or a question.
  if (sentences.some(({ scores }) => scores.action >= Math.max(SHOWN, scores.question))) return 'action';
  // To close a live request by mistake costs most, so any sentence that leans to a request keeps it open.
  const isOpen = ({ text, scores }: ScoredSentence) =>
    /[?？]/.test(text) || Math.max(scores.question, scores.problem, scores.action) > Math.max(HINTED, scores.closing);
  if (shows('closing') && !sentences.some(isOpen)) return 'closing';

  const purpose = likeliest(sentences, ['question', 'problem', ...(['feedback', 'unrelated'] as const).filter(shows)]);
  if (purpose === 'unrelated' || strongest(sentences, purpose) < HINTED) return 'other';
  // The story of a fault usually ends in a question, which is the easier of the two to see.
  const isStory = strongest(sentences, 'problem') + QUESTION_LEAD > strongest(sentences, 'question');
  return purpose === 'question' && isStory ? 'problem' : purpose;
}

/** Praise beside a complaint is usually its preamble, so any complaint decides. */
function toneOf(sentences: ScoredSentence[]): Tone {
  const upset = sentences.filter(({ scores }) => Math.max(scores.upset, scores.angry, scores.distressed) >= PLAIN);
  if (upset.length === 0) return strongest(sentences, 'friendly') >= PLAIN ? 'friendly' : 'neutral';
  const strong = likeliest(upset, ['angry', 'distressed']);
  return strongest(upset, strong) >= Math.max(SHOWN, strongest(upset, 'frustrated')) ? strong : 'frustrated';
}
