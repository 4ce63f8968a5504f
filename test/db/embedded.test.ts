import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openDatabase } from '../../src/db/database.js';
import { packagePath } from '../../src/package.js';
import { databases, embeddedLocation, scratchFolder } from '../support/database.js';

/** Another process that opens the folder, runs a statement, says whether it is the owner, and stays. */
async function startProcess(location, statement) {
  const script = `
    const { openDatabase } = await import(${JSON.stringify(pathToFileURL(packagePath('dist/src/db/database.js')))});
    const database = await openDatabase(${JSON.stringify(location)});
    await (await database.pool.connect()).query(${JSON.stringify(statement)}).then(() => console.log(database.openedAlone));
    setInterval(() => {}, 1000);`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', script], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [line] = await once(child.stdout, 'data');
  return { isOwner: String(line).includes('true'), kill: () => child.kill('SIGKILL') && once(child, 'exit') };
}

const namesIn = async ({ pool }) =>
  (await pool.query('select name from sources order by name')).rows.map(({ name }) => name);

describe('the embedded database', () => {
  it('keeps no copy of the answers that it has given', async () => {
    const { pool, close } = await openDatabase(embeddedLocation());
    onTestFinished(close);
    for (let megabytes = 0; megabytes < 100; megabytes++) await pool.query("select repeat('x', 1000000)");
    // Threads of earlier tests may still run, and this database's is the newest.
    const [thread] = process.report.getReport().workers.sort((a, b) => b.header.threadId - a.header.threadId);
    expect(thread.javascriptHeap.usedMemory).toBeLessThan(50e6);
  });

  it('has one owner among those who open it at once, and another when that one leaves', async () => {
    const location = embeddedLocation();
    const all = await Promise.all([1, 2, 3].map(() => openDatabase(location)));
    const [owner, ...guests] = all.sort((a, b) => b.openedAlone - a.openedAlone);
    expect(all.map(({ openedAlone }) => openedAlone)).toEqual([true, false, false]);
    await guests[0].pool.query("insert into sources (name) values ('a')");
    await owner.close();
    expect(await Promise.all(guests.map(namesIn))).toEqual([['a'], ['a']]);
    for (const guest of guests) await guest.close();
  });

  it('clears the lock of a killed owner, and keeps what it had committed', async () => {
    const location = embeddedLocation();
    const other = await startProcess(location, "insert into sources (name) values ('kept')");
    expect(other.isOwner).toBe(true);
    await other.kill();
    const database = await openDatabase(location);
    expect(database.openedAlone).toBe(true);
    expect(await namesIn(database)).toEqual(['kept']);

    const guest = await startProcess(location, "begin; insert into sources (name) values ('unfinished')");
    expect(guest.isOwner).toBe(false);
    await guest.kill();
    expect(await namesIn(database)).toEqual(['kept']);
    await database.close();
  });

  it('opens in a folder whose path is too long for a socket, which only its user can enter', async () => {
    const dataDir = join(scratchFolder(), 'long-name-'.repeat(12), 'data');
    mkdirSync(join(dataDir, '..'));
    renameSync(embeddedLocation().dataDir, dataDir);
    const [first, second] = [await openDatabase({ dataDir }), await openDatabase({ dataDir })];
    expect([first.openedAlone, second.openedAlone]).toEqual([true, false]);
    expect(statSync(join(dataDir, 'run')).mode & 0o077).toBe(0);
    await second.close();
    await first.close();
  });
});

for (const { name, available, location } of databases) {
  it.skipIf(!available)(`refuses a ${name} that a newer release has migrated`, async () => {
    const place = await location();
    const [database, twin] = await Promise.all([openDatabase(place), openDatabase(place)]);
    await database.pool.query("insert into firstreply_migrations values (9999, 'future')");
    await expect(openDatabase(place)).rejects.toThrow('written by a newer firstreply. Upgrade');
    await twin.close();
    await database.close();
  });
}
