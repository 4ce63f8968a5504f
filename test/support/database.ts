import { randomUUID } from 'node:crypto';
import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { inject, onTestFinished, TestRunner } from 'vitest';
import { openDatabase } from '../../src/db/database.js';

const serverUrl = process.env.FIRSTREPLY_TEST_DATABASE_URL;

/** A folder that is removed when the run ends. */
export const scratchFolder = () => mkdtempSync(join(inject('scratch'), 't'));

/** A new embedded database that no process has open. It is a copy, which is much quicker than a first start. */
export function embeddedLocation() {
  const dataDir = scratchFolder();
  cpSync(join(inject('template'), 'postgres'), join(dataDir, 'postgres'), { recursive: true });
  return { dataDir };
}

/** A new database on the test server. */
export async function serverLocation() {
  const url = new URL(serverUrl);
  const name = `${inject('databasePrefix')}_${randomUUID().slice(0, 8)}`;
  const client = new pg.Client(serverUrl);
  await client.connect();
  await client.query(`create database ${name}`);
  await client.end();
  url.pathname = name;
  return { dataDir: scratchFolder(), databaseUrl: url.href };
}

const spare = [];
const lentToFile = [];

/**
 * An empty database, for tests that do not care which kind they get or who has it open. It is lent until the test
 * ends (or the file, outside a test) and then emptied for the next, at a tenth of the cost of a new one.
 */
export async function anyLocation() {
  const test = TestRunner.getCurrentTest();
  let lent;
  // Concurrent tests cannot be told apart here.
  if (test && !test.concurrent) onTestFinished(() => void (lent && spare.push(lent)));
  else lentToFile.push(() => lent && spare.push(lent));
  lent = await emptyDatabase();
  return { ...lent.location };
}

export function returnDatabasesOfFile() {
  for (const giveBack of lentToFile.splice(0)) giveBack();
}

async function emptyDatabase() {
  while (spare.length > 0) {
    const used = spare.pop();
    await empty(used);
    if ((await schemaOf(used.database)) === used.schema) return used;
    await used.database.close();
  }
  const location = serverUrl ? await serverLocation() : embeddedLocation();
  // Held open, so that tests and the commands that they start find the embedded database running.
  const database = await openDatabase(location);
  return { location, database, schema: await schemaOf(database) };
}

async function empty({ location: { dataDir }, database }) {
  for (const name of readdirSync(dataDir)) {
    if (name !== 'postgres' && name !== 'run') rmSync(join(dataDir, name), { recursive: true });
  }
  // Vector indexes are made as models are met, and so count as content.
  const { rows } = await database.pool.query(`
    select format('drop index %I', indexname) as statement from pg_indexes where indexdef like '%USING hnsw%'
    union all
    select format('truncate %s restart identity cascade', string_agg(oid::regclass::text, ', ')) from pg_class
    where relkind = 'r' and relnamespace = 'public'::regnamespace and relname <> 'firstreply_migrations'
      and pg_relation_size(oid) > 0
    having count(*) > 0
    union all
    select 'delete from pgboss.job' where to_regclass('pgboss.job') is not null`);
  await database.pool.query(rows.map(({ statement }) => statement).join(';'));
}

/** A database whose tables a test has changed is not lent again. */
async function schemaOf({ pool }) {
  const { rows } = await pool.query(`
    select relname, relnatts, relchecks, relhastriggers, (select count(*) from firstreply_migrations) from pg_class
    where relnamespace = 'public'::regnamespace order by relname`);
  return JSON.stringify(rows);
}

/** Use as `for (const { name, available, location } of databases) describe.skipIf(!available)(name, …)`. */
export const databases = [
  { name: 'embedded database', available: true, location: async () => embeddedLocation() },
  { name: 'Postgres server', available: Boolean(serverUrl), location: serverLocation },
];
