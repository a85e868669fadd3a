import { crc32 } from 'node:zlib';

export const PROTOCOL_VERSION = 1;

/** The two directions share no kind, so a link that echoes cannot pass for a device. */
export const FrameKind = {
  Open: 1,
  Request: 2,
  Sync: 3,
  Opened: 9,
  Reply: 10,
  Synced: 11,
  Missed: 12,
  Closed: 13,
} as const;

export const Slip = { End: 0xc0, Escape: 0xdb, EscapedEnd: 0xdc, EscapedEscape: 0xdd } as const;

/** No device sends a longer payload, so a receiver needs no larger buffer. */
export const MAX_PAYLOAD_BYTES = 4096;

const HEADER_BYTES = 5;
const CRC_BYTES = 4;
const MAX_FRAME_BYTES = HEADER_BYTES + MAX_PAYLOAD_BYTES + CRC_BYTES;

export interface Frame {
  readonly version: number;
  readonly kind: number;
  readonly sequence: number;
  readonly ack: number;
  readonly payload: Uint8Array;
}

/** The frame as it goes on the wire, between delimiters. */
export function encodeFrame({ version, kind, sequence, ack, payload }: Frame): Buffer {
  const checked = HEADER_BYTES + payload.length;
  const plain = Buffer.allocUnsafe(checked + CRC_BYTES);
  plain[0] = (version << 4) | kind;
  plain.writeUInt16BE(sequence, 1);
  plain.writeUInt16BE(ack, 3);
  plain.set(payload, HEADER_BYTES);
  plain.writeUInt32LE(crc32(plain.subarray(0, checked)), checked);
  return escape(plain);
}

// Few bytes need escaping, so the runs between them are found and moved by native calls.

function escape(plain: Buffer): Buffer {
  const places = [...placesOf(Slip.End, plain), ...placesOf(Slip.Escape, plain)].sort(
    (a, b) => b - a,
  );
  const wire = Buffer.allocUnsafe(plain.length + places.length + 2);
  wire.set(plain, 1);
  let end = plain.length;
  let shift = places.length;
  for (const place of places) {
    wire.copyWithin(place + 2 + shift, place + 2, end + 1);
    wire[place + shift] = Slip.Escape;
    wire[place + shift + 1] = plain[place] === Slip.End ? Slip.EscapedEnd : Slip.EscapedEscape;
    end = place;
    shift--;
  }
  wire[0] = wire[wire.length - 1] = Slip.End;
  return wire;
}

/** Undoes SLIP's escapes in place. Returns the new length, or -1 for an invalid escape. */
function unescape(bytes: Buffer): number {
  const places = placesOf(Slip.Escape, bytes);
  for (const [removed, place] of places.entries()) {
    const code = bytes[place + 1];
    if (code !== Slip.EscapedEnd && code !== Slip.EscapedEscape) return -1;
    bytes[place - removed] = code === Slip.EscapedEnd ? Slip.End : Slip.Escape;
    bytes.copyWithin(place + 1 - removed, place + 2, places[removed + 1] ?? bytes.length);
  }
  return bytes.length - places.length;
}

function placesOf(byte: number, bytes: Buffer): number[] {
  const places: number[] = [];
  for (let at = bytes.indexOf(byte); at >= 0; at = bytes.indexOf(byte, at + 1)) places.push(at);
  return places;
}

/** Finds frames in a stream of bytes, in bounded memory, whatever the bytes are. */
export class FrameParser {
  /** The start of a frame whose end has yet to come. */
  readonly #begun = Buffer.allocUnsafe(2 * MAX_FRAME_BYTES);
  #begunSize = 0;

  /** Returns the frames that these bytes complete, with `damaged` for each that is unsound. */
  push(chunk: Uint8Array): (Frame | 'damaged')[] {
    const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    const frames: (Frame | 'damaged')[] = [];
    let start = 0;
    for (const end of placesOf(Slip.End, bytes)) {
      const size = this.#begunSize + end - start;
      if (size > this.#begun.length) {
        frames.push('damaged');
      } else if (size > 0) {
        const frame = Buffer.allocUnsafe(size);
        if (this.#begunSize > 0) this.#begun.copy(frame, 0, 0, this.#begunSize);
        bytes.copy(frame, this.#begunSize, start, end);
        frames.push(decodeFrame(frame));
      }
      this.#begunSize = 0;
      start = end + 1;
    }
    // What does not fit is only counted.
    bytes.copy(this.#begun, this.#begunSize, start);
    this.#begunSize = Math.min(this.#begunSize + bytes.length - start, this.#begun.length + 1);
    return frames;
  }
}

function decodeFrame(bytes: Buffer): Frame | 'damaged' {
  const size = unescape(bytes);
  const checked = size - CRC_BYTES;
  if (checked < HEADER_BYTES || size > MAX_FRAME_BYTES) return 'damaged';
  if (crc32(bytes.subarray(0, checked)) !== bytes.readUInt32LE(checked)) return 'damaged';
  const first = bytes.readUInt8(0);
  return {
    version: first >> 4,
    kind: first & 0xf,
    sequence: bytes.readUInt16BE(1),
    ack: bytes.readUInt16BE(3),
    payload: bytes.subarray(HEADER_BYTES, checked),
  };
}
