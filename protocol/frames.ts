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

/** No device sends more, so a receiver needs no larger buffer. */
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

  const wire = Buffer.allocUnsafe(2 * plain.length + 2);
  let size = 0;
  wire[size++] = Slip.End;
  for (let index = 0; index < plain.length; index++) {
    const byte = plain[index] as number;
    if (byte === Slip.End || byte === Slip.Escape) {
      wire[size++] = Slip.Escape;
      wire[size++] = byte === Slip.End ? Slip.EscapedEnd : Slip.EscapedEscape;
    } else {
      wire[size++] = byte;
    }
  }
  wire[size++] = Slip.End;
  return wire.subarray(0, size);
}

/** Finds frames in a stream of bytes, in fixed memory, whatever the bytes are. */
export class FrameParser {
  readonly #buffer = Buffer.allocUnsafe(MAX_FRAME_BYTES);
  #size = 0;
  #escaped = false;
  #broken = false;

  /** Returns the frames that these bytes complete, with `damaged` for each that is unsound. */
  push(bytes: Uint8Array): (Frame | 'damaged')[] {
    const frames: (Frame | 'damaged')[] = [];
    const buffer = this.#buffer;
    let size = this.#size;
    let escaped = this.#escaped;
    for (let index = 0; index < bytes.length; index++) {
      let byte = bytes[index] as number;
      if (byte === Slip.End) {
        if (size > 0) frames.push(this.#broken || escaped ? 'damaged' : this.#check(size));
        size = 0;
        escaped = this.#broken = false;
        continue;
      }
      if (escaped) {
        if (byte !== Slip.EscapedEnd && byte !== Slip.EscapedEscape) this.#broken = true;
        byte = byte === Slip.EscapedEnd ? Slip.End : Slip.Escape;
        escaped = false;
      } else if (byte === Slip.Escape) {
        escaped = true;
        continue;
      }
      if (size < MAX_FRAME_BYTES) buffer[size++] = byte;
      else this.#broken = true;
    }
    this.#size = size;
    this.#escaped = escaped;
    return frames;
  }

  #check(size: number): Frame | 'damaged' {
    const buffer = this.#buffer;
    const checked = size - CRC_BYTES;
    if (checked < HEADER_BYTES) return 'damaged';
    if (crc32(buffer.subarray(0, checked)) !== buffer.readUInt32LE(checked)) return 'damaged';
    const first = buffer.readUInt8(0);
    return {
      version: first >> 4,
      kind: first & 0xf,
      sequence: buffer.readUInt16BE(1),
      ack: buffer.readUInt16BE(3),
      payload: Buffer.from(buffer.subarray(HEADER_BYTES, checked)),
    };
  }
}
