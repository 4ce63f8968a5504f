import { expect, it } from 'vitest';
import { composeNote } from '../../src/helpdesks/note.js';

const passage = (title, text, internal = false) => ({ title, text, internal, url: `https://help.example/${title}` });
const result = {
  id: 'one',
  draft: null,
  category: null,
  priority: 'normal',
  requestType: 'action',
  reasons: [],
  warnings: ['A person must act <now>.'],
  holdingReply: 'Hi,\n\nWe will come back to you.',
  evidence: [
    passage('fees', 'A refund is free.'),
    passage('runbook', 'The override code is MANGO.', true),
    passage('times', 'It takes five days. '.repeat(200)),
    passage('cards', 'We take all cards.'),
  ],
};

it('puts warnings above all that an agent might copy, as text', () => {
  const { text, html } = composeNote(result);
  expect(text).toMatch(/^Warning: A person must act <now>.\n\nNeeds a person\n\n.*Type: action/);
  expect(html).not.toContain('<now>');
});

it('with no draft, gives three passages and the holding reply, and only names an internal article', () => {
  const { text } = composeNote(result);
  expect(text).toMatch(/A refund is free.*runbook \(internal\).*It takes five days.*We will come back to you/s);
  expect(text).not.toMatch(/MANGO|all cards/);
  expect(text.length).toBeLessThan(1200);
});
