const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
const ENCODINGS = {
  [PCM]: { 8: 'wav8', 16: 'int16', 24: 'int24', 32: 'int32' },
  [FLOAT]: { 32: 'float32', 64: 'float64' },
};
/** The longest form of the fmt chunk. */
const MAX_FIELD_BYTES = 40;

export const isWav = (start) =>
  /^(RIFF|RIFX|RF64|BW64)[^]{4}WAVE|^riff\.\x91/.test(start.toString('latin1'));

/** A recorder that cannot seek back to its header leaves 0 there, or nearly 2 or 4 GiB. */
const isPlaceholder = (size) =>
  size === 0 || (size >= 0xffff0000 && size < 2 ** 32) || Math.abs(size - 2 ** 31) <= 2 ** 16;

/** Reads up to the samples. `size` is their bytes and `end` the file's; both are infinite if unknown. */
export async function readWavHeader(reader) {
  const riff = await reader.read(12);
  if (/^(RIFX|riff)/.test(riff.toString('latin1')))
    throw new Error('it is big-endian WAV or Wave64; save it as plain WAV or RF64');
  let [end, longSize, encoding] = [8 + riff.readUInt32LE(4)];
  for (;;) {
    const head = await reader.read(8);
    if (head.length < 8) throw new Error('the WAV file ends before its data chunk');
    const [name, declared] = [head.toString('latin1', 0, 4), head.readUInt32LE(4)];
    if (name === 'data') {
      if (!encoding) throw new Error('the WAV file has no fmt chunk before its data');
      const size = longSize ?? declared;
      const hasMoreChunks =
        end >= reader.position + size + 8 && (size > 0 || !isPlaceholder(end - 8));
      if (isPlaceholder(size) && !hasMoreChunks) return { encoding, size: Infinity, end: Infinity };
      return { encoding, size, end };
    }
    const fields = await reader.peek(Math.min(declared, MAX_FIELD_BYTES));
    if (['fmt ', 'ds64'].includes(name) && fields.length < 16)
      throw new Error(`the WAV file's ${name.trim()} chunk is cut short`);
    if (name === 'fmt ') encoding = encodingOf(fields);
    if (name === 'ds64')
      [end, longSize] = [8 + Number(fields.readBigUInt64LE(0)), Number(fields.readBigUInt64LE(8))];
    await reader.skip(declared + (declared % 2));
  }
}

function encodingOf(fields) {
  const [tag, channels, frameBytes, bits] = [0, 2, 12, 14].map((at) => fields.readUInt16LE(at));
  if (channels !== 2)
    throw new Error(`I and Q need a WAV file of 2 channels, and this has ${channels}`);
  const kind = tag === EXTENSIBLE && fields.length >= 26 ? fields.readUInt16LE(24) : tag;
  const containerBits = 8 * Math.ceil(bits / 8);
  const encoding = frameBytes * 4 === containerBits && ENCODINGS[kind]?.[containerBits];
  if (encoding) return encoding;
  throw new Error(
    `the WAV file has format ${kind}, with ${bits} bits in frames of ${frameBytes} bytes; save it as PCM or float`,
  );
}
