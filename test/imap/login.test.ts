import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { loadSettings } from '../../src/config/load.js';
import { configuredMailboxes } from '../../src/imap/connection/mailbox.js';
import { callCli, jsonLines, runCli } from '../support/cli.js';
import { anyLocation } from '../support/database.js';
import { dovecotAvailable, freePort, newAccount, ownServer } from '../support/dovecot.js';
import { folderWith } from '../support/service.js';
import { deskSettings, entry, openDesk, question, stock } from './desk.js';

describe('mailbox settings', () => {
  const read = async (url, mailboxes = []) =>
    configuredMailboxes(
      await loadSettings({ config: false, env: { FIRSTREPLY_IMAP_URL: url }, overrides: { mailboxes } }),
    );

  test.each([
    [
      'imaps://ada:secret@Mail.example',
      { user: 'ada', host: 'mail.example', port: 993, folder: 'INBOX', secure: true },
    ],
    [
      'imap://ada%40a.example:p%2Fw@[::1]:1143/inbox',
      { user: 'ada@a.example', password: 'p/w', host: '::1', port: 1143 },
    ],
    ['imaps://ada@a.example:p#?/:%w@d@mail.example/A/B%20c', { password: 'p#?/:%w@d', folder: 'A/B c' }],
  ])('%s is read as it was meant', async (url, expected) => {
    expect(await read(url)).toMatchObject([expected]);
  });

  test.each([
    'https://ada:secret@mail.example',
    'imaps://mail.example',
    'imaps://ada:secret@one.example/a@two.example',
  ])('%s is refused without showing the password', (url) =>
    expect(read(url)).rejects.toThrow(/^FIRSTREPLY_IMAP_URL is not an IMAP URL(?!.*secret)/),
  );

  test("a mailbox in both the environment and the file has the one's password and the other's settings", async () => {
    const mailboxes = await read('imaps://ada:secret@mail.example', [{ url: 'imaps://ada@mail.example', since: '1d' }]);
    expect(mailboxes).toMatchObject([{ password: 'secret', since: '1d' }]);
  });

  test('a password in the file, or a token endpoint without TLS, is refused', async () => {
    await expect(read('', [{ url: 'imaps://ada:secret@mail.example' }])).rejects.toThrow('passwordEnv');
    const oauth = { clientId: 'id', clientSecretEnv: 'SECRET', tokenUrl: 'http://login.example/token' };
    await expect(read('', [{ url: 'imaps://ada@mail.example', oauth }])).rejects.toThrow('https://');
  });
});

/** A token endpoint that rotates refresh tokens, and tells Dovecot whose an access token is. */
async function identityProvider() {
  const provider = { user: '', refreshToken: 'first', requests: [], url: '' };
  const issued = new Set();
  provider.server = createServer(async (request, response) => {
    const form = Object.fromEntries(new URLSearchParams(await text(request)));
    const answer = (status, body) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    if (request.url === '/introspect') return answer(200, { active: issued.has(form.token), email: provider.user });
    provider.requests.push(form);
    if (form.client_secret !== 'secret') return answer(401, { error: 'invalid_client' });
    const granted = { access_token: `access-${issued.size}`, expires_in: 3600 };
    issued.add(granted.access_token);
    if (form.grant_type === 'client_credentials') return answer(200, granted);
    if (form.refresh_token !== provider.refreshToken) return answer(400, { error: 'invalid_grant' });
    provider.refreshToken = `rotated-${issued.size}`;
    answer(200, { ...granted, refresh_token: provider.refreshToken });
  }).listen(0, '127.0.0.1');
  await once(provider.server, 'listening');
  provider.url = `http://127.0.0.1:${provider.server.address().port}`;
  return provider;
}

