import { stat } from 'node:fs/promises';
import type { App } from '../app.js';
import { unreadable } from '../files/text.js';
import { readMessages } from '../messages/inputs.js';
import type { MessageInput } from '../messages/message.js';
import type { Result } from '../result.js';
import type { Inbound } from '../tickets/intake/inbound.js';

const HEAD_BYTES = 32 * 1024;
const REPLY_SIGN = /^(?:references|in-reply-to):|subject"?:\s*"?\p{L}{1,4}:/imu;

/** Why a path cannot be opened. A mistyped name is the caller's slip, and is not kept as a failed ticket. */
export async function faultOf(path: string): Promise<Error | null> {
  if (path === '-') return null;
  return stat(path).then(
    () => null,
    (error) => unreadable(path, error),
  );
}

function inboundOf(input: MessageInput): Inbound {
  const source = { account: 'file', channel: 'file', ref: input.ref };
  return 'raw' in input
    ? { ...source, raw: input.raw }
    : { ...source, raw: { format: 'mime', bytes: Buffer.alloc(0) }, unreadable: input.error };
}

/** A result for each message in these files and folders, in their order, with several triaged at once. */
export async function* triageFiles(app: Pick<App, 'tickets' | 'settings'>, paths: string[]): AsyncIterable<Result> {
  const inHand: Promise<Result>[] = [];
  try {
    for (const path of paths) {
      for await (const input of readMessages(path)) {
        const inbound = inboundOf(input);
        // A reply finds its thread only among the tickets that are stored.
        if (REPLY_SIGN.test(inbound.raw.bytes.toString('utf8', 0, HEAD_BYTES))) yield* inHand.splice(0);
        const result = app.tickets.triageNow(inbound);
        // It is awaited in its turn; until then a failure must not count as unhandled.
        result.catch(() => {});
        inHand.push(result);
        if (inHand.length >= app.settings.service.concurrency) yield* inHand.splice(0, 1);
      }
    }
    yield* inHand;
  } finally {
    await Promise.allSettled(inHand);
  }
}
