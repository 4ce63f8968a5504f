import { spawn } from 'node:child_process';
import { Console } from 'node:console';
import { Readable, Writable } from 'node:stream';
import { vi } from 'vitest';
import { runCommand } from '../../src/cli/run-command.js';
import { packagePath } from '../../src/package.js';
import { scratchFolder } from './database.js';

const SIGNALS = ['SIGINT', 'SIGTERM'];

// The rest (proxies, certificates, the model cache) is passed on, so that downloads work as they do outside.
const OWN_SETTINGS = /^(?:FIRSTREPLY_(?!MODEL_DIR)|OPENAI_|DATABASE_URL$|NODE_OPTIONS$)/;
const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OWN_SETTINGS.test(name)));

const environmentFor = ({ dataDir, databaseUrl }, env) => ({
  ...inherited,
  FIRSTREPLY_DATA_DIR: dataDir,
  DATABASE_URL: databaseUrl,
  FIRSTREPLY_MODEL_PROFILE: 'fast',
  ...env,
});

/** Starts the built command at a location from `database.ts`, with none of the developer's own settings. */
export function startCli(args, { location = {}, env = {}, cwd = scratchFolder(), input = '' } = {}) {
  const child = spawn(process.execPath, [packagePath('dist/src/cli/main.js'), ...args], {
    cwd,
    env: environmentFor(location, env),
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  child.stdin.on('error', () => {}).end(input);
  const exited = new Promise((resolve) => child.on('close', (code) => resolve({ code, ...output })));
  return { child, output, exited };
}

/** Runs the command to its end in a process of its own: `{ code, stdout, stderr }`. */
export const runCli = (args, options?) => startCli(args, options).exited;

let lastCall = Promise.resolve();

/**
 * As `runCli`, but in this process, which spares two seconds of imports. Use it unless the test is about the process:
 * its signals, its exit, or what Node reads as it starts. It borrows the process's globals, so calls take turns.
 */
export function callCli(args, options?) {
  const call = lastCall.then(() => callAlone(args, options));
  lastCall = call.catch(() => {});
  return call;
}

async function callAlone(args, { location = {}, env = {}, cwd = scratchFolder(), input = '' } = {}) {
  const environment = environmentFor(location, env);
  const [stdout, stderr] = [recordingStream(), recordingStream()];
  const streams = { stdin: Readable.from([Buffer.from(input)], { objectMode: false }), stdout, stderr };
  const before = { cwd: process.cwd(), listeners: SIGNALS.flatMap((signal) => process.listeners(signal)) };

  for (const name of Object.keys({ ...process.env, ...environment })) vi.stubEnv(name, environment[name]);
  const spies = Object.entries(streams).map(([name, stream]) => vi.spyOn(process, name, 'get').mockReturnValue(stream));
  vi.stubGlobal('console', new Console(stdout, stderr));
  process.chdir(cwd);
  try {
    await runCommand(args);
    return { code: process.exitCode ?? 0, stdout: stdout.text(), stderr: stderr.text() };
  } finally {
    process.exitCode = undefined;
    process.chdir(before.cwd);
    vi.unstubAllGlobals().unstubAllEnvs();
    for (const spy of spies) spy.mockRestore();
    for (const signal of SIGNALS) {
      for (const listener of process.listeners(signal)) {
        if (!before.listeners.includes(listener)) process.off(signal, listener);
      }
    }
  }
}

function recordingStream() {
  const chunks = [];
  const write = (chunk, _encoding, done) => {
    chunks.push(chunk);
    done();
  };
  return Object.assign(new Writable({ write }), { text: () => Buffer.concat(chunks).toString() });
}

export const jsonLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
