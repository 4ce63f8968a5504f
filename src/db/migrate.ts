import { sql } from 'drizzle-orm';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import type { NodePgDatabase } from 'drizzle-orm/node-postgres';
import { FirstreplyError } from '../errors.js';
import { packagePath } from '../package.js';

/** Drizzle's own migrator takes no lock, so processes that start together would run a migration twice. */
export async function migrate(db: NodePgDatabase): Promise<void> {
  const migrations = readMigrationFiles({ migrationsFolder: packagePath('migrations') });
  await db.transaction(async (tx) => {
    await tx.execute(sql`
      select pg_advisory_xact_lock(hashtext('firstreply migrations'));
      create extension if not exists vector;
      create table if not exists firstreply_migrations (number integer primary key, hash text not null)`);
    const applied = (await tx.execute(sql`select from firstreply_migrations`)).rows.length;
    if (applied > migrations.length) {
      throw new FirstreplyError('The database was written by a newer firstreply', 'Upgrade firstreply to open it.');
    }
    for (const [number, migration] of migrations.entries()) {
      if (number < applied) continue;
      for (const statement of migration.sql) await tx.execute(sql.raw(statement));
      await tx.execute(sql`insert into firstreply_migrations values (${number}, ${migration.hash})`);
    }
  });
}
