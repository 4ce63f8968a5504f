/**
 * How fast a burst of signed webhooks is acknowledged while triage runs flat out, and whether each ends with one result.
 *
 *   node dist/eval/bench/webhooks.js [--postgres URL] [--count N] [--quick]
 *
 * With --quick, the backlog that the burst leaves is finished by a service without models, in minutes fewer.
 */
import { Agent, request } from 'node:http';
import { availableParallelism, loadavg } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { openDatabase } from '../../src/db/database.js';
import { readMessages } from '../../src/messages/inputs.js';
import { parseMessage } from '../../src/messages/parse.js';
import { packagePath } from '../../src/package.js';
import { signatureHeaders } from '../../src/tickets/delivery/webhook-signatures.js';
import { scratchInstallation } from './webhooks-service.js';

const CONNECTIONS = 50;
// Sent first, so that the models are loaded and busy when the burst begins.
const LEAD_IN = 20;

const { values: flags } = parseArgs({
  options: { postgres: { type: 'string' }, count: { type: 'string' }, quick: { type: 'boolean' } },
});
const count = Number(flags.count ?? (flags.postgres ? 2000 : 500));
const targetMs = flags.postgres ? 250 : 1000;

const samples: { subject: string; text: string }[] = [];
for await (const input of readMessages(packagePath('examples/inbox'))) {
  const message = 'raw' in input ? await parseMessage(input.raw) : null;
  if (message?.kind === 'request') samples.push({ subject: message.subject, text: message.text });
}

const installation = await scratchInstallation(flags.postgres);
const agent = new Agent({ keepAlive: true, maxSockets: CONNECTIONS });

/** The milliseconds until the webhook was acknowledged. */
function post(url: string, number: number): Promise<number> {
  const id = `message-${number}`;
  const body = JSON.stringify({ id, from: `customer${number}@example.com`, ...samples[number % samples.length] });
  const headers = { 'content-type': 'application/json', ...signatureHeaders(installation.webhookKey, id, body) };
  const sentAt = performance.now();
  return new Promise((resolve, reject) => {
    request(`${url}/webhooks/generic`, { method: 'POST', agent, headers }, (response) => {
      if (response.statusCode !== 202) reject(new Error(`A webhook was answered with ${response.statusCode}`));
      response.resume().on('end', () => resolve(performance.now() - sentAt));
    })
      .on('error', reject)
      .end(body);
  });
}

async function burst(url: string): Promise<number[]> {
  const times: number[] = [];
  let sent = 0;
  const connection = async () => {
    while (sent < count) times.push(await post(url, LEAD_IN + sent++));
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  return times.sort((a, b) => a - b);
}

let service: Awaited<ReturnType<typeof installation.serve>> | undefined;
try {
  await installation.ingest();
  service = await installation.serve({ withModels: true });
  for (let number = 0; number < LEAD_IN; number++) await post(service.url, number);
  while (service.state.running && service.state.triaged < 3) await sleep(20);

  const before = { triaged: service.state.triaged, time: performance.now() };
  const times = await burst(service.url);
  const at = (share: number) => Math.round(times[Math.ceil(share * times.length) - 1] ?? Number.NaN);
  const seconds = (performance.now() - before.time) / 1000;
  console.log(
    `${count} webhooks over ${CONNECTIONS} connections, ${flags.postgres ? 'Postgres' : 'embedded database'}`,
  );
  console.log(`${availableParallelism()} cores, load average ${loadavg()[0]?.toFixed(1)}`);
  console.log(
    `Acknowledged in ${seconds.toFixed(1)} s, with ${service.state.triaged - before.triaged} triaged meanwhile`,
  );
  console.log(`p50 ${at(0.5)} ms, p99 ${at(0.99)} ms (target ${targetMs}), slowest ${at(1)} ms`);

  if (flags.quick) {
    await service.stop();
    service = await installation.serve({ withModels: false });
  }
  const { pool, close } = await openDatabase(installation.location);
  const countOf = async (rows: string) => Number((await pool.query(`select count(*) from ${rows}`)).rows[0].count);
  while (service.state.running && (await countOf("tickets where status = 'queued'")) > 0) await sleep(1000);
  const single = await countOf(
    "tickets where status = 'done' and (select count(*) from results where ticket_id = id) = 1",
  );
  const stored = await countOf('tickets');
  await close();
  console.log(`${single - LEAD_IN} of ${count} ended with exactly one result`);
  if (at(0.99) >= targetMs || single !== stored || stored !== count + LEAD_IN) process.exitCode = 1;
} finally {
  agent.destroy();
  await service?.stop();
  await installation.remove();
}
