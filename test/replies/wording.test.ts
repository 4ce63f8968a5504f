import { expect, test } from 'vitest';
import { replySchema } from '../../src/config/reply.js';
import { addresseeOf } from '../../src/drafting/letter/frame.js';
import { phrasesFor } from '../../src/drafting/letter/phrases.js';
import { fillReply } from '../../src/drafting/saved/fill.js';
import { whatToDoFirst } from '../../src/drafting/saved/saved-letter.js';

const USUAL = 'Best regards,\nThe support team';

function fill(text, { name = 'Ada Lovelace', ...settings } = {}) {
  const to = addresseeOf({ from: { name, address: 'ada@example.com' }, replyTo: null }, 'neutral');
  const { greeting, body, signOff, unfilled } = fillReply(text, {
    to,
    phrases: phrasesFor('en'),
    reply: replySchema.parse(settings),
  });
  return { text: `${greeting}${body}\n\n${signOff}`, unfilled: Object.values(unfilled).flat() };
}

test.each([
  ['{{ticket.requester.first_name}}', 'Ada'],
  ['{{ ticket.requester.firstname | capitalize }}', 'Ada'],
  ['{{ticket.requester.name}}', 'Ada Lovelace'],
  ['{%customer.firstName,fallback=there%}', 'Ada'],
  ['{{first_name | fallback:"there"}}', 'Ada'],
  ["{{contact.first_name || 'there'}}", 'Ada'],
  ['#{ticket.customer.firstname} #{ticket.customer.lastname}', 'Ada Lovelace'],
  ['{!Contact.FirstName}', 'Ada'],
  ['{{{Recipient.FirstName}}}', 'Ada'],
  ['%{ticket.name.first}', 'Ada'],
  [`$\{Contacts.First Name}`, 'Ada'],
  ['*|FNAME|*', 'Ada'],
  ['%first_name%', 'Ada'],
  ['{name}', 'Ada'],
  ["[Customer's Name]", 'Ada'],
  ['<name>', 'Ada'],
])('fills %s', (placeholder, name) => {
  expect(fill(`Hello ${placeholder},\n\nIt is free.`)).toEqual({
    text: `Hello ${name},\n\nIt is free.\n\n${USUAL}`,
    unfilled: [],
  });
});

test.each([
  ['Hello {{name}},\n\nIt is free.', 'Hello,\n\nIt is free.'],
  ['Hi {%customer.firstName,fallback=there%}! It is free.', 'Hi there! It is free.'],
  ['Dear {{name}},\n\nIt is free.', 'Hi,\n\nIt is free.'],
  ['Sorry, {{first_name}}. It is gone. {{first_name}}, do ask again.', 'Hi,\n\nSorry. It is gone. Do ask again.'],
])('with no name known, %j still reads well', (saved, sent) => {
  expect(fill(saved, { name: 'Accounts Dept' })).toEqual({ text: `${sent}\n\n${USUAL}`, unfilled: [] });
});

test.each([
  ['Order {{order.number}} left on [date].', ['{{order.number}}', '[date]']],
  ['My name is [name], from {{ticket.organization.name}}.', ['[name]', '{{ticket.organization.name}}']],
  ['{% if vip %}Call us.{% endif %} It costs XXX.', ['{% if vip %}', '{% endif %}', 'XXX']],
  ['It is free.\n\nCheers,\n{{current_user.first_name}}', ['{{current_user.first_name}}']],
  ['It is free.\n\nBest,\n[Name]', ['[Name]']],
  ['Click [Save], open [Gmail]/Sent, and read https://x.example/a%20b%20c or <https://x.example> [1].', []],
])('leaves in %j what it cannot fill, and names it', (saved, unfilled) => {
  expect(fill(saved)).toEqual({ text: expect.stringContaining(saved), unfilled });
});

test.each([
  ['It is free.', `Hi Ada,\n\nIt is free.\n\n${USUAL}`],
  ['Hey there!\nIt is free.\n\nHappy baking,\nThe Crumb team', null],
  ['It is free.\n\nThanks, {{name}}!', `Hi Ada,\n\nIt is free.\n\nThanks, Ada!\n\n${USUAL}`],
  ['Hi, it is free.\n\nThanks, Sam', null],
  ['Guten Tag,\n\nes ist kostenlos.\n\nMit freundlichen Grüßen\nIhr Team\n+49 30 123456', null],
  ['Good morning,\n\nIt is free.\n\n— Sam', null],
  ['Hello,\n\nIt is free.\n\nWarm regards,', 'Hello,\n\nIt is free.\n\nWarm regards,\nThe support team'],
  [
    'Hidden fees do not exist.\nTo check,\n1. Open Billing',
    `Hi Ada,\n\nHidden fees do not exist.\nTo check,\n1. Open Billing\n\n${USUAL}`,
  ],
])('%j gets one greeting and one sign-off', (saved, sent) => {
  expect(fill(saved).text).toBe(sent ?? saved);
});

test("a sign-off that names the agent gives way to the team's own", () => {
  expect(
    fill('It is free.\n\nCheers,\n{{agent.name}}\n\nP.S. We are shut on Monday.', { signOff: 'Yours,\nCrumb' }),
  ).toEqual({
    text: 'Hi Ada,\n\nIt is free.\n\nYours,\nCrumb\n\nP.S. We are shut on Monday.',
    unfilled: [],
  });
});

test.each([
  ['I have refunded you.', true],
  ["Good news: we've gone ahead and reset your password.", true],
  ['Your order has now been cancelled.', true],
  ['I just sent a new link.', true],
  ['Please find the invoice attached.', true],
  ['Wir haben den Betrag erstattet.', true],
  ["J'ai annulé votre commande.", true],
  ['Once we have refunded it, it takes five days.', false],
  ['If your order has been shipped, it cannot be changed.', false],
  ['We have received your message, and we need your order number.', false],
  ['Your card has not been charged.', false],
  ['Refunds are issued within five days.', false],
])('whether %j says that something was done', (sentence, says) => {
  expect(whatToDoFirst(sentence)).toEqual(says ? [expect.stringContaining(sentence)] : []);
});
