import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { callCli, jsonLines, runCli } from '../support/cli.js';
import { anyLocation } from '../support/database.js';
import { folderWith } from '../support/service.js';

test('triage answers for every input in order, and tickets shows what it stored', async () => {
  const options = { location: await anyLocation(), cwd: folderWith() };
  const row = JSON.stringify({ id: 'a', subject: 'Charged \u001b[2Jtwice', text: 'I was charged twice' });
  writeFileSync(join(options.cwd, 'rows.jsonl'), [row, '{"id": "b"}', row].join('\n'));

  const triage = await runCli(['triage', 'rows.jsonl', '-', '--json'], { ...options, input: 'I cannot log in' });
  const results = jsonLines(triage.stdout);
  expect(results.map(({ source, status }) => `${source.ref} ${status}`)).toEqual([
    'a done',
    'b failed',
    'a done',
    '- done',
  ]);
  expect(triage.code).toBe(1);
  expect(triage.stderr).toMatch(/Warning: b: .*"text" or "html"/);

  const [all, failed, one] = await Promise.all(
    [['--json'], ['--failed'], [results[0].id.slice(0, 8)]].map((args) => callCli(['tickets', ...args], options)),
  );
  expect(jsonLines(all.stdout)).toHaveLength(3);
  expect(failed.stdout).toMatch(/^.* failed .*\n {4}A message needs "text"/);
  expect(one.stdout).toContain('Needs a person');
  expect(one.stdout).not.toContain('\u001b');
});

test.each([
  [['triage', 'missing.eml'], 1, /^Error: .*missing\.eml.*\n$/],
  [['serve', '--roles', 'http,boss'], 2, /http, poller, worker/],
  [['serve', '--port', '70000'], 2, /65535/],
])('%j is refused', async (args, code, message) => {
  expect(await callCli(args)).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(message) });
});

test('a reply is threaded with the message before it, and a mistyped path does not stop the rest', async () => {
  const options = { location: await anyLocation(), cwd: folderWith() };
  const write = (name, headers) => writeFileSync(join(options.cwd, name), `From: a@x.org\n${headers}\n\nHelp me`);
  write('1.eml', 'Subject: Login\nMessage-ID: <1@x>');
  write('2.eml', 'Subject: Still\nIn-Reply-To: <1@x>');
  const { code, stdout, stderr } = await callCli(['triage', '1.eml', 'typo.eml', '2.eml', '--json'], options);

  const [first, second, ...others] = jsonLines(stdout);
  expect([second.thread, others, code]).toEqual([first.thread, [], 1]);
  expect(stderr).toContain('typo.eml');
});
