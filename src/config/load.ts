import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parse as parseEnv } from 'dotenv';
import { parseDocument } from 'yaml';
import { FirstreplyError } from '../errors.js';
import { readText } from '../files/text.js';
import { explainIssue } from './explain.js';
import { type Environment, type Settings, type SettingsInput, settingsSchema } from './schema.js';

const DEFAULT_FILES = ['firstreply.yaml', 'firstreply.yml'];

export const VARIABLES = {
  FIRSTREPLY_DATA_DIR: 'dataDir',
  DATABASE_URL: 'databaseUrl',
  FIRSTREPLY_MODEL_DIR: 'models.dir',
  FIRSTREPLY_MODEL_PROFILE: 'models.profile',
  FIRSTREPLY_LLM_MODEL: 'models.chat.model',
  OPENAI_BASE_URL: 'models.chat.baseUrl',
};

export interface SettingsSources {
  /** A YAML file, or false for none. By default `firstreply.yaml`, if it exists. */
  config?: string | false;
  /** By default the process's environment, over `.env`. */
  env?: Environment;
  /** These win over the file and the environment. */
  overrides?: SettingsInput;
}

export async function loadSettings({ config, env, overrides }: SettingsSources = {}): Promise<Settings> {
  const file = config ?? DEFAULT_FILES.find((name) => existsSync(name));
  const configDir = file ? dirname(resolve(file)) : process.cwd();
  const environment = env ?? { ...(await readDotEnv(configDir)), ...(await readDotEnv('.')), ...process.env };

  const fromFile = file ? await readConfig(file) : {};
  if (typeof fromFile.dataDir === 'string') fromFile.dataDir = resolve(configDir, fromFile.dataDir);
  const { models } = fromFile;
  if (isMap(models) && typeof models.dir === 'string') models.dir = resolve(configDir, models.dir);
  const variables = Object.entries(VARIABLES).filter(([name]) => environment[name]?.trim());
  const fromVariables = variables.map(([name, path]) => nested(path, environment[name]?.trim()));

  const parsed = settingsSchema.safeParse([fromFile, ...fromVariables, overrides].reduce(merge));
  if (parsed.success) return { ...parsed.data, env: environment, configDir };

  // A misspelt key also shows as a missing one, and the spelling is the cause.
  const explained = parsed.error.issues.map((issue) => explainIssue(settingsSchema, issue));
  const first = explained.find(({ problem }) => problem.startsWith('Unknown')) ?? explained[0];
  const origin = variables.find(([, path]) => path === first?.path.join('.'))?.[0] ?? file;
  throw new FirstreplyError(`${origin ? `${origin}: ` : ''}${first?.problem}`, first?.remedy ?? '');
}

async function readDotEnv(folder: string): Promise<Environment> {
  const path = resolve(folder, '.env');
  // A Python virtual environment is often a folder of this name.
  return existsSync(path) && !existsSync(`${path}/.`) ? parseEnv(await readText(path)) : {};
}

async function readConfig(file: string): Promise<Record<string, unknown>> {
  // A config that was copied from a web page has no-break spaces where YAML wants spaces.
  const document = parseDocument(
    (await readText(file)).replace(/(?<=^|:|^ *-)\u00a0+/gm, (gap) => ' '.repeat(gap.length)),
  );
  const [fault] = document.errors;
  if (fault) {
    const problem = fault.message.split('\n')[0]?.replace(/:$/, '');
    throw new FirstreplyError(`${file} is not valid YAML: ${problem}`, 'Check the indentation and quotes there.');
  }
  const content: unknown = document.toJS() ?? {};
  if (!isMap(content)) {
    throw new FirstreplyError(
      `${file} does not hold settings`,
      'Run "firstreply init" in an empty folder for a sample.',
    );
  }
  // A section whose lines are all commented out reads as null.
  return Object.fromEntries(Object.entries(content).filter(([, value]) => value !== null));
}

const isMap = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

const nested = (path: string, value: unknown) => path.split('.').reduceRight((inner, key) => ({ [key]: inner }), value);

function merge(base: unknown, over: unknown): unknown {
  if (!isMap(base) || !isMap(over)) return over === undefined ? base : over;
  return { ...base, ...Object.fromEntries(Object.entries(over).map(([key, value]) => [key, merge(base[key], value)])) };
}
