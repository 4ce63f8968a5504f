import type { Socket } from 'node:net';
import type { PGlite } from '@electric-sql/pglite';

// A client that is suspended in mid-transaction must not hold up everyone else for ever.
const IDLE_LIMIT_MS = 60_000;
const AUTHENTICATED_AND_READY = Buffer.from('R\0\0\0\x08\0\0\0\0Z\0\0\0\x05I', 'latin1');
const SYNC = Buffer.from('S\0\0\0\x04', 'latin1');

/** Speaks the Postgres protocol to one client until it leaves, then undoes whatever it left unfinished. */
export async function serveSession(socket: Socket, postgres: PGlite): Promise<void> {
  let batch: Buffer[] = [];
  let idle = true;
  let watchdog: NodeJS.Timeout | undefined;
  const reply = (bytes: Uint8Array) => {
    socket.write(bytes);
    watchdog = setTimeout(() => socket.destroy(), IDLE_LIMIT_MS);
  };

  for await (const { type, bytes } of messages(socket)) {
    if (type === 'X') break;
    if (type !== 'startup') batch.push(bytes);
    if (!['startup', 'Q', 'S'].includes(type)) continue;
    clearTimeout(watchdog);
    const answer = type === 'startup' ? AUTHENTICATED_AND_READY : await ask(postgres, Buffer.concat(batch));
    batch = [];
    idle = answer.toString('latin1', answer.length - 6) === 'Z\0\0\0\x05I';
    reply(answer);
  }

  clearTimeout(watchdog);
  socket.destroy();
  if (idle) return;
  await ask(postgres, SYNC);
  await postgres.exec('rollback');
}

/** Streamed, because `execProtocolRaw` also parses each answer, and keeps them all in memory. */
async function ask(postgres: PGlite, request: Buffer): Promise<Buffer> {
  const parts: Buffer[] = [];
  // Copied, because PGlite reuses its output buffer.
  await postgres.execProtocolRawStream(request, { onRawData: (bytes) => parts.push(Buffer.from(bytes)) });
  return Buffer.concat(parts);
}

/** A message is a type byte (absent from the first) and a length that counts itself. */
async function* messages(socket: Socket): AsyncGenerator<{ type: string; bytes: Buffer }> {
  let typeBytes = 0;
  let parts: Buffer[] = [];
  let size = 0;
  let needed = 4;
  try {
    for await (const part of socket as AsyncIterable<Buffer>) {
      parts.push(part);
      size += part.length;
      if (size < needed) continue;
      let rest = Buffer.concat(parts);
      for (;;) {
        needed = rest.length < typeBytes + 4 ? typeBytes + 4 : typeBytes + Math.max(4, rest.readUInt32BE(typeBytes));
        if (rest.length < needed) break;
        yield { type: typeBytes ? rest.toString('latin1', 0, 1) : 'startup', bytes: rest.subarray(0, needed) };
        rest = rest.subarray(needed);
        typeBytes = 1;
      }
      parts = [rest];
      size = rest.length;
    }
  } catch {
    // A client that was killed has left, like any other.
  }
}
