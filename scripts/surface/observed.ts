/** The parts of the public interface that the built package shows when it runs. It uses no model and no network. */
import { execFile, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { helpdesksShape } from '../../src/config/helpdesks.js';
import { createFirstreply } from '../../src/index.js';
import { packagePath } from '../../src/package.js';
import { exampleFields, inputFields, outputFields, type Schema } from './fields.js';

type Content = Record<string, { schema?: Schema }>;

interface Operation {
  parameters?: { name: string; in: string; schema: Schema }[];
  requestBody?: { content: Content };
  responses: Record<string, { content?: Content }>;
}

interface OpenApi {
  paths: Record<string, Record<string, Operation>>;
  webhooks: Record<string, { post: Operation }>;
  components: { schemas: Record<string, Schema> };
}

const MAIN = packagePath('dist/src/cli/main.js');
const KEY = randomBytes(24).toString('base64');
const CALLS = [
  ['ingest', 'article.md'],
  ['ingest', '--list'],
  ['learn', 'tickets.csv'],
  ['categories', 'list'],
  ['categories', 'merge', 'Billing', 'Payments'],
  ['export', 'export.jsonl'],
  ['forget', 'ada@example.com'],
  ['doctor'],
];

function operationLines(route: string, { parameters = [], requestBody, responses }: Operation): string[] {
  return [
    `route ${route}`,
    ...parameters.flatMap((it) => inputFields(`route ${route} ${it.in} ${it.name}`, it.schema)),
    ...Object.entries(requestBody?.content ?? {}).flatMap(([type, { schema = {} }]) => [
      `route ${route} takes ${type}`,
      ...inputFields(`route ${route} body`, schema),
    ]),
    ...Object.entries(responses).flatMap(([status, { content }]) => [
      `route ${route} gives ${status}`,
      ...outputFields(`route ${route} answer`, content?.['application/json']?.schema ?? {}),
    ]),
  ];
}

async function httpLines(address: string): Promise<string[]> {
  const get = (path: string) => fetch(address + path, { headers: { authorization: `Bearer ${KEY}` } });
  const { paths, webhooks, components } = (await (await get('/openapi.json')).json()) as OpenApi;
  const metrics = await (await get('/metrics')).text();
  return [
    ...Object.entries(paths).flatMap(([path, methods]) =>
      Object.entries(methods).flatMap(([method, it]) => operationLines(`${method.toUpperCase()} ${path}`, it)),
    ),
    ...Object.entries(webhooks).flatMap(([name, { post }]) =>
      outputFields(`event ${name}`, post.requestBody?.content['application/json']?.schema ?? {}),
    ),
    ...Object.entries(components.schemas).flatMap(([name, schema]) => outputFields(`field ${name}`, schema)),
    ...Array.from(metrics.matchAll(/^# TYPE (firstreply_.*)$/gm), ([, metric]) => `metric ${metric}`),
  ];
}

async function toolLines(cwd: string): Promise<string[]> {
  const client = new Client({ name: 'surface', version: '0' });
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [MAIN, 'mcp'], cwd, stderr: 'ignore' }),
  );
  const { tools } = await client.listTools().finally(() => client.close());
  return tools.flatMap(({ name, inputSchema, outputSchema = {} }) => [
    ...inputFields(`tool ${name} input`, inputSchema as Schema),
    ...outputFields(`tool ${name} output`, outputSchema as Schema),
  ]);
}

async function jsonLines(cwd: string): Promise<string[]> {
  await writeFile(join(cwd, 'article.md'), '# Refunds\n\nA refund takes five days.\n');
  await writeFile(join(cwd, 'tickets.csv'), 'text,category,email\nI was charged twice,Billing,ada@example.com\n');
  const lines: string[] = [];
  for (const call of CALLS) {
    const { stdout } = await promisify(execFile)(process.execPath, [MAIN, ...call, '--json'], { cwd, env: {} });
    lines.push(...exampleFields(`json "${call.join(' ')}" `, JSON.parse(stdout)));
  }
  return lines;
}

async function libraryLines(cwd: string): Promise<string[]> {
  const firstreply = await createFirstreply({ config: join(cwd, 'firstreply.yaml'), env: {} });
  await firstreply.close();
  return Object.keys(firstreply).map((name) => `method ${name}`);
}

/** Works in `cwd`, an empty folder, on an empty database. */
export async function observedSurface(cwd: string, location: { dataDir: string; databaseUrl?: string }) {
  const settings = { ...location, models: { embedder: 'none', reranker: 'none' } };
  await writeFile(join(cwd, 'firstreply.yaml'), JSON.stringify(settings));
  // A webhook's route exists only when it has a secret.
  const helpdesks = Object.keys(helpdesksShape.helpdesks.unwrap().shape).map((name) => `${name.toUpperCase()}_`);
  const secrets = ['', ...helpdesks].map((name) => [`FIRSTREPLY_${name}WEBHOOK_SECRET`, `whsec_${KEY}`]);
  const env = { FIRSTREPLY_API_KEY: KEY, ...Object.fromEntries(secrets) };
  const service = spawn(process.execPath, [MAIN, 'serve', '--port', '0'], {
    cwd,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(service, 'exit');
  try {
    for await (const line of createInterface(service.stdout)) {
      const address = /Listening on (http[^"]+)"/.exec(line)?.[1];
      if (!address) continue;
      const parts = [await httpLines(address), await toolLines(cwd), await jsonLines(cwd), await libraryLines(cwd)];
      return parts.flat();
    }
    throw new Error('The service ended before it listened');
  } finally {
    service.kill();
    await exited;
  }
}
