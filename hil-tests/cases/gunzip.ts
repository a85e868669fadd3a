import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { messageOf, systemCodeOf } from '../../protocol/errors.js';

type Chunks = AsyncIterable<Uint8Array>;

/** At least the first `count` bytes, if there are so many, and the whole stream again. */
export async function peek(input: Chunks, count: number): Promise<[start: Buffer, all: Chunks]> {
  const rest = (async function* () {
    yield* input;
  })();
  let start = Buffer.alloc(0);
  while (start.length < count) {
    const next = await rest.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  async function* all(): Chunks {
    try {
      yield start;
      yield* rest;
    } finally {
      await rest.return();
    }
  }
  return [start, all()];
}

/** Unpacks a stream that starts as gzip does, to at most `maxBytes`. Any other passes as it is. */
export async function* gunzipped(input: Chunks, maxBytes: number): Chunks {
  const [start, all] = await peek(input, 2);
  if (start[0] !== 0x1f || start[1] !== 0x8b) {
    yield* all;
    return;
  }

  let unpacked = 0;
  // The loop below meets any error, since the pipeline destroys the last stream with it.
  const gunzip = pipeline(Readable.from(all), createGunzip(), () => undefined);
  try {
    for await (const chunk of gunzip as Chunks) {
      if ((unpacked += chunk.length) > maxBytes)
        throw new Error(`it unpacks to more than ${maxBytes / 2 ** 20} MiB`);
      yield chunk;
    }
  } catch (cause) {
    if (!String(systemCodeOf(cause)).startsWith('Z_')) throw cause;
    throw new Error(`its gzip data is damaged or cut short: ${messageOf(cause)}`, { cause });
  }
}
