import type { RequestType } from '../../result.js';
import type { SignScores } from './sign-model.js';
import { EMERGENCIES, PURPOSES, SIGNS, type Sign, TROUBLES, UPSET_TONES } from './signs.js';
import type { Tone, Understanding } from './understanding.js';

export interface ScoredSentence {
  text: string;
  scores: SignScores;
}

// The head's own boundary, and the score below which a sentence does not even hint at a sign.
const SHOWN = 0.5;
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
  if (shows('action')) return 'action';
  // To close a live request by mistake costs most, so any sentence that leans to a request keeps it open.
  const isOpen = ({ text, scores }: ScoredSentence) =>
    /[?？]/.test(text) || Math.max(scores.question, scores.problem, scores.action) > Math.max(HINTED, scores.closing);
  if (shows('closing') && !sentences.some(isOpen)) return 'closing';

  const purpose = likeliest(
    sentences,
    PURPOSES.filter((it) => it === 'question' || it === 'problem' || (it !== 'closing' && shows(it))),
  );
  if (purpose === 'unrelated' || strongest(sentences, purpose) < HINTED) return 'other';
  // The story of a fault usually ends in a question.
  return purpose === 'question' && strongest(sentences, 'problem') >= SHOWN ? 'problem' : purpose;
}

/** Praise beside a complaint is usually its preamble, so any complaint decides. */
function toneOf(sentences: ScoredSentence[]): Tone {
  const upset = sentences.filter(({ scores }) => scores.upset >= SHOWN);
  if (upset.length > 0) return likeliest(upset, UPSET_TONES);
  return strongest(sentences, 'friendly') >= SHOWN ? 'friendly' : 'neutral';
}
