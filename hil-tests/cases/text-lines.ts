/** Room for several operands of millions of bits, in decimal. */
export const MOST_LINE_CHARACTERS = 16 * 2 ** 20;

/** By the byte-order mark or, without one, by the zero bytes that ASCII has in UTF-16. */
function encodingOf(start: Uint8Array): string {
  const [first, second] = start;
  if (first === 0xff && second === 0xfe) {
    if (start[2] === 0 && start[3] === 0) throw new Error('it is UTF-32; save it as UTF-8');
    return 'utf-16le';
  }
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first === 0 && second === 0) throw new Error('it is not UTF-8 or UTF-16 text');
  if (first === 0x50 && second === 0x4b && start[2] === 3)
    throw new Error('it is a spreadsheet or an archive; save it as CSV');
  return second === 0 ? 'utf-16le' : first === 0 ? 'utf-16be' : 'utf-8';
}

async function* decoded(input: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let start = Buffer.alloc(0);
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of input) {
    if (decoder) {
      yield decoder.decode(chunk, { stream: true });
    } else if ((start = Buffer.concat([start, chunk])).length >= 4) {
      decoder = new TextDecoder(encodingOf(start));
      yield decoder.decode(start, { stream: true });
    }
  }
  yield decoder ? decoder.decode() : new TextDecoder(encodingOf(start)).decode(start);
}

/** Streams a file's lines, whatever their endings. One that is too long comes as `undefined`. */
export async function* textLines(
  input: AsyncIterable<Uint8Array>,
): AsyncGenerator<string | undefined> {
  let line: string | undefined = '';
  let afterReturn = false;
  for await (const text of decoded(input)) {
    if (text === '') continue;
    const pieces = text.slice(afterReturn && text.startsWith('\n') ? 1 : 0).split(/\r\n|\n|\r/);
    afterReturn = text.endsWith('\r');
    for (const [index, piece] of pieces.entries()) {
      if (index > 0) {
        yield line;
        line = '';
      }
      line =
        line === undefined || line.length + piece.length > MOST_LINE_CHARACTERS
          ? undefined
          : line + piece;
    }
  }
  if (line !== '') yield line;
}
