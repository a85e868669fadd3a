import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openCapture } from '../../../examples/iq/capture.mjs';
import { scratchFolder } from '../support/command.js';

const folder = scratchFolder();
const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part.buffer ?? part)));
const joined = (...parts) => Buffer.concat(parts);
const chunk = (name, body, size = body.length) =>
  joined(bytesOf(name, Uint32Array.of(size)), body, Buffer.alloc(body.length % 2));
const wav = (chunks, magic = 'RIFF', size = undefined) =>
  chunk(magic, joined(bytesOf('WAVE'), ...chunks), size);
const fmt = (tag, bits, channels = 2, ...more) =>
  chunk(
    'fmt ',
    bytesOf(Uint16Array.of(tag, channels, 8000, 0, 0, 0, (channels * bits) / 8, bits, ...more)),
  );

const SHORTS = bytesOf(Int16Array.of(100, -2));
const data = (numbers) => chunk('data', bytesOf(numbers));
const PCM16 = [fmt(1, 16), chunk('data', SHORTS)];
const UNKNOWN = 2 ** 32 - 1;

async function read(content, name = 'capture', format = undefined) {
  writeFileSync(join(folder, name), content);
  const [numbers, warnings, losses] = [[], [], []];
  const listeners = { warn: (text) => warnings.push(text), lose: (text) => losses.push(text) };
  for await (const part of (await openCapture(join(folder, name), format, listeners)).chunks)
    numbers.push(...part);
  return { numbers, warnings, losses };
}

it.each([
  ['8-bit WAV', wav([fmt(1, 8), data(Uint8Array.of(228, 126))])],
  ['16-bit WAV', wav(PCM16)],
  ['24-bit WAV', wav([fmt(1, 24), data(Uint8Array.of(100, 0, 0, 254, 255, 255))])],
  ['32-bit WAV', wav([fmt(1, 32), data(Int32Array.of(100, -2))])],
  ['WAV of doubles', wav([fmt(3, 64), data(Float64Array.of(100, -2))])],
  [
    'extensible WAV',
    wav([fmt(0xfffe, 32, 2, 22, 32, 3, 0, 3, ...Array(7).fill(0)), data(Float32Array.of(100, -2))]),
  ],
  ['WAV among other chunks', wav([chunk('auxi', bytesOf('odd')), ...PCM16, chunk('LIST', SHORTS)])],
  ['streamed WAV', wav([fmt(1, 16), chunk('data', SHORTS, UNKNOWN)], 'RIFF', UNKNOWN)],
  ['WAV whose sizes were left at 0', wav([fmt(1, 16), chunk('data', SHORTS, 0)], 'RIFF', 36)],
  [
    'RF64',
    wav(
      [
        chunk('ds64', bytesOf(BigUint64Array.of(84n, 4n, 1n))),
        fmt(1, 16),
        chunk('data', SHORTS, UNKNOWN),
        chunk('LIST', SHORTS),
      ],
      'RF64',
      UNKNOWN,
    ),
  ],
  ['raw int16', SHORTS, 'capture', 'int16'],
  ['signed bytes, by the extension', Int8Array.of(100, -2), 'capture.cs8'],
])('reads %s', async (_, content, name, format) => {
  expect(await read(content, name, format)).toEqual({
    numbers: [100, -2],
    warnings: [],
    losses: [],
  });
});

it("centres an RTL-SDR's bytes", async () => {
  expect((await read(Buffer.of(255, 127), 'capture', 'cu8')).numbers).toEqual([127.5, -0.5]);
});

it.each([
  [wav([fmt(1, 16), data(Int16Array.of(100, -2, 3))]), 'half sample'],
  [wav([fmt(1, 16), chunk('data', SHORTS, 8)]), 'cut short'],
  [joined(wav(PCM16), SHORTS), '4 bytes beyond the end'],
])('reports what is lost (%#)', async (content, loss) => {
  expect(await read(content)).toMatchObject({
    numbers: [100, -2],
    losses: [expect.stringContaining(loss)],
  });
});

it.each([
  [wav([fmt(1, 16, 1), chunk('data', SHORTS)]), '2 channels, and this has 1'],
  [wav([fmt(6, 8), chunk('data', SHORTS)]), 'has format 6'],
  [wav([fmt(1, 16)]), 'ends before its data'],
  [wav([chunk('data', SHORTS)]), 'no fmt chunk'],
  [wav(PCM16, 'RIFX'), 'big-endian'],
  [SHORTS, 'no WAV header'],
])('refuses what is no I/Q in WAV (%#)', async (content, cause) => {
  await expect(read(content, 'capture.wav')).rejects.toThrow(cause);
});