describe.skipIf(!dovecotAvailable)('logging in', () => {
  let location, provider, dovecot, tlsPort;
  const cwd = folderWith(deskSettings);

  beforeAll(async () => {
    [location, provider, tlsPort] = await Promise.all([anyLocation().then(stock), identityProvider(), freePort()]);
    dovecot = await ownServer('dovecot', (folder) => {
      const certificate = 'req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=test -days 1';
      execFileSync('openssl', [...certificate.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], {
        cwd: folder,
        stdio: 'ignore',
      });
      return {
        'oauth2.conf': `introspection_url = ${provider.url}/introspect
          introspection_mode = post
          active_attribute = active
          active_value = true\n`,
        'extra.conf': `auth_mechanisms = plain xoauth2
          passdb {
            driver = oauth2
            mechanisms = xoauth2
            args = ${folder}/oauth2.conf
          }
          ssl = yes
          ssl_cert = <${folder}/cert.pem
          ssl_key = <${folder}/key.pem
          service imap-login {
            inet_listener imaps {
              port = ${tlsPort}
            }
          }\n`,
      };
    });
  });
  afterAll(async () => {
    await dovecot?.remove();
    provider?.server.close();
  });

  const run = (args, url, env = {}) => callCli(args, { location, cwd, env: { FIRSTREPLY_IMAP_URL: url, ...env } });

  async function oauthDesk(account, oauth, env) {
    provider.user = account.user;
    const client = { clientId: 'app', clientSecretEnv: 'SECRET', tokenUrl: `${provider.url}/token`, ...oauth };
    const mailbox = entry(account, { passwordEnv: undefined, oauth: client });
    return openDesk(location, [mailbox], { env: { SECRET: 'secret', ...env } });
  }

  test('a rotated refresh token is stored, encrypted, until a new one is configured', async () => {
    const account = newAccount(dovecot.port);
    const withToken = (TOKEN) => oauthDesk(account, { refreshTokenEnv: 'TOKEN' }, { TOKEN });
    await account.put(question());
    expect(await (await withToken('first')).poll()).toMatchObject({ failures: [], undelivered: 0 });
    expect(await account.count('Drafts')).toBe(1);

    const restarted = await withToken('first');
    expect((await restarted.poll()).failures).toEqual([]);
    const [{ refresh_token }] = await restarted.query(
      'select refresh_token from mailboxes where refresh_token is not null',
    );
    expect(String(refresh_token)).not.toContain('rotated');

    provider.refreshToken = 'granted again';
    expect((await restarted.poll()).failures).toEqual([expect.stringContaining('put a new one in TOKEN')]);
    expect((await (await withToken('granted again')).poll()).failures).toEqual([]);
  });

  test("client credentials ask for Microsoft 365's scope, and a wrong secret is named", async () => {
    const account = newAccount(dovecot.port);
    expect((await (await oauthDesk(account, { tenant: 'acme' })).poll()).failures).toEqual([]);
    expect(provider.requests.at(-1)).toEqual({
      grant_type: 'client_credentials',
      client_id: 'app',
      client_secret: 'secret',
      scope: 'https://outlook.office365.com/.default',
    });
    const { failures } = await (await oauthDesk(account, {}, { SECRET: 'wrong' })).poll();
    expect(failures).toEqual([expect.stringMatching(/invalid_client.*Check the client id/)]);
  });

  test('poll works over TLS, once the certificate is trusted', async () => {
    const account = newAccount(dovecot.port);
    await account.put(question());
    const url = account.url({ via: tlsPort }).replace('imap:', 'imaps:');
    expect(await run(['poll'], url)).toMatchObject({ code: 1, stderr: expect.stringContaining('NODE_EXTRA_CA_CERTS') });
    const env = { FIRSTREPLY_IMAP_URL: url, NODE_EXTRA_CA_CERTS: `${dovecot.folder}/cert.pem` };
    const { code, stdout } = await runCli(['poll', '--json'], { location, cwd, env });
    expect([code, jsonLines(stdout)]).toMatchObject([0, [{ action: 'reply', source: { channel: 'imap' } }]]);
    expect(await account.count('Drafts')).toBe(1);
  });

  test('a wrong password or an unreachable host is one line, in poll and in doctor', async () => {
    const account = newAccount();
    const [refused, unreachable] = await Promise.all([
      run(['poll'], account.url({ password: 'hunter2' })),
      run(['poll'], newAccount().url({ via: await freePort() })),
    ]);
    expect(refused).toEqual({ code: 1, stdout: '', stderr: expect.stringMatching(/^Error: .*refused the login.*\n$/) });
    expect(unreachable).toMatchObject({ code: 1, stderr: expect.stringMatching(/^Error: .*connection refused.*\n$/) });

    const doctor = await run(['doctor'], account.url({ password: 'hunter2' }));
    expect(doctor).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/refused the login.*has been failing since/s),
    });
    expect(refused.stderr + doctor.stdout).not.toContain('hunter2');
  });

  test('doctor finds Drafts, and checks the rest when the database is away', async () => {
    const url = newAccount().url();
    const healthy = await run(['doctor', '--json'], url);
    expect(healthy.code).toBe(0);
    expect(JSON.parse(healthy.stdout).checks).toContainEqual({
      name: expect.stringMatching(/^mailbox/),
      ok: true,
      detail: expect.stringContaining('Drafts go to "Drafts"'),
    });

    const away = await run(['doctor', '--json'], url, { DATABASE_URL: `postgres://127.0.0.1:${await freePort()}/x` });
    const failed = JSON.parse(away.stdout).checks.filter(({ ok }) => !ok);
    expect([away.code, failed]).toMatchObject([1, [{ name: 'database' }]]);
  });
});
