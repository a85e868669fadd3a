/** Takes bytes from a stream in order. It never seeks, so a pipe serves as well as a file. */
export class ByteReader {
  #chunks;
  #held = Buffer.alloc(0);
  position = 0;

  constructor(stream) {
    this.#chunks = stream[Symbol.asyncIterator]();
  }

  /** The next `count` bytes, or fewer at the end. They stay to be read. */
  async peek(count) {
    while (this.#held.length < count) {
      const { done, value } = await this.#chunks.next();
      if (done) break;
      this.#held = Buffer.concat([this.#held, value]);
    }
    return this.#held.subarray(0, count);
  }

  async read(count) {
    const bytes = await this.peek(count);
    this.#held = this.#held.subarray(bytes.length);
    this.position += bytes.length;
    return bytes;
  }

  /** Gives the number of bytes that there were to skip. */
  async skip(count) {
    let left = count;
    while (left > 0 && (await this.peek(1)).length > 0)
      left -= (await this.read(Math.min(left, this.#held.length))).length;
    return count - left;
  }
}
