import type { z } from 'zod';
import { failureInReply, httpFailure, ModelFailure } from './failures.js';

interface JsonRequest<Reply> {
  url: string;
  key: string | undefined;
  body: object;
  reply: z.ZodType<Reply>;
  signal: AbortSignal;
}

export async function postJson<Reply>({ url, key, body, reply, signal }: JsonRequest<Reply>): Promise<Reply> {
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...(key && { authorization: `Bearer ${key}` }) },
    body: JSON.stringify(body),
    signal,
  });
  if (!response.ok) throw httpFailure(response.status, await response.text(), response.headers);
  const json = await response.json();
  const parsed = reply.safeParse(json);
  if (!parsed.success)
    throw failureInReply(json) ?? new ModelFailure('bad-reply', "replied in a form that is not this API's");
  return parsed.data;
}

/** Servers list their results in any order, each with the index of its input. */
export function inInputOrder<Item extends { index: number }>(items: Item[], inputs: number): Item[] {
  const sorted = items.toSorted((a, b) => a.index - b.index);
  if (sorted.length === inputs && sorted.every(({ index }, position) => index === position)) return sorted;
  throw new ModelFailure('bad-reply', `did not give one result for each of ${inputs} texts`);
}
