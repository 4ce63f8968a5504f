/** Fails when an import points up the layers, or closes a circle of files or of folders. */
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';

/** From the top. A part may import those on its own line and below, and docs/architecture.md lists the same. */
const LAYERS = [
  ['scripts'],
  ['src/cli', 'src/index', 'src/library'],
  ['eval'],
  ['src/service', 'src/web'],
  ['src/http', 'src/mcp'],
  ['src/app'],
  ['agents', 'src/imap', 'src/helpdesks'],
  ['src/tickets'],
  ['src/drafting'],
  ['src/classify', 'src/retrieval'],
  ['src/knowledge'],
  ['src/ranking', 'src/messages', 'src/vendors'],
  ['src/models', 'src/db', 'src/config'],
  ['src/files'],
];

interface Import {
  from: string;
  to: string;
}

const withoutExtension = (file: string) => file.replace(/\.(?:js|tsx?)$/, '');

function importsUnder(root: string, folder: string): Import[] {
  return readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.tsx?$/.test(file))
    .flatMap((file) => {
      const from = posix.join(folder, file.replaceAll('\\', '/'));
      const specifiers = readFileSync(join(root, from), 'utf8').matchAll(/(?:from |import[ (])'(\.[^']+\.js)'/g);
      return Array.from(specifiers, ([, path = '']) => ({ from, to: posix.join(posix.dirname(from), path) }));
    })
    .map(({ from, to }) => ({ from: withoutExtension(from), to: withoutExtension(to) }));
}

/** The files directly in src/ that no layer names, such as errors.ts, lie below everything. */
function depthOf(file: string): number {
  const depth = LAYERS.findIndex((parts) => parts.some((part) => `${file}/`.startsWith(`${part}/`)));
  return depth === -1 ? LAYERS.length : depth;
}

/** An import as an arrow between the two neighbours, files or folders, at which its ends' paths part. */
function betweenNeighbours({ from, to }: Import): Import {
  // agents/ and eval/ stand between the folders of src/, so they count as neighbours of those.
  const steps = (file: string) => file.replace(/^src\//, '').split('/');
  const [source, target] = [steps(from), steps(to)];
  const parting = source.findIndex(
    (step, at) => step !== target[at] || at === source.length - 1 || at === target.length - 1,
  );
  const upTo = (path: string[]) => path.slice(0, parting + 1).join('/') + (path.length > parting + 1 ? '/' : '');
  return { from: upTo(source), to: upTo(target) };
}

function circlesIn(imports: Import[]): string[] {
  const arrows = imports.map((example) => ({ ...betweenNeighbours(example), example }));
  const visited = new Set<string>();
  const circles = new Set<string>();
  function visit(node: string, path: typeof arrows) {
    const start = path.findIndex(({ from }) => from === node);
    if (start >= 0) {
      const steps = path.slice(start).map(({ example }) => `\n  ${example.from} imports ${example.to}`);
      circles.add(`A circle through ${node}:${steps.join('')}`);
    }
    if (visited.has(node)) return;
    visited.add(node);
    for (const arrow of arrows.filter(({ from }) => from === node)) visit(arrow.to, [...path, arrow]);
  }
  for (const { from } of arrows) visit(from, []);
  return [...circles];
}

const root = process.argv[2] ?? '.';
const imports = ['agents', 'eval', 'scripts', 'src'].flatMap((folder) => importsUnder(root, folder));
const faults = [
  ...imports
    .filter(({ from, to }) => depthOf(to) < depthOf(from))
    .map(({ from, to }) => `${from} imports ${to}, which is in a layer above it.`),
  ...imports
    .filter(({ from, to }) => to.startsWith('agents/') && !/^(?:agents\/|src\/app$)/.test(from))
    .map(({ from, to }) => `${from} imports ${to}, but only src/app may import the agent.`),
  ...circlesIn(imports),
];
console.log(faults.join('\n') || `All ${imports.length} imports point down, and none closes a circle.`);
process.exitCode = faults.length > 0 ? 1 : 0;
