import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { resultSchema } from '../../src/result.js';
import { sendJson, startServer } from '../support/chat-server.js';
import { jsonLines } from '../support/cli.js';
import { anyLocation } from '../support/database.js';
import { API_KEY, signed, startService, until, WEBHOOK_SECRET } from '../support/service.js';

const NO_KEY = { authorization: '' };
const MAIL = { 'content-type': 'message/rfc822' };
const refunds = { title: 'Refunds', text: 'A refund reaches your card within five working days of our approval.' };

const spans = [];
let collector;
let service;
const call = (...args) => service.call(...args);

beforeAll(async () => {
  collector = await startServer(({ body }, response) => {
    spans.push(...body.resourceSpans.flatMap((resource) => resource.scopeSpans.flatMap((scope) => scope.spans)));
    sendJson(response, {});
  });
  const env = { OTEL_EXPORTER_OTLP_ENDPOINT: collector.origin, OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json' };
  service = await startService({ location: await anyLocation(), env });
  await call('PUT /v1/documents/refunds', refunds);
});
afterAll(async () => {
  await service?.stop('SIGKILL');
  await collector.close();
});

describe('tickets', () => {
  test('JSON and mail are triaged, and a citation leads to its words', async () => {
    const text = 'When does a refund reach my card?';
    const { status, body } = await call('POST /v1/triage', { id: 7, text, unknown: 'is ignored' });
    expect(status).toBe(200);
    expect(resultSchema.parse(body)).toMatchObject({ action: 'reply', source: { channel: 'api', ref: '7' } });

    const [{ document, version, start, end, quote }] = body.draft.citations;
    const [source] = (await call(`GET /v1/tickets/${body.id}/details`)).body.citedSources;
    const cited = await call(`GET /v1/documents/${document}?version=${version}&source=${source}`);
    expect(cited.body.text.slice(start, end)).toBe(quote);

    const mail = await call('POST /v1/triage', `From: ada@example.com\r\nSubject: Refund\r\n\r\n${text}`, MAIL);
    expect(mail.body).toMatchObject({ status: 'done', from: 'ada@example.com', text });
  });

  test('a queued ticket is triaged, listed and corrected', async () => {
    const queued = await call('POST /v1/tickets', { subject: 'Parcel', text: 'My parcel is lost' });
    const path = queued.headers.get('location');
    expect(queued.status).toBe(202);
    await until(async () => expect((await call(`GET ${path}`)).body.status).toBe('done'));

    const feedback = { category: 'lost parcels', priority: 'urgent', draft: 'edited', text: 'We will send another.' };
    expect((await call(`POST ${path}/feedback`, feedback)).body).toMatchObject({ priority: 'urgent' });
    expect((await call(`GET ${path}/details`)).body.feedback).toEqual(feedback);
    const listed = await call('GET /v1/tickets?category=lost+parcels&handled=true&team=');
    expect(listed.body).toMatchObject({ tickets: [{ id: queued.body.id }], next: null });
    expect((await call('GET /v1/categories')).body.categories).toContainEqual(
      expect.objectContaining({ name: 'lost parcels', examples: 1 }),
    );
  });

  test('an Idempotency-Key runs a request once, and is refused with another body', async () => {
    const post = (text) => call('POST /v1/triage', { text }, { 'idempotency-key': 'once' });
    const [first, second] = await Promise.all([post('Is there a student price?'), post('Is there a student price?')]);
    expect(second.body).toEqual(first.body);
    expect((await post('Something else')).status).toBe(422);
    const triages = () => jsonLines(service.output.stdout).filter((line) => line.ticket === first.body.id);
    await until(() => expect(triages().map(({ msg }) => msg)).toEqual(['Triaged', 'Request', 'Request']));
  });
});

test('articles are put, searched, paged and deleted, and an old version stays readable', async () => {
  const path = `/v1/documents/${encodeURIComponent('guides/pairing.md')}`;
  const put = (text, query = '') =>
    call(`PUT ${path}${query}`, `# Pairing\n\n${text}`, { 'content-type': 'text/markdown' });
  const found = async () => (await call('POST /v1/search', { query: 'bluetooth pairing', k: 1 })).body.evidence;

  expect((await put('Hold the button to start Bluetooth pairing.')).body).toMatchObject({ added: 1 });
  expect((await put('Press twice to start Bluetooth pairing.')).body).toMatchObject({ updated: 1 });
  expect(await found()).toMatchObject([{ document: 'guides/pairing.md', title: 'Pairing' }]);
  const first = (await call('GET /v1/documents?limit=1')).body;
  const second = (await call(`GET /v1/documents?limit=1&cursor=${first.next}`)).body;
  expect(second).toMatchObject({ documents: [{ title: 'Pairing', version: 2 }], next: null });

  await put('For staff only.', '?internal=true');
  expect((await call('GET /v1/documents?text=pairing')).body.documents).toMatchObject([{ internal: true }]);
  expect((await call(`DELETE ${path}`)).status).toBe(204);
  expect(await found()).toEqual([]);
  expect([(await call(`GET ${path}`)).status, (await call(`DELETE ${path}`)).status]).toEqual([404, 404]);
  expect((await call(`GET ${path}?source=api&version=1`)).body.text).toContain('Hold the button');
});

describe('the generic webhook', () => {
  test('stores a signed message once', async () => {
    const [first, again] = await Promise.all([1, 2].map(() => service.webhook({ id: 'w1', text: 'Hello, ünïcode' })));
    expect([first.status, again.status, again.body.id]).toEqual([202, 202, first.body.id]);
    expect((await call(`GET /v1/tickets/${first.body.id}`)).body.source).toEqual({ channel: 'webhook', ref: 'w1' });
  });

  const body = '{"text": "Counterfeit"}';
  test.each([
    ['no signature', {}],
    ['another secret', signed(body, { secret: 'whsec_b3RoZXI=' })],
    ['another body', signed(`${body} `)],
    ['a stale timestamp', signed(body, { at: new Date(Date.now() - 600_000) })],
  ])('refuses %s', async (_, headers) => {
    expect((await call('POST /webhooks/generic', body, headers)).status).toBe(401);
    expect((await call('GET /v1/tickets?text=counterfeit')).body.tickets).toEqual([]);
  });
});

test.each([
  ['POST /v1/triage', '{"text": ', 400, /not valid JSON/],
  ['POST /v1/triage', { subject: 'No body' }, 400, /"text" or "html"/],
  ['POST /v1/tickets', { text: ['a list'] }, 400, /^text: /],
  ['POST /v1/tickets', '', 400, /empty/],
  ['POST /v1/tickets', { text: 'x'.repeat(2_200_000) }, 413, /2 MB/],
  ['POST /v1/tickets', '<xml/>', 415, /application\/json/, { 'content-type': 'text/xml' }],
  ['POST /v1/search', { query: 'refund', k: 0 }, 400, /^k: /],
  ['POST /v1/tickets/x/feedback', { catgory: 'billing' }, 400, /^catgory: /],
  ['POST /v1/tickets/x/feedback', { category: 'billing' }, 404, /no such ticket/],
  ['POST /v1/tickets/x/retry', undefined, 404, /no such ticket/],
  ['GET /v1/tickets?limit=9999', undefined, 400, /^limit: /],
  ['GET /v1/tickets?cursor=x', undefined, 400, /cursor/],
  ['GET /v1/tickets?team=%00', undefined, 400, /NUL/],
  ['GET /v1/tickets/%E0', undefined, 400, /decode/],
  ['PUT /v1/documents/a.exe', 'MZ', 422, /\.exe/, { 'content-type': 'application/octet-stream' }],
  ['DELETE /v1/tickets', undefined, 405, /POST, GET/],
  ['GET /v1/nothing', undefined, 404, /openapi/],
  ['POST /webhooks/zendesk', {}, 404, /secret/],
])('%s is refused with a problem (%#)', async (line, body, status, detail, headers = {}) => {
  const answer = await call(line, body, headers);
  expect(answer.headers.get('content-type')).toContain('application/problem+json');
  expect(answer.body).toMatchObject({ status, detail: expect.stringMatching(detail) });
  expect(answer.status).toBe(status);
});

test('every route in the description needs the key, but for health checks and webhooks', async () => {
  const { paths, components } = (await call('GET /openapi.json')).body;
  const open = [];
  for (const [path, operations] of Object.entries(paths)) {
    for (const [method, { security }] of Object.entries(operations)) {
      if (security) open.push(path);
      else expect((await call(`${method} ${path}`, undefined, { authorization: 'Bearer wrong' })).status).toBe(401);
    }
  }
  expect(open.filter((path) => !path.startsWith('/v1/session')).sort()).toEqual([
    '/healthz',
    '/readyz',
    '/webhooks/generic',
  ]);
  expect(paths['/v1/triage'].post.responses[200].content['application/json'].schema.$ref).toMatch(/Result$/);
  expect(components.schemas.Result.oneOf).toHaveLength(3);
  expect((await call('GET /readyz', undefined, NO_KEY)).body).toEqual({
    status: 'ok',
    checks: { database: 'ok', mailboxes: 'ok' },
  });
});

test('metrics, spans and the log tell of the work, and hold no secret or ticket text', async () => {
  await call('POST /v1/triage', { subject: 'Xylophone', text: 'When does my xylophone refund reach my card?' });
  await call('POST /v1/triage', '{"text": xylophone');
  await call('GET /v1/tickets?text=xylophone&limit=0');
  const metrics = (await call('GET /metrics')).body;
  expect(metrics).toMatch(/^firstreply_tickets_total\{outcome="reply"\} [1-9]/m);
  expect(metrics).toMatch(/^firstreply_stage_seconds_count\{stage="retrieve"\} [1-9]/m);
  expect(metrics).toMatch(/^firstreply_queue_depth\{queue="delivery"\} 0/m);

  const { code, stdout, stderr } = await service.stop();
  expect(code).toBe(0);
  expect(spans.map(({ name }) => name)).toEqual(expect.arrayContaining(['classify', 'retrieve', 'draft']));
  const [root] = spans.filter(({ name }) => name === 'triage');
  expect(spans.filter(({ parentSpanId }) => parentSpanId === root.spanId).length).toBeGreaterThan(5);
  const everything = [stdout, stderr, metrics, JSON.stringify(spans)].join();
  for (const secret of [API_KEY, WEBHOOK_SECRET, 'ylophone']) expect(everything).not.toContain(secret);
});

test('spans go out as protobuf unless a protocol is named', async () => {
  const exports = [];
  const { origin, close } = await startServer((request, response) => {
    exports.push(request);
    response.end();
  });
  const traced = await startService({ location: await anyLocation(), env: { OTEL_EXPORTER_OTLP_ENDPOINT: origin } });
  await traced.call('POST /v1/triage', { text: 'When does my refund reach my card?' });
  await traced.stop();
  await close();
  expect(exports[0]).toMatchObject({ path: '/v1/traces', headers: { 'content-type': 'application/x-protobuf' } });
  expect(exports.map(({ body }) => body).join()).toContain('classify');
});
