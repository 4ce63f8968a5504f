import type { z } from 'zod';

export type Schema = z.core.JSONSchema.JSONSchema;

const schemasIn = (value: unknown) => [value].flat().filter((item) => item && typeof item === 'object') as Schema[];

/** Each field's path with a type or a value that it may have. A field comes once for each. */
function* formsOf(path: string, schema: Schema): Generator<[path: string, form: string]> {
  for (const type of [schema.type ?? []].flat()) yield [path, type];
  if (schema.$ref) yield [path, schema.$ref.replace(/.*\//, '')];
  for (const value of schema.enum ?? ('const' in schema ? [schema.const] : [])) yield [path, JSON.stringify(value)];
  for (const form of schemasIn(schema.anyOf ?? schema.oneOf ?? schema.allOf)) yield* formsOf(path, form);
  for (const item of schemasIn(schema.items)) yield* formsOf(`${path}[]`, item);
  for (const value of schemasIn(schema.additionalProperties)) yield* formsOf(`${path}.*`, value);
  for (const [key, value] of Object.entries(schema.properties ?? {})) {
    for (const field of schemasIn(value)) yield* formsOf(`${path}.${key}`, field);
  }
}

/** What a program may send. Each form is a line of its own, since accepting more breaks nobody. */
export const inputFields = (path: string, schema: Schema) =>
  Array.from(formsOf(path, schema), ([field, form]) => `${field}: ${form}`);

/** What a program may read. A field's types share a line, since one more, such as null, would break its readers. */
export function outputFields(path: string, schema: Schema): string[] {
  const lines: string[] = [];
  const closed = new Map<string, Set<string>>();
  for (const [field, form] of formsOf(path, schema)) {
    // A list of values may grow, except for the two that programs branch on.
    if (form.startsWith('"') && !/\.(?:kind|action)$/.test(field)) lines.push(`${field}: ${form}`);
    else closed.set(field, (closed.get(field) ?? new Set()).add(form));
  }
  return [...lines, ...Array.from(closed, ([field, forms]) => `${field}: ${[...forms].sort().join(' | ')}`)];
}

/** The fields of an answer that has no schema, as far as this example shows them. */
export function exampleFields(path: string, value: unknown): string[] {
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => exampleFields(`${path}[]`, item))];
  if (value === null) return [path];
  if (typeof value !== 'object') return [path, `${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => exampleFields(`${path}.${key}`, inner));
}
