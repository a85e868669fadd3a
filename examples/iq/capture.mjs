import { createReadStream } from 'node:fs';
import { extname } from 'node:path';
import { ByteReader } from './byte-reader.mjs';
import { isWav, readWavHeader } from './wav.mjs';

/** The bytes of one number, and how to read it. Integers keep their counts. */
const ENCODINGS = {
  float32: [4, (bytes, at) => bytes.readFloatLE(at)],
  float64: [8, (bytes, at) => bytes.readDoubleLE(at)],
  int8: [1, (bytes, at) => bytes.readInt8(at)],
  int16: [2, (bytes, at) => bytes.readInt16LE(at)],
  int24: [3, (bytes, at) => bytes.readIntLE(at, 3)],
  int32: [4, (bytes, at) => bytes.readInt32LE(at)],
  // An RTL-SDR's zero lies between two codes, and a WAV file's on one.
  uint8: [1, (bytes, at) => bytes[at] - 127.5],
  wav8: [1, (bytes, at) => bytes[at] - 128],
};
/** The names that radio programs use, also as extensions. */
const ALIASES = new Map(
  Object.entries({
    cf32: 'float32',
    cs16: 'int16',
    cs8: 'int8',
    cu8: 'uint8',
    u8: 'uint8',
    wav: 'wav',
  }),
);
export const FORMATS = [...new Set([...ALIASES.values(), ...ALIASES.keys()])];
const CHUNK_SAMPLES = 8192;

/**
 * Opens a WAV file, or raw samples in the format that is given or that the extension names.
 * `warn` hears what is assumed, and `lose` of bytes that are missing or left out.
 */
export async function openCapture(path, format, { warn, lose }) {
  const reader = new ByteReader(path === '-' ? process.stdin : createReadStream(path));
  const extension = extname(path).slice(1).toLowerCase();
  const named = format ? (ALIASES.get(format) ?? format) : ALIASES.get(extension);
  let layout = { encoding: named ?? 'float32', size: Infinity, end: Infinity };
  if (isWav(await reader.peek(12))) {
    layout = await readWavHeader(reader);
    if (named && named !== 'wav' && named !== layout.encoding)
      warn(`it is a WAV file, so its header decides the format, not "${named}"`);
  } else if (named === 'wav') {
    throw new Error('it has no WAV header; if the samples are raw, give their format');
  } else if (!named) {
    if (/^(gz|zip|flac|mp3|npy)$/.test(extension))
      throw new Error('it is neither WAV nor raw samples');
    warn('it has no header and no format is given, so it is read as float32');
  }
  return { encoding: layout.encoding, chunks: samplesOf(reader, layout, lose) };
}

async function* samplesOf(reader, { encoding, size, end }, lose) {
  const [width, decode] = ENCODINGS[encoding];
  let left = size;
  while (left > 0) {
    const bytes = await reader.read(Math.min(left, 2 * width * CHUNK_SAMPLES));
    if (bytes.length === 0) break;
    left -= bytes.length;
    const spare = bytes.length % (2 * width);
    const length = (bytes.length - spare) / width;
    if (length > 0) yield Float64Array.from({ length }, (_, index) => decode(bytes, index * width));
    if (spare > 0)
      lose(
        `it ends in the middle of a sample; that half sample (${spare} of ${2 * width} bytes) is left out`,
      );
  }
  if (size === Infinity) return;
  if (left > 0)
    lose(`it is cut short: ${left} of the ${size} bytes that its header promises are missing`);
  await reader.skip(Math.max(end - reader.position, size % 2));
  const extra = await reader.skip(Number.MAX_SAFE_INTEGER);
  if (extra > 0) lose(`${extra} bytes beyond the end that its header gives are left out`);
}
