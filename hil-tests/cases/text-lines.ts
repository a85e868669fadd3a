import { gunzipped, peek } from './gunzip.js';

/** Room for several operands of millions of bits, in decimal. */
export const MAX_LINE_CHARACTERS = 16 * 2 ** 20;

const MAX_UNPACKED_BYTES = 2 ** 30;

/** Formats that are not text, by their first bytes. */
const BINARY_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^(504b03|d0cf11e0)/, 'a spreadsheet or an archive; save it as CSV'],
  [/^(425a683.3141|fd377a58|28b52ffd|1f8b)/, 'compressed, and not by gzip alone; unpack it'],
  [/^934e554d5059/, "in NumPy's binary format; write it with savetxt"],
  [/^(5244583[23]0a|580a0000|5041523115|89484446)/, 'a binary data file; save it as CSV'],
];

/** By the byte-order mark or, without one, by the zero bytes that ASCII has in UTF-16. */
export function encodingOf(start: Buffer): string {
  const [first, second] = start;
  if (first === 0xff && second === 0xfe) {
    if (start[2] === 0 && start[3] === 0) throw new Error('it is UTF-32; save it as UTF-8');
    return 'utf-16le';
  }
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first === 0 && second === 0) throw new Error('it is not UTF-8 or UTF-16 text');
  return second === 0 ? 'utf-16le' : first === 0 ? 'utf-16be' : 'utf-8';
}

async function* decoded(input: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const [start, all] = await peek(input, 6);
  const [, format] =
    BINARY_FORMATS.find(([magic]) => magic.test(start.toString('hex', 0, 6))) ?? [];
  if (format) throw new Error(`it is ${format}`);
  const decoder = new TextDecoder(encodingOf(start));
  for await (const chunk of all) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

/** Streams a file's lines, whatever their endings, gzipped or not. One that is too long comes as `undefined`. */
export async function* textLines(
  input: AsyncIterable<Uint8Array>,
  maxUnpackedBytes = MAX_UNPACKED_BYTES,
): AsyncGenerator<string | undefined> {
  let line: string | undefined = '';
  let afterReturn = false;
  for await (const text of decoded(gunzipped(input, maxUnpackedBytes))) {
    if (text === '') continue;
    const pieces = text.slice(afterReturn && text.startsWith('\n') ? 1 : 0).split(/\r\n|\n|\r/);
    afterReturn = text.endsWith('\r');
    for (const [index, piece] of pieces.entries()) {
      if (index > 0) {
        yield line;
        line = '';
      }
      line =
        line === undefined || line.length + piece.length > MAX_LINE_CHARACTERS
          ? undefined
          : line + piece;
    }
  }
  if (line !== '') yield line;
}
