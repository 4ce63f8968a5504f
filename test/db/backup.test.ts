import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { exportDatabase } from '../../src/db/backup/export.js';
import { exportToFile } from '../../src/db/backup/files.js';
import { importDatabase } from '../../src/db/backup/import.js';
import { storedTables } from '../../src/db/backup/tables.js';
import { callCli, runCli } from '../support/cli.js';
import { anyLocation, databases, embeddedLocation, scratchFolder } from '../support/database.js';
import { jsonMessage, mailMessage, openTickets, recordingDeliverer } from '../support/tickets.js';

const server = databases[1];

/** A database with a corrected ticket, awkward values, an article source and one ticket still queued. */
async function used(location?) {
  const opened = await openTickets({ location, deliverers: [recordingDeliverer()] });
  const { tickets, rows } = opened;
  const { id } = await tickets.triageNow(mailMessage({ Subject: 'Größe "A" \\ 日本語', text: 'a\tb\n{c},\\N 🎉' }));
  await tickets.feedback(id, { category: 'billing', draft: 'edited', text: 'Five days' });
  await tickets.accept(jsonMessage({ id: 'waiting' }, { collections: ['a,b', 'NULL', '"'] }));
  await rows(String.raw`insert into sources (name) values (E'line\r\nbreak'), ('')`);
  return opened;
}

async function contents({ db, rows }) {
  const all = {};
  for (const { name } of await storedTables(db)) {
    all[name] = (await rows(`select * from ${name}`)).map((row) => JSON.stringify(row)).sort();
  }
  return all;
}

async function exported(db, onChunk = async () => {}) {
  const chunks = [];
  const write = (chunk, _encoding, done) => {
    chunks.push(chunk);
    onChunk().then(() => done(), done);
  };
  await exportDatabase(db, new Writable({ write, highWaterMark: 1 }));
  return Buffer.concat(chunks);
}

const load = (db, bytes) => importDatabase(db, Readable.from([bytes]), 'backup.gz');

test('everything moves out of the embedded database and back, and queued work resumes', async () => {
  const source = await used(embeddedLocation());
  const middle = await openTickets();
  await load(middle.db, await exported(source.db));
  const notes = recordingDeliverer();
  const target = await openTickets({ location: embeddedLocation(), deliverers: [notes] });
  const counts = await load(target.db, await exported(middle.db));

  expect(counts).toMatchObject({ tickets: 2, results: 1, ticket_vectors: 1, examples: 1, deliveries: 1, sources: 2 });
  expect(await contents(target)).toEqual(await contents(source));
  const inSchema = await target.rows(`select tablename from pg_tables where schemaname = 'public'`);
  expect(inSchema.map(({ tablename }) => tablename).sort()).toEqual(
    [...Object.keys(counts), 'firstreply_migrations'].sort(),
  );
  expect(await target.rows(`insert into sources (name) values ('next') returning id`)).toEqual([{ id: 3 }]);
  expect(await target.rows(`select from pg_indexes where indexdef like '%hnsw%'`)).toHaveLength(1);

  await target.tickets.drain();
  expect((await target.tickets.list()).tickets.map(({ status }) => status)).toEqual(['done', 'done']);
  expect(notes.seen).toHaveLength(2);
});

describe.skipIf(!server.available)('on a server', () => {
  test('an export is one moment, whatever is written meanwhile', async () => {
    const source = await used(await server.location());
    // Enough to fill the pipe, so that the later tables are read after the writes below.
    for (let at = 0; at < 3; at++) {
      await source.tickets.accept(mailMessage({ 'Message-ID': `<${at}@x>` }));
    }
    await source.db.execute(`update tickets set raw = decode('${randomBytes(1e6).toString('hex')}', 'hex')`);
    const before = await contents(source);
    const bytes = await exported(source.db, async () => void (await source.rows('delete from tickets')));

    const target = await openTickets();
    await load(target.db, bytes);
    expect(await source.rows('select from results')).toHaveLength(0);
    expect(await contents(target)).toEqual(before);
  });
});

test('a bad export changes nothing, and says what is wrong', async () => {
  const source = await used();
  const good = await exported(source.db);
  const text = gunzipSync(good).toString();
  const target = await openTickets();
  const faults = [
    [good.subarray(0, -20), /is damaged/],
    [Buffer.concat([good.subarray(0, -8), Buffer.alloc(8)]), /is damaged/],
    [gzipSync(text.replace(/\{"end".*\n/, '')), /a part of it is missing/],
    [gzipSync(text.replace(/^\["1","line.*\n/m, '')), /a part of it is missing/],
    [gzipSync(text.replace('["1","line', '["one","line')), /is damaged/],
    [gzipSync(text.replace(/"schema":\d+/, '"schema":999')), /newer firstreply/],
    [gzipSync(text.replace('"table":"sources"', '"table":"pg_authid"')), /unknown here/],
    [Buffer.from('text,label\n'), /firstreply learn/],
    [Buffer.alloc(0), /was not made by/],
  ];
  for (const [bytes, problem] of faults) await expect(load(target.db, bytes)).rejects.toThrow(problem);
  expect(Object.values(await contents(target)).flat()).toEqual([]);

  await expect(exported(target.db)).rejects.toThrow(/database is empty/);
  await load(target.db, Buffer.from(text));
  await expect(load(target.db, good)).rejects.toThrow(/not empty/);
});

test('the commands write a private file, and overwrite nothing but an export', async () => {
  const location = await anyLocation();
  const { db } = await used(location);
  const folder = scratchFolder();
  const file = join(folder, 'backup.jsonl.gz');
  await exportToFile(db, file);
  expect(await callCli(['export', file], { location })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Exported 2 tickets'),
  });
  if (process.platform !== 'win32') expect(statSync(file).mode & 0o777).toBe(0o600);

  const imported = await runCli(['import', '-', '--json'], {
    location: await anyLocation(),
    input: readFileSync(file),
  });
  expect(JSON.parse(imported.stdout).rows).toMatchObject({ tickets: 2 });

  writeFileSync(join(folder, 'notes.txt'), 'mine');
  await expect(exportToFile(db, join(folder, 'notes.txt'))).rejects.toThrow(/is not an export/);
  await expect(exportToFile(db, join(folder, 'absent', 'a.gz'))).rejects.toThrow(/Cannot write/);
  expect(readdirSync(folder).sort()).toEqual(['backup.jsonl.gz', 'notes.txt']);
});
