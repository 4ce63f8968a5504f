import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { packagePath, version } from '../src/package.js';

/** Where this version's fixture goes. What a released version recorded is a promise, so it is never written again. */
export async function unreleasedFixture(name: string, extension: string): Promise<string> {
  const folder = packagePath('test/fixtures', name);
  const file = join(folder, version + extension);
  if (existsSync(file)) {
    throw new Error(`${file} exists. Raise the version in package.json, or delete the file if it was never released.`);
  }
  await mkdir(folder, { recursive: true });
  return file;
}
