// Packets: many short ones, and lengths and runs at which an encoder's counters wrap or its blocks end.

import {
  USUAL_MAX_PACKET_BYTES,
  type BytesType,
} from '../../../firmware-rtl/units/user/core/value-types.js';
import type { RandomWords } from '../../../protocol/random-words.js';
import type { Port, PortGroup } from './port-group.js';

/** The ends of a byte's range, and the flags and escapes of HDLC and SLIP. */
const SPECIAL_BYTES = [
  0x00, 0xff, 0x7e, 0x7d, 0xc0, 0xdb, 0x80, 0x01, 0x7f, 0x5e, 0x5d, 0xdc, 0xdd,
];
/** Every run is tried at each of these lengths, in this order. COBS has blocks of 254 bytes. */
const RUN_LENGTHS = [
  ...[254, 255, 256, 253, 257, 127, 128, 129, 130, 126, 63, 64, 65, 31, 32, 33, 15, 16, 17],
  ...[258, 508, 509, 510, 511, 512, 513, 507],
];
/** Non-zero bytes that each differ from the last; one non-zero byte repeated; zeros. */
const RUN_KINDS = ['varied', 'equal', 'zeros'] as const;
/** The planned packets may be this many bytes ahead of the drawn ones, and then they share evenly. */
const PLANNED_LEAD_BYTES = 16_384;

type RunKind = (typeof RUN_KINDS)[number];

class PacketSource {
  readonly #least: number;
  readonly #most: number;
  readonly #planned = this.#plan();
  #plannedCredit = PLANNED_LEAD_BYTES;

  constructor(
    { least, most = Math.max(USUAL_MAX_PACKET_BYTES, least) }: BytesType,
    private readonly random: RandomWords,
  ) {
    this.#least = least;
    this.#most = most;
  }

  next(): Uint8Array {
    // Short packets come between the planned ones, so that a slow core sees both.
    if (this.#plannedCredit > 0 && this.random.oneIn(2)) {
      const { value } = this.#planned.next();
      this.#plannedCredit -= value?.length ?? Infinity;
      if (value) return value;
    }
    const packet = this.#draw();
    this.#plannedCredit += packet.length;
    return packet;
  }

  /** A packet as long as another port's: the same, or with one bit changed, or with other contents. */
  like(other: Uint8Array): Uint8Array {
    const { random } = this;
    if (this.#fit(other.length) !== other.length) return this.next();
    if (random.oneIn(2)) return this.#filled(other.length);
    const [packet, at] = [other.slice(), random.below(other.length)];
    if (random.oneIn(2)) packet[at] = (other[at] as number) ^ (1 << random.below(8));
    return packet;
  }

  *#plan(): Generator<Uint8Array, undefined> {
    const [least, most] = [this.#least, this.#most];
    for (const byte of SPECIAL_BYTES) yield new Uint8Array(least).fill(byte);
    for (let length = least; length <= Math.min(most, least + 9); length++)
      yield this.#noise(length);
    for (const length of RUN_LENGTHS.filter((each) => each <= most)) {
      for (const kind of RUN_KINDS) {
        // Alone, and at the start, end and middle. After a start comes only the byte that ends the run.
        for (const [before, after] of [
          [0, 0],
          [0, 1],
          [2, 0],
          [3, 3],
        ] as const) {
          yield this.#withRun(kind, length, before, after);
        }
      }
      if (length === 257) yield this.#noise(this.#fit(USUAL_MAX_PACKET_BYTES));
    }
    yield this.#noise(most);
    for (const byte of [0x00, 0xff]) yield new Uint8Array(this.#fit(4096)).fill(byte);
    yield this.#noise(this.#fit(most - 1));
    for (let power = 16; power <= most; power *= 2) {
      for (const length of [power - 1, power, power + 1]) yield this.#noise(this.#fit(length));
    }
  }

  #draw(): Uint8Array {
    const { random } = this;
    const choice = random.below(32);
    if (choice < 20) return this.#filled(this.#fit(this.#least + random.lowBelow(24)));
    if (choice < 24) return this.#filled(this.#fit(this.#edgeLength()));
    if (choice < 26) return this.#filled(this.#anyLength());
    const length = Math.min(
      this.#most,
      random.oneIn(2) ? random.pick(RUN_LENGTHS) : this.#edgeLength(),
    );
    const margin = (): number => {
      if (random.oneIn(3)) return 0;
      return random.oneIn(8) ? this.#edgeLength() : 1 + random.lowBelow(12);
    };
    return this.#withRun(random.pick(RUN_KINDS), length, margin(), margin());
  }

  #fit(length: number): number {
    return Math.max(this.#least, Math.min(this.#most, length));
  }

  /** A power of two. Above 256, each is half as likely as the last, and so gets as many bytes. */
  #scale(): number {
    let scale = 4 << this.random.below(7);
    while (scale >= 256 && scale < this.#most && this.random.oneIn(2)) scale *= 2;
    return scale;
  }

  #edgeLength(): number {
    return Math.max(1, Math.min(this.#scale(), this.#most) + this.random.between(-3, 2));
  }

  #anyLength(): number {
    return this.random.between(this.#least, this.#fit(this.#least + 2 * this.#scale()));
  }

  #noise(length: number): Uint8Array {
    const packet = new Uint8Array(length);
    this.random.fill(packet);
    return packet;
  }

  #anyByte(): number {
    const { random } = this;
    return random.oneIn(3)
      ? random.below(256)
      : (SPECIAL_BYTES[random.lowBelow(SPECIAL_BYTES.length)] as number);
  }

