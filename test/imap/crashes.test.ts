import fc from 'fast-check';
import { test } from 'vitest';
import { callCli, jsonLines, runCli, startCli } from '../support/cli.js';
import { databases } from '../support/database.js';
import { dovecotAvailable, newAccount } from '../support/dovecot.js';
import { imapProxy } from '../support/imap-proxy.js';
import { folderWith } from '../support/service.js';
import { deskSettings, question, stock } from './desk.js';

const MESSAGES = 300;

/** A moment is the nth time that something passes on the wire in a run, or a few milliseconds after that. */
const moments = (pattern, count, nth, delay) =>
  fc.sample(fc.record({ pattern: fc.constant(pattern), nth: fc.integer(nth), delay: fc.nat(delay) }), {
    seed: 300,
    numRuns: count,
    unbiased: true,
  });
const MOMENTS = [
  ...moments(/BODY\.PEEK\[\]/, 3, { min: 20, max: 90 }, 10),
  ...moments(/ APPEND /, 2, { min: 3, max: 12 }, 0),
  ...moments(/APPENDUID/, 2, { min: 3, max: 12 }, 0),
  ...moments(/ UID STORE /, 3, { min: 3, max: 12 }, 40),
];

const ids = Array.from({ length: MESSAGES }, (_, index) => `<${index}@customer.example>`).sort();
// The rest are automatic replies, which cost less to triage and must also have one outcome each.
const questions = ids.filter((_, index) => index % 3 === 0);
const messages = ids.map((id) => question({ id, 'Auto-Submitted': questions.includes(id) ? '' : 'auto-replied' }));

for (const { name, available, location: newLocation } of databases) {
  const options = { concurrent: true, skip: !available || !dovecotAvailable, timeout: 600_000 };

  test(
    `ten SIGKILLs leave 300 messages with one outcome each and no second draft: ${name}`,
    options,
    async ({ expect }) => {
      const [account, location] = [newAccount(), await stock(await newLocation())];
      await account.put(messages);

      let onTraffic = (_text) => {};
      const observe = (text) => onTraffic(text) ?? text;
      const proxy = await imapProxy(account.port, { command: observe, response: observe });
      const setting = {
        location,
        cwd: folderWith(deskSettings),
        env: { FIRSTREPLY_IMAP_URL: account.url({ via: proxy.port }) },
      };
      for (const { pattern, nth, delay } of MOMENTS) {
        const { child, exited } = startCli(['poll'], setting);
        const kill = () => void child.kill('SIGKILL');
        let seen = 0;
        onTraffic = (text) => {
          if (pattern.test(text) && ++seen === nth) delay ? setTimeout(kill, delay) : kill();
        };
        const { stderr } = await exited;
        expect(child.signalCode, stderr).toBe('SIGKILL');
      }
      expect(await runCli(['poll'], setting)).toMatchObject({ code: 0 });
      proxy.close();

      const tickets = jsonLines((await callCli(['tickets', '--all', '--json'], setting)).stdout);
      expect(tickets.map(({ source, action }) => `${source.ref} ${action}`).sort()).toEqual(
        ids.map((id) => `${id} ${questions.includes(id) ? 'reply' : 'ignore'}`),
      );
      expect((await account.read('Drafts')).map(({ inReplyTo }) => inReplyTo).sort()).toEqual(questions);
      const labelled = (await account.read()).filter(({ flags }) => flags.includes('firstreply-sign-in'));
      expect(labelled.map(({ messageId }) => messageId)).toEqual(questions);
    },
  );
}
