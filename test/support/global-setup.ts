import { createHash, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rename, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import pg from 'pg';
import { packagePath } from '../../src/package.js';

export default async function setup(project) {
  const scratch = await mkdtemp(join(tmpdir(), 'firstreply-test-'));
  const databasePrefix = `test_${randomUUID().slice(0, 8)}`;
  project.provide('scratch', scratch);
  project.provide('databasePrefix', databasePrefix);
  project.provide('template', await templateDatabase());

  return async () => {
    await rm(scratch, { recursive: true, force: true });
    if (process.env.FIRSTREPLY_TEST_DATABASE_URL) await dropDatabases(databasePrefix);
  };
}

/** An empty embedded database for tests to copy. It takes seconds to make, so it is kept while the migrations last. */
async function templateDatabase() {
  const migrations = readMigrationFiles({ migrationsFolder: packagePath('migrations') });
  const { dependencies } = JSON.parse(await readFile(packagePath('package.json'), 'utf8'));
  const key = JSON.stringify([migrations.map(({ hash }) => hash), dependencies]);
  const cache = packagePath('node_modules/.cache/firstreply');
  const template = join(cache, createHash('sha256').update(key).digest('hex'));
  if (existsSync(template)) return template;

  await mkdir(cache, { recursive: true });
  const unfinished = await mkdtemp(join(cache, 'unfinished-'));
  const { openDatabase } = await import('../../src/db/database.js');
  await (await openDatabase({ dataDir: unfinished })).close();
  // Another run may have finished the same one first.
  await rename(unfinished, template).catch(() => rm(unfinished, { recursive: true }));
  return template;
}

async function dropDatabases(prefix) {
  const client = new pg.Client(process.env.FIRSTREPLY_TEST_DATABASE_URL);
  await client.connect();
  const { rows } = await client.query('select datname from pg_database where starts_with(datname, $1)', [prefix]);
  for (const { datname } of rows) await client.query(`drop database ${datname} with (force)`);
  await client.end();
}