  /** Noise, or noise strewn with special bytes, or short runs, or one byte throughout. */
  #filled(length: number): Uint8Array {
    const { random } = this;
    const packet = this.#noise(length);
    const style = random.below(8);
    if (style < 3) return packet;
    if (style === 3) return packet.fill(this.#anyByte());
    const stride = 1 + random.lowBelow(4) + (length >> 4);
    for (let at = random.below(stride); at < length; at += random.below(stride)) {
      const byte = this.#anyByte();
      const end = Math.min(length, at + 1 + (style < 6 ? 0 : random.lowBelow(8 * stride)));
      while (at < end) packet[at++] = byte;
    }
    return packet;
  }

  /** A run of exactly `length` bytes, with about as many others before and after it as are asked for. */
  #withRun(kind: RunKind, length: number, before: number, after: number): Uint8Array {
    const { random } = this;
    const packet = this.#filled(this.#fit(before + length + after));
    const spare = packet.length - length;
    const start = after === 0 ? spare : Math.min(before, spare);
    const end = start + length;
    let byte = kind === 'zeros' ? 0 : this.#anyByte() || 1;
    packet.fill(byte, start, end);
    if (kind === 'varied') {
      for (let at = start; at < end; at++) {
        byte += 1 + random.below(254);
        if (byte > 255) byte -= 255;
        packet[at] = byte;
      }
    }
    for (const at of [start - 1, end]) {
      if (at < 0 || at >= packet.length) continue;
      if (kind === 'varied') packet[at] = 0;
      else if (packet[at] === byte) packet[at] = byte ^ random.between(1, 255);
    }
    return packet;
  }
}

export function packetPorts(
  declared: readonly Port<BytesType>[],
  random: RandomWords,
): PortGroup | undefined {
  if (declared.length === 0) return undefined;
  const ports = declared.map(({ type, index }) => ({
    index,
    source: new PacketSource(type, random),
  }));
  return {
    // Crossed with other ports' corners, long packets would use up a run. Each source plans its own.
    cornerPorts: [],
    draw(row) {
      let last: Uint8Array | undefined;
      for (const { index, source } of ports) {
        last = last && random.oneIn(2) ? source.like(last) : source.next();
        row[index] = last;
      }
    },
  };
}
