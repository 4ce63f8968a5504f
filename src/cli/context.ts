import type { Command } from 'commander';
import type { App } from '../app.js';
import type { Settings } from '../config/schema.js';
import type { Log } from '../log.js';
import { terminalLog } from './terminal.js';

// Everything heavy is imported when a command runs, so that `--help` is quick.

export async function settingsFor(command: Command): Promise<Settings> {
  const { loadSettings } = await import('../config/load.js');
  const { config, dataDir } = command.optsWithGlobals<{ config?: string; dataDir?: string }>();
  return loadSettings({ config, overrides: { dataDir } });
}

/** Lends the application to a command, and closes it afterwards. */
export async function withApp<Value>(
  command: Command,
  work: (app: App) => Promise<Value>,
  { settings, log = terminalLog() }: { settings?: Settings; log?: Log } = {},
): Promise<Value> {
  const { createApp } = await import('../app.js');
  const app = await createApp(settings ?? (await settingsFor(command)), { log });
  try {
    return await work(app);
  } finally {
    await app.close();
  }
}

/** The closing lines of a command's help. */
export function examples(...calls: string[]): string {
  return `\nExample${calls.length > 1 ? 's' : ''}:\n${calls.map((call) => `  ${call}`).join('\n')}`;
}
