import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import { version } from '../package.js';
import { resultSchema } from '../result.js';
import { problemSchema } from './problem.js';
import type { Route } from './route.js';

const COMPONENTS = { Result: resultSchema, Problem: problemSchema };
const reference = (name: string) => ({ $ref: `#/components/schemas/${name}` });

/** `own` is the component that is being described, which must not become a reference to itself. */
function jsonSchema(schema: z.ZodType, io: 'input' | 'output', own?: string) {
  const { $schema: _, ...described } = z.toJSONSchema(schema, {
    io,
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema: written }) {
      if (zodSchema._zod.def.type === 'date') Object.assign(written, { type: 'string', format: 'date-time' });
      // Answers may gain fields, and a generated client must not refuse those.
      if (io === 'output' && written.additionalProperties === false) delete written.additionalProperties;
      const [name] = Object.entries(COMPONENTS).find(([, component]) => component === zodSchema) ?? [];
      if (!name || name === own) return;
      for (const key of Object.keys(written)) delete written[key];
      Object.assign(written, reference(name));
    },
  });
  return described;
}

function operation({ name, path, summary, open, headers = {}, query, body, file, status = 200, answer }: Route) {
  const text = { type: 'string' };
  const filters = query && jsonSchema(query, 'input');
  const content = {
    ...(body && { 'application/json': { schema: jsonSchema(body, 'input') } }),
    ...(file && { [file.type]: {} }),
  };
  return {
    operationId: name,
    summary,
    security: open ? [] : undefined,
    parameters: [
      ...(path.includes('{id}') ? [{ name: 'id', in: 'path', required: true, schema: text }] : []),
      ...Object.entries(filters?.properties ?? {}).map(([key, schema]) => ({ name: key, in: 'query', schema })),
      ...Object.entries(headers).map(([key, description]) => ({ name: key, in: 'header', description, schema: text })),
    ],
    requestBody: body || file ? { required: true, content } : undefined,
    responses: {
      [status]: {
        description: STATUS_CODES[status],
        content: answer && { 'application/json': { schema: jsonSchema(answer, 'output') } },
      },
      default: { description: 'A problem', content: { 'application/problem+json': { schema: reference('Problem') } } },
    },
  };
}

const eventSchema = z.object({ type: z.literal('ticket.triaged'), timestamp: z.iso.datetime(), data: resultSchema });

export function describeApi(routes: readonly Route[]) {
  const paths: Record<string, Record<string, unknown>> = {};
  for (const route of routes) paths[route.path] = { ...paths[route.path], [route.method]: operation(route) };
  const schemas = Object.entries(COMPONENTS).map(([name, schema]) => [name, jsonSchema(schema, 'output', name)]);
  return {
    openapi: '3.1.0',
    info: { title: 'firstreply', version, license: { name: 'MIT', identifier: 'MIT' } },
    security: [{ key: [] }],
    paths,
    webhooks: {
      'ticket.triaged': {
        post: {
          summary: 'Sent to events.url for every outcome, signed as Standard Webhooks',
          security: [],
          requestBody: { content: { 'application/json': { schema: jsonSchema(eventSchema, 'output') } } },
          responses: { '2XX': { description: 'Received' } },
        },
      },
    },
    components: { securitySchemes: { key: { type: 'http', scheme: 'bearer' } }, schemas: Object.fromEntries(schemas) },
  };
}
