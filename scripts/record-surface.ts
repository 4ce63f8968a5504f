/** Records this version's public interface, a promise a line, for test/package/surface.test.ts to hold later ones to. */
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { unreleasedFixture } from './fixtures.js';
import { declaredSurface } from './surface/declared.js';
import { observedSurface } from './surface/observed.js';

const file = await unreleasedFixture('surface', '.txt');
const folder = await mkdtemp(join(tmpdir(), 'firstreply-surface-'));
try {
  const observed = await observedSurface(folder, { dataDir: join(folder, 'data') });
  const lines = [...new Set([...declaredSurface(), ...observed])].sort();
  await writeFile(file, `${lines.join('\n')}\n`);
  console.log(`Wrote ${lines.length} lines to ${file}`);
} finally {
  await rm(folder, { recursive: true });
}
