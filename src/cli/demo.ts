import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { Command } from 'commander';
import type { App } from '../app.js';
import { loadSettings } from '../config/load.js';
import { openSource } from '../knowledge/sources/open.js';
import { readMessages } from '../messages/inputs.js';
import { packagePath } from '../package.js';
import { withApp } from './context.js';
import { resultLine, showResult, Tally } from './show-result.js';
import { print } from './terminal.js';

// The demo takes the user's choice of models, and never their database, mailbox or helpdesk.
const FOREIGN_VARIABLES = /^(?:DATABASE_URL|FIRSTREPLY_(?!MODEL_DIR$|MODEL_PROFILE$|LLM_MODEL$).*)$/;

interface DemoOptions {
  json?: boolean;
  serve?: boolean;
}

export async function runDemo(command: Command, options: DemoOptions): Promise<void> {
  const dataDir = await mkdtemp(join(tmpdir(), 'firstreply-demo-'));
  try {
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !FOREIGN_VARIABLES.test(name)));
    const settings = await loadSettings({
      config: packagePath('examples/firstreply.yaml'),
      env,
      overrides: { dataDir },
    });
    await withApp(command, (app) => demonstrate(app, options), { settings });
  } finally {
    await rm(dataDir, { recursive: true, force: true });
  }
}

async function demonstrate(app: App, options: DemoOptions): Promise<void> {
  const tally = await triageInbox(app, options);
  if (tally.failed > 0) process.exitCode = 1;
  if (!options.serve) {
    app.log.info(`${tally}.\nReview them in a browser: firstreply demo --serve`);
    app.log.info('Now yours: firstreply ingest ./articles && firstreply triage message.eml');
    return;
  }
  const { serve } = await import('./serving.js');
  const say = options.json ? app.log.info : print;
  await serve(
    { ...app, log: { ...app.log, info() {} } },
    {
      port: 0,
      onListening: (url, key) =>
        say(`\n${tally}. Review them here; Ctrl-C ends the demo.\n\n  ${url}/#/inbox?key=${key}\n`),
    },
  );
}

async function triageInbox({ knowledge, classifier, tickets, log }: App, { json, serve }: DemoOptions): Promise<Tally> {
  const { added } = await knowledge.ingest(packagePath('examples/articles'));
  const replies = await knowledge.ingest(await openSource(packagePath('examples/replies'), { asReplies: true }));
  const history = await classifier.learn(packagePath('examples/history.csv'));
  log.info(
    `Read ${added} help articles, ${replies.added} saved replies and ${history.added} past tickets of an invented company. Here is its inbox.\n`,
  );
  const tally = new Tally();
  for await (const message of readMessages(packagePath('examples/inbox'))) {
    if ('error' in message) throw new Error(`${message.ref}: ${message.error}`);
    const ref = `inbox/${basename(message.ref)}`;
    const result = await tickets.triageNow({ account: 'demo', channel: 'file', ref, raw: message.raw });
    tally.add(result);
    if (serve && !json) print(resultLine(result));
    else showResult(result, { json });
  }
  return tally;
}
