import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { anyLocation, scratchFolder } from '../support/database.js';
import { NO_MODELS, openLibrary } from '../support/library.js';
import { folderWith } from '../support/service.js';
import { historyFile } from './history.js';

// The tests follow one team, from its history to its export.
let firstreply;
let location;
let suggestion;
const cli = (args, at = location) => runCli(args, { location: at, cwd: folderWith() });
const ask = () =>
  firstreply.triage({
    from: 'Ada Lovelace <ada@example.com>',
    subject: 'Parcel never arrived',
    text: 'My parcel never arrived.',
  });

beforeAll(async () => {
  location = await anyLocation();
  firstreply = await openLibrary({ location, models: NO_MODELS });
  await firstreply.learn(historyFile());
});
afterAll(() => firstreply.close());

test("an answer that several customers got is suggested, without anyone's details", async () => {
  const { replies, suggestions } = JSON.parse((await cli(['replies', 'suggest', '--json'])).stdout);
  expect([replies, suggestions.length]).toEqual([9, 1]);
  [suggestion] = suggestions;
  expect(suggestion).toMatchObject({ title: 'Parcel never arrived', tickets: 4 });
  expect(suggestion.examples.sort()).toEqual(['lost-0', 'lost-1', 'lost-2', 'lost-3']);
  expect(suggestion.text).toBe(
    'Sorry about that, {{customer.first_name}}. The courier lost order [number], so a replacement worth [number] goes to [address] within 3 working days.\n\n' +
      'The driver rings [number] on the day, and writes to [email address] too. Sign in as [detail] at https://shop.example/orders to follow the replacement.',
  );
});

test('nothing is used before it is approved', async () => {
  expect((await ask()).draft).toBeNull();
});

test('a forgotten customer no longer counts', async () => {
  await cli(['forget', 'jun.takeda@example.com']);
  const { suggestions } = await firstreply.replies.suggest();
  expect(suggestions).toMatchObject([{ tickets: 3, examples: expect.not.arrayContaining(['lost-3']) }]);
  // Two of the three that are left were told the same sum.
  expect(suggestions[0].text).not.toContain('49');
  [suggestion] = suggestions;
});

test('once it is approved, a team with no articles gets drafts', async () => {
  const { code, stderr } = await cli(['replies', 'approve', 'nonsense', suggestion.id]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/no suggestion "nonsense"/)]);
  const { draft, warnings } = await ask();
  expect(draft).toMatchObject({
    mode: 'saved',
    text: expect.stringMatching(/^Hi Ada,\n\nSorry about that, Ada\. The courier/),
  });
  expect(warnings).toContain('Fill in before sending: [number], [address], [email address], [detail].');
});

test('it is not suggested again after a rewrite, nor after an export and an import', async () => {
  const [{ id }] = await firstreply.replies.list();
  const rewritten = { title: 'Lost', text: 'Another is coming.', useWhen: 'Where is my parcel?' };
  await firstreply.replies.edit(id, rewritten);
  const file = join(scratchFolder(), 'all.jsonl.gz');
  const elsewhere = await anyLocation();
  await cli(['export', file]);
  expect((await cli(['import', file], elsewhere)).code).toBe(0);

  const imported = await openLibrary({ location: elsewhere, models: NO_MODELS });
  expect(await imported.replies.list()).toMatchObject([{ ...rewritten, version: 2 }]);
  expect(await imported.replies.suggest()).toEqual({ replies: 8, suggestions: [] });
  await imported.close();
});
