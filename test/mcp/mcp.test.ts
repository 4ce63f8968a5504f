import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/package.js';
import { callCli, jsonLines, runCli } from '../support/cli.js';
import { anyLocation } from '../support/database.js';
import { folderWith } from '../support/service.js';

const QUESTION = 'How do I reset my password?';
const client = new Client({ name: 'test', version: '1' });
const call = (name, values) => client.callTool({ name, arguments: values });
let place;

beforeAll(async () => {
  place = { location: await anyLocation(), cwd: folderWith() };
  expect(await callCli(['ingest', packagePath('examples/articles')], place)).toMatchObject({ code: 0 });
  const { dataDir, databaseUrl = '' } = place.location;
  const args = [
    packagePath('dist/src/cli/main.js'),
    'mcp',
    '--config',
    `${place.cwd}/firstreply.yaml`,
    '--data-dir',
    dataDir,
  ];
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args, env: { DATABASE_URL: databaseUrl } }),
  );
  // From here on, the client checks each answer against its tool's schema.
  await client.listTools();
});

afterAll(() => client.close());

test('offers two tools, both read-only', async () => {
  const readOnly = { annotations: { readOnlyHint: true }, outputSchema: { type: 'object' } };

  expect((await client.listTools()).tools).toMatchObject([
    { name: 'search', ...readOnly },
    { name: 'triage', ...readOnly },
  ]);
});

test('search gives the best passages, as structure and as text', async () => {
  const { structuredContent, content } = await call('search', { query: QUESTION, k: 1 });

  expect(structuredContent.evidence).toMatchObject([{ document: 'account/reset-password.md' }]);
  expect(JSON.parse(content[0].text)).toEqual(structuredContent);
});

test('triage gives a cited draft and stores nothing', async () => {
  const { structuredContent } = await call('triage', { text: QUESTION, from: 'Ada <ada@example.com>' });

  expect(structuredContent).toMatchObject({ status: 'done', from: 'ada@example.com' });
  expect(structuredContent.draft.citations[0].document).toBe('account/reset-password.md');
  expect(await callCli(['tickets', '--all', '--json'], place)).toMatchObject({ code: 0, stdout: '' });
});

test.each([
  ['search', { query: ' ' }, 'query'],
  ['search', { query: QUESTION, k: 0 }, 'k'],
  ['triage', { subject: 'No body' }, 'text'],
])('%s with %j is an error that names %s', async (tool, values, field) => {
  const { isError, content } = await call(tool, values);

  expect(isError).toBe(true);
  expect(content[0].text).toMatch(new RegExp(`\\b${field}\\b`));
});

test('answers what was asked before its input closed, prints nothing else, and exits', async () => {
  const request = {
    jsonrpc: '2.0',
    id: 1,
    method: 'tools/call',
    params: { name: 'search', arguments: { query: QUESTION } },
  };
  const { code, stdout } = await runCli(['mcp'], { ...place, input: `not json\n${JSON.stringify(request)}\n` });

  expect(code).toBe(0);
  expect(jsonLines(stdout)).toMatchObject([{ id: 1, result: { structuredContent: { evidence: expect.any(Array) } } }]);
});
