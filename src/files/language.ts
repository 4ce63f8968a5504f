import { pathToFileURL } from 'node:url';
import type * as Eld from 'eld/small';
import { packagePath } from '../package.js';

const SAMPLE_CHARACTERS = 4000;
const UNSPACED_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;
const PLAIN_WORD = /^[¿¡("'“„«]?\p{L}[\p{Ll}\p{Lo}\p{M}'’-]*[)"'”“»]?[.,;:!?؟،।]{0,3}$/u;
// Frequent in English and not words of its neighbours, which rules out "is", "in", "to", "was" and "my".
const ENGLISH_WORD =
  /^(?:the|and|with|this|that|you|your|have|what|how|when|why|where|not|does|from|please|thanks|can't|cannot|it's)\b/i;

/** The ISO 639-1 code of the text's language, or null when it is too short or too mixed to tell. */
export async function detectLanguage(text: string): Promise<string | null> {
  // Paths, identifiers and stack traces look like any language but English, so only plain words count.
  const words = text
    .slice(0, SAMPLE_CHARACTERS)
    .split(/\s+/)
    .filter((word) => PLAIN_WORD.test(word) || UNSPACED_SCRIPT.test(word));
  if (words.length === 0) return null;
  const prose = words.join(' ');

  const { eld }: typeof Eld = await import(pathToFileURL(packagePath('dist/bundled/eld.mjs')).href);
  const result = eld.detect(prose);
  const { language } = result;
  if (!language) return null;
  if (!/\p{sc=Latin}/u.test(prose) || UNSPACED_SCRIPT.test(prose)) return language;

  const scores: Record<string, number> = result.getScores();
  const leadOverEnglish = 1 - (scores.en ?? 0) / (scores[language] ?? 1);
  const englishWords = words.filter((word) => ENGLISH_WORD.test(word)).length;
  if (language === 'en') return result.isReliable() || englishWords > 0 ? language : null;
  if (englishWords >= words.length / 12 && leadOverEnglish < 0.25) return 'en';

  const distinct = new Set(words).size;
  const hasAccents = /[^\0-\x7f’“”]/.test(prose);
  const neededLead = hasAccents ? 0.05 : distinct < 8 ? 0.3 : 0.15;
  return result.isReliable() && distinct >= (hasAccents ? 2 : 4) && leadOverEnglish > neededLead ? language : null;
}
