import { expect, it } from 'vitest';
import { priorityFromCues, sentimentFromCues } from '../../src/classify/predict/cues.js';

it.each([
  ['Our production site is down', 'urgent'],
  ['I was charged twice, please fix this ASAP', 'urgent'],
  ['I am locked out', 'high'],
  ['Ich kann mich nicht mehr anmelden', 'high'],
  ['How do I add a logo?', 'normal'],
  ['What happens if my account is hacked?', 'normal'],
  ['This is not urgent: how do I add a logo?', 'low'],
])('gives "%s" the priority %s', (text, priority) => {
  expect(priorityFromCues({ subject: '', text }).value).toBe(priority);
});

it.each([
  ['This is unacceptable', 'negative'],
  ['I love the app, but I am not happy with the update', 'negative'],
  ['The export fails with an error. Thanks', 'neutral'],
  ['It would be great to have dark mode', 'neutral'],
  ['The new editor is fantastic', 'positive'],
])('finds "%s" %s', (text, sentiment) => {
  expect(sentimentFromCues({ subject: '', text }).value).toBe(sentiment);
});

it('quotes the words behind a judgement', () => {
  const { reason } = priorityFromCues({ subject: 'Charged twice', text: '' });
  expect(reason).toBe('Priority is high: the sender reports a wrong charge ("charged twice")');
});
