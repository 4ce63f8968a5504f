import { type Fault, type Paragraph, sentencesIn } from './fact-check.js';

const STEP_OR_LEAD_IN = /^\s*(?:\d+[.)]|[-*•])\s|[:：]\s*$/;
const MOST_REMOVED = 1 / 3;

/**
 * The reply without its faulty sentences. Null if what is left could mislead: when it would lose the direct answer,
 * a part of a list of steps, or much of itself.
 */
export function withoutFaults(paragraphs: readonly Paragraph[], faults: readonly Fault[]): Paragraph[] | null {
  const sentences = sentencesIn(paragraphs);
  const answer = paragraphs.findIndex(({ source }) => source !== null);
  const isNeeded = ({ paragraph, start }: Fault) => {
    const text = paragraphs[paragraph]?.text ?? '';
    const [line = ''] = text.slice(text.lastIndexOf('\n', start) + 1).split('\n');
    return (paragraph === answer && start === 0) || STEP_OR_LEAD_IN.test(line);
  };
  if (faults.some(isNeeded) || faults.length > sentences.length * MOST_REMOVED) return null;

  return paragraphs.flatMap(({ text, source }, at) => {
    const own = faults.filter(({ paragraph }) => paragraph === at).sort((a, b) => b.start - a.start);
    const left = own.reduce((rest, { start, end }) => rest.slice(0, start) + rest.slice(end).trimStart(), text).trim();
    return left ? [{ text: left, source }] : [];
  });
}
