import { readFileSync } from 'node:fs';
import { packagePath } from '../../package.js';

const PURPOSES = ['question', 'problem', 'action', 'feedback', 'closing', 'unrelated'] as const;
export const UPSET_TONES = ['frustrated', 'angry', 'distressed'] as const;
export const EMERGENCIES = ['outage', 'fraud', 'danger'] as const;
export const TROUBLES = ['lockout', 'charge', 'loss', 'blocked', 'legal', 'chasing'] as const;

/** What one sentence can show. It may show several, and most show none. */
export const SIGNS = [
  ...PURPOSES,
  ...UPSET_TONES,
  ...EMERGENCIES,
  ...TROUBLES,
  ...(['tried', 'friendly', 'upset', 'haste', 'patience'] as const),
];
export type Sign = (typeof SIGNS)[number];

export interface Example {
  text: string;
  signs: Sign[];
}

const FILES = ['requests', 'tones', 'urgency', 'other-languages'];

/** The model-written sentences that ship with the product. A heading names the signs of the lines below it. */
export function readExamples(): Example[] {
  const text = FILES.map((name) => readFileSync(packagePath('examples', 'sentences', `${name}.txt`), 'utf8')).join(
    '\n',
  );
  return text.split(/^# /m).flatMap((group) => {
    const [heading = '', ...lines] = group.split(/\r?\n/).filter(Boolean);
    const names = heading.split(' ');
    // The three upset tones shade into each other, so they are first told from calm together.
    if (UPSET_TONES.some((tone) => names.includes(tone))) names.push('upset');
    return lines.map((line) => ({ text: line, signs: SIGNS.filter((sign) => names.includes(sign)) }));
  });
}
