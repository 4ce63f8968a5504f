import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { callCli, jsonLines } from '../support/cli.js';
import { anyLocation, databases, embeddedLocation, scratchFolder, serverLocation } from '../support/database.js';
import { dovecotAvailable, freePort, newAccount, ownServer } from '../support/dovecot.js';
import { imapProxy } from '../support/imap-proxy.js';
import { folderWith, startService } from '../support/service.js';
import { deskSettings, entry, eventually, question, stock } from './desk.js';

const [embedded, server] = databases;
const FOLDER = 'Support';

async function startServe(location, mailbox) {
  const config = { ...deskSettings, mailboxes: [{ passwordEnv: 'PASSWORD', ...mailbox }] };
  const env = { PASSWORD: 'test' };
  const service = await startService({ location, config, env });
  return {
    ...service,
    log: () => service.output.stdout,
    readiness: async () => (await service.call('GET /readyz')).status,
    run: (args) => callCli(args, { location, env, cwd: folderWith(config) }),
  };
}

/** Sends questions, and waits until Drafts holds exactly one reply to each that was ever sent. */
async function customersOf(account) {
  await account.create(FOLDER);
  const [ids, messages] = [[], []];
  const write = async (count = 1) => {
    const added = Array.from({ length: count }, (_, index) => `<${ids.length + index}@customer.example>`);
    ids.push(...added);
    messages.push(...added.map((id) => question({ id })));
    await account.put(messages.slice(-count), { folder: FOLDER });
  };
  const answered = async () => {
    await eventually(async () => expect(await account.count('Drafts')).toBeGreaterThanOrEqual(ids.length));
    expect((await account.read('Drafts')).map(({ inReplyTo }) => inReplyTo).sort()).toEqual(ids.toSorted());
  };
  return { ids, messages, write, answered };
}

// One process goes through all of it, in order, as a service that is left alone does.
for (const { name, available } of [embedded, server]) {
  describe.skipIf(!available || !dovecotAvailable)(`serve on the ${name}`, () => {
    let dovecot, postgres, proxy, account, customers, serve;
    let idling = false;

    beforeAll(async () => {
      [dovecot, postgres] = await Promise.all([
        ownServer('dovecot'),
        name === server.name ? ownServer('postgres') : null,
      ]);
      const location = postgres
        ? { dataDir: scratchFolder(), databaseUrl: `postgres://postgres@127.0.0.1:${postgres.port}/postgres` }
        : embeddedLocation();
      account = newAccount(dovecot.port);
      customers = await customersOf(account);
      proxy = await imapProxy(dovecot.port, {
        response(text) {
          idling = text.includes('+ idling');
          return text;
        },
      });
      const mailbox = entry(account, { via: proxy.port, folder: FOLDER, pollSeconds: 900, timeoutSeconds: 4 });
      serve = await startServe(await stock(location), mailbox);
    });
    beforeEach(({ onTestFailed }) => onTestFailed(() => console.error(serve.log())));
    afterAll(async () => {
      serve?.child.kill('SIGKILL');
      proxy?.close();
      await Promise.all([serve?.exited, dovecot?.remove(), postgres?.remove()]);
    });

    test('hears of new mail without waiting for the next poll', async () => {
      await eventually(() => expect(idling).toBe(true));
      await customers.write();
      await customers.answered();
    });

    test('shows that Dovecot is down, and recovers when it is back', async () => {
      await dovecot.stop();
      await eventually(async () => expect(await serve.readiness()).toBe(503));
      await eventually(() => expect(serve.log()).toContain('Cannot connect to the IMAP server'));
      await dovecot.start();
      await customers.write();
      await customers.answered();
      await eventually(async () => expect(await serve.readiness()).toBe(200));
    });

    test('replaces connections that hang', async () => {
      proxy.freeze();
      await customers.write();
      await customers.answered();
    });

    test('takes new mail, and nothing twice, when the folder is renumbered', async () => {
      // A new folder of the same name has a new UIDVALIDITY, and the next message gets a UID that was already read.
      await account.rename(FOLDER, 'Before');
      await account.create(FOLDER);
      await account.put(customers.messages.slice(1, 3), { folder: FOLDER });
      await customers.write();
      expect((await account.read(FOLDER)).map(({ uid }) => uid)).toEqual([1, 2, 3]);
      await customers.answered();
    });

    if (name === server.name) {
      test('takes the mail that came while Postgres was down', async () => {
        await postgres.stop();
        await customers.write();
        await eventually(async () => expect(await serve.readiness()).toBe(503));
        await postgres.start();
        await customers.answered();
      });
    }

    test('stops cleanly on SIGTERM in the middle of its work, and the next run finishes it', async () => {
      await customers.write(10);
      await eventually(async () => expect(await account.count('Drafts')).toBeGreaterThan(customers.ids.length - 10));
      expect((await serve.stop('SIGTERM')).code).toBe(0);
      const { code, stderr } = await serve.run(['poll']);
      expect(code, stderr).toBe(0);
      await customers.answered();
      const tickets = jsonLines((await serve.run(['tickets', '--all', '--json'])).stdout);
      expect(tickets.map(({ status }) => status)).toEqual(customers.ids.map(() => 'done'));
    });
  });
}

describe.skipIf(!dovecotAvailable)('with the chat model down', () => {
  test('the draft is the local one, and says so', async () => {
    const account = newAccount();
    await account.put(question());
    const chat = { model: 'gone', baseUrl: `http://127.0.0.1:${await freePort()}/v1`, retries: 0 };
    const cwd = folderWith({ ...deskSettings, models: { ...deskSettings.models, chat } });
    const options = { location: await stock(await anyLocation()), cwd, env: { FIRSTREPLY_IMAP_URL: account.url() } };
    const [{ draft, provenance }] = jsonLines((await callCli(['poll', '--json'], options)).stdout);
    expect([draft.mode, provenance.degraded.length > 0, await account.count('Drafts')]).toEqual([
      'extractive',
      true,
      1,
    ]);
  });
});

describe.skipIf(!server.available || !dovecotAvailable)('three serve processes on one Postgres', () => {
  test('have one watcher, and another takes over when it is killed', async () => {
    const [account, location] = [newAccount(), await stock(await serverLocation())];
    const customers = await customersOf(account);
    const serves = await Promise.all([1, 2, 3].map(() => startServe(location, entry(account, { folder: FOLDER }))));
    onTestFinished(() => Promise.all(serves.map(({ stop }) => stop('SIGKILL'))));
    const watchers = () => serves.filter(({ log }) => log().includes('Watching'));

    await customers.write(20);
    await customers.answered();
    expect(watchers()).toHaveLength(1);

    watchers()[0].child.kill('SIGKILL');
    await customers.write(5);
    await customers.answered();
    await eventually(() => expect(watchers()).toHaveLength(2));
  });
});
