import { Command, InvalidArgumentError } from 'commander';
import type { ServiceRole } from '../../http/parts.js';
import { examples, withApp } from '../context.js';

const ROLES: ServiceRole[] = ['http', 'poller', 'worker'];

function portNumber(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError('Give a port up to 65535.');
  return Number(text);
}

function roleList(text: string): ServiceRole[] {
  return text.split(',').map((name) => {
    const role = ROLES.find((known) => known === name.trim());
    if (!role) throw new InvalidArgumentError(`Give any of ${ROLES.join(', ')}, with commas between them.`);
    return role;
  });
}

export const command = new Command('serve')
  .description('run the service: watch the mailboxes, take webhooks, triage and deliver')
  .option('--port <number>', 'the port to listen on (default: 8080)', portNumber)
  .option('--host <address>', 'the address to listen on; 0.0.0.0 for all', '127.0.0.1')
  .option('--roles <list>', 'what this process does (default: http,poller,worker)', roleList)
  .addHelpText('after', examples('firstreply serve', 'firstreply serve --host 0.0.0.0 --roles http,worker'))
  .action(
    async ({ port, host, roles = ROLES }: { port?: number; host: string; roles?: ServiceRole[] }, self: Command) => {
      const { serve, serviceLog } = await import('../serving.js');
      await withApp(self, (app) => serve(app, { port, host, roles }), { log: serviceLog() });
    },
  );
