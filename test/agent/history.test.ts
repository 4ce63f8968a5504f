import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { linkFinder } from '../../src/retrieval/history/links.js';
import { articles } from '../support/articles.js';
import { runCli } from '../support/cli.js';
import { anyLocation } from '../support/database.js';
import { folderOf, NO_MODELS, openLibrary } from '../support/library.js';
import { modelsAvailable } from '../support/models.js';

// No article has a word of this, so only the team's earlier replies can place it.
const ASKED = 'The Tuesday gremlins are back again';
const past = (text, reply) => ({ from: 'quill@example.com', text, reply });
const alike = (reply) => [
  past('The gremlins are back, as on every Tuesday', reply),
  past('Tuesday again, and the gremlins are back', reply),
];

async function libraryWith(tickets, models) {
  const location = await anyLocation();
  const firstreply = await openLibrary({ location, models, minConfidence: 0 });
  onTestFinished(() => firstreply.close());
  await firstreply.ingest(folderOf(articles));
  const before = await firstreply.triage(ASKED);
  const folder = folderOf({ 'past.jsonl': tickets.map((ticket) => JSON.stringify(ticket)).join('\n') });
  await firstreply.learn(join(folder, 'past.jsonl'));
  expect(before.evidence[0]?.document).not.toBe('password.md');
  return { firstreply, location, before };
}

describe.skipIf(!modelsAvailable)('past tickets vote', () => {
  const link = 'Hello Quillon, see https://help.pedalo.example/en-gb/password#steps.';
  const paraphrase =
    'Quillon, tap Sign in and then Forgot password, and open the reset link that we email within 30 minutes.';

  it.each([
    ['a link', link, undefined],
    ['a paraphrase', paraphrase, undefined],
    ['a link, on keywords alone', link, NO_MODELS],
  ])('by %s, which the reasons tell, and none of their words is drafted', async (_, reply, models) => {
    const { firstreply } = await libraryWith(alike(reply), models);
    const { evidence, reasons, draft } = await firstreply.triage(ASKED);
    expect(evidence[0].document).toBe('password.md');
    expect(reasons).toContainEqual(expect.stringContaining('past tickets point to "Reset your password"'));
    expect(draft.text).toContain('Forgot password');
    expect(draft.text).not.toContain('Quillon');
    expect((await firstreply.triage('What does a day pass cost?')).evidence[0].document).toBe('prices.md');
  });

  it('until their sender is forgotten', async () => {
    const { firstreply, location, before } = await libraryWith(alike(link));
    expect((await firstreply.triage(ASKED)).evidence[0].document).toBe('password.md');
    expect(await runCli(['forget', 'quill@example.com'], { location })).toMatchObject({ code: 0 });
    expect((await firstreply.triage(ASKED)).evidence).toEqual(before.evidence);
  });

  it('but not when the replies have slipped from their rows', async () => {
    const things = Array.from({ length: 60 }, (_, at) => `gadget${at}`);
    const slipped = things.map((thing, at) =>
      past(
        `My ${thing} broke`,
        `Restart the ${things[(at * 7 + 1) % 60]} ${things
          .filter((it) => it !== thing)
          .join(' ')
          .slice(0, 500)}`,
      ),
    );
    const { firstreply, before } = await libraryWith([...alike(link), ...slipped]);
    expect((await firstreply.triage(ASKED)).evidence).toEqual(before.evidence);
  });
});

it('knows an article by the addresses that people paste', () => {
  const linksIn = linkFinder([
    { id: 1, key: 'a', url: 'https://acme.example/hc/en-us/articles/4401-Refunds' },
    { id: 2, key: 'b', url: 'https://acme.example/docs/billing/overview/' },
    { id: 3, key: 'c', url: 'https://acme.example/docs/teams/overview/' },
    { id: 4, key: 'guides/two-step.md', url: null },
  ]);
  expect(linksIn('See https://www.acme.example/hc/de/articles/4401-Old-title?utm=1.')).toEqual([1]);
  expect(linksIn('(https://acme.example/docs/teams/overview#roles)')).toEqual([3]);
  expect(linksIn('https://acme.example/overview and https://other.example/4401')).toEqual([]);
  expect(linksIn('https://help.acme.example/two-step.html')).toEqual([4]);
});
