/** Prints docs/settings.md. */
import { z } from 'zod';
import { VARIABLES } from '../src/config/load.js';
import { settingsSchema } from '../src/config/schema.js';
import { code, table } from './markdown.js';
import { OTHER_VARIABLES } from './variables.js';

type Schema = z.core.JSONSchema.JSONSchema;
type Row = [setting: string, value: string, fallback: string, meaning: string];

const INTRODUCTION = `# Settings

<!-- Generated from src/config by "npm run docs:settings". -->

Every setting is optional, unless it is marked as required within a section that you use. They are read from
\`firstreply.yaml\`, or the file that \`--config\` names; \`firstreply init\` writes one to start from. A variable wins over
the file, and a flag over both. Relative paths start from the file's folder. An unknown key is an error.`;

const SECRETS = `Secrets come only from the environment, or from a \`.env\` file in the working folder or beside the config.`;

const schemasIn = (value: unknown): Schema[] => [value].flat().filter((item) => typeof item === 'object') as Schema[];
const formsOf = (schema: Schema): Schema[] =>
  schema.anyOf ? schema.anyOf.flatMap(formsOf) : schema.type === 'null' ? [] : [schema];

function rangeOf({ minimum, exclusiveMinimum, maximum = Number.MAX_SAFE_INTEGER }: Schema): string {
  const lower =
    minimum === undefined ? exclusiveMinimum !== undefined && `above ${exclusiveMinimum}` : `from ${minimum}`;
  return [lower, maximum < Number.MAX_SAFE_INTEGER && `up to ${maximum}`].filter(Boolean).join(' ');
}

function describeForm(form: Schema): string {
  const inner = (value: unknown) => schemasIn(value).map(describeValue).join('');
  if (form.enum) return form.enum.map(code).join(', ');
  if (form.type === 'string') return form.format === 'uri' ? 'URL' : 'text';
  if (form.type === 'boolean') return '`true`, `false`';
  if (form.type === 'array') return `list of (${inner(form.items)})`.replace(/\((\w+)\)$/, '$1');
  if (form.type === 'object') return form.properties ? 'keys' : `names, each with ${inner(form.additionalProperties)}`;
  return form.type ? `${form.type} ${rangeOf(form)}`.trim() : 'anything';
}

const describeValue = (schema: Schema): string => formsOf(schema).map(describeForm).join(' or ');

/** The rows of the keys below a setting. */
function keysOf(path: string, schema: Schema): Row[] {
  return formsOf(schema).flatMap((form) => [
    ...schemasIn(form.items).flatMap((item) => keysOf(`${path}[]`, item)),
    ...Object.entries(form.properties ?? {}).flatMap(([key, value]) =>
      schemasIn(value).flatMap((inner) => rowsOf(`${path}.${key}`, inner, form.required?.includes(key))),
    ),
  ]);
}

function rowsOf(path: string, schema: Schema, required = false): Row[] {
  const fallback =
    typeof schema.default === 'object' || [undefined, ''].some((none) => none === schema.default)
      ? ''
      : code(schema.default);
  const row: Row = [code(path), describeValue(schema), required ? 'required' : fallback, schema.description ?? ''];
  const isMereHeading = row[1] === 'keys' && !schema.description;
  return [...(isMereHeading ? [] : [row]), ...keysOf(path, schema)];
}

const { properties = {} } = z.toJSONSchema(settingsSchema, { io: 'input' });
const sections = new Map<string, Row[]>([['General', []]]);
for (const [key, value] of Object.entries(properties)) {
  for (const schema of schemasIn(value)) {
    const title = keysOf(key, schema).length > 0 ? code(key) : 'General';
    sections.set(title, [...(sections.get(title) ?? []), ...rowsOf(key, schema)]);
  }
}
const variables = [
  ...Object.entries(VARIABLES).map(([name, path]) => [code(name), `Sets ${code(path)}`]),
  ...OTHER_VARIABLES.map(([names, meaning]) => [names.split(' ').map(code).join(', '), meaning]),
];

console.log(
  [
    INTRODUCTION,
    ...[...sections].flatMap(([title, rows]) => [
      `## ${title}`,
      table(['Setting', 'Value', 'Default', 'Meaning'], rows),
    ]),
    '## Environment variables',
    SECRETS,
    table(['Variable', 'Meaning'], variables),
  ].join('\n\n'),
);
