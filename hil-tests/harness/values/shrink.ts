import {
  FRACTION_BITS,
  fromBits,
  toBits,
} from '../../../firmware-rtl/units/user/core/value-bits.js';
import type {
  BytesType,
  FloatType,
  IntegerType,
  Value,
  ValueType,
} from '../../../firmware-rtl/units/user/core/value-types.js';
import { bitLength, magnitude } from '../../../protocol/bits.js';

/** A long value whose every bit matters would otherwise use up a shrinker's tries. */
const MAX_CLEARED_BLOCKS = 64;

/**
 * Values of the type that are strictly simpler than this one, boldest first. Simpler is:
 * - for an integer, nearer to zero, then positive;
 * - for a float, zero, then an exponent nearer to that of 1, then a smaller fraction, then positive;
 * - for a packet, shorter, then with smaller bytes.
 */
export function simplerValues(type: ValueType, value: Value): Iterable<Value> {
  if (type.kind === 'integer') return distinct(simplerIntegers(type, value as bigint));
  if (type.kind === 'float') return simplerFloats(type, value as number);
  // A copy, since the slices of a Buffer would share its bytes.
  return simplerPackets(type, new Uint8Array(value as Uint8Array));
}

function* distinct(values: Iterable<bigint>): Iterable<bigint> {
  const seen = new Set<string>();
  for (const value of values) {
    // As text, since a Set hashes only the lowest word of a bigint.
    const key = value.toString(32);
    if (!seen.has(key)) yield value;
    seen.add(key);
  }
}

/** `size`, its half, its quarter and so on down to 1. */
function* halvings(size: number): Iterable<number> {
  for (let part = size; part > 1; part = Math.ceil(part / 2)) yield part;
  if (size > 0) yield 1;
}

/** The value with a block of bits cleared: wide blocks first, and high ones first among those. */
function* withBitsCleared(value: bigint): Iterable<bigint> {
  const length = bitLength(value);
  for (const width of halvings(length)) {
    const block = (1n << BigInt(width)) - 1n;
    let blocks = 0;
    for (let low = length - width; low > -width; low -= width) {
      const cleared = value & ~(block << BigInt(low));
      if (cleared === value) continue;
      if (++blocks > MAX_CLEARED_BLOCKS) return;
      yield cleared;
    }
  }
}

function* smallerMagnitudes(size: bigint): Iterable<bigint> {
  if (size > 1n) yield 1n;
  for (const shift of halvings(bitLength(size))) yield size >> BigInt(shift);
  yield* withBitsCleared(size);
  // A borrow sets the low bits, and clearing those from the top is a binary search for a threshold.
  yield size - 1n;
}

function* simplerIntegers({ least, most }: IntegerType, value: bigint): Iterable<bigint> {
  const simplest = least > 0n ? least : most < 0n ? most : 0n;
  if (value === simplest) return;
  yield simplest;
  if (value < 0n && -value <= most) yield -value;
  for (const size of smallerMagnitudes(magnitude(value))) {
    const candidate = value < 0n ? -size : size;
    if (candidate >= least && candidate <= most) yield candidate;
  }
}

function* simplerFloats(type: FloatType, value: number): Iterable<Value> {
  const bits = toBits(type, value);
  for (const simpler of distinct(simplerFloatBits(type, bits))) {
    if (simpler !== bits) yield fromBits(type, simpler);
  }
}

function* simplerFloatBits(type: FloatType, bits: bigint): Iterable<bigint> {
  const fractionBits = BigInt(FRACTION_BITS[type.bits]);
  const unsigned = BigInt.asUintN(type.bits - 1, bits);
  yield 0n;
  if (unsigned === 0n) return;
  const one = toBits(type, 1);
  yield one;
  yield unsigned;
  const fraction = bits & ((1n << fractionBits) - 1n);
  yield bits - fraction;
  const exponent = Number((unsigned >> fractionBits) - (one >> fractionBits));
  for (const step of halvings(Math.abs(exponent))) {
    yield bits - (BigInt(Math.sign(exponent) * step) << fractionBits);
  }
  for (const cleared of withBitsCleared(fraction)) yield bits - fraction + cleared;
}

function* simplerPackets({ least }: BytesType, packet: Uint8Array): Iterable<Uint8Array> {
  const { length } = packet;
  for (const cut of halvings(length - least)) {
    yield packet.slice(0, length - cut);
    yield packet.slice(cut);
  }
  yield* withBytesCapped(packet, 0, length);
  for (const cut of halvings(Math.min(length - least, length >> 1))) {
    for (let start = cut; start + cut < length; start += cut) {
      const [before, block] = [
        packet.subarray(start - cut, start),
        packet.subarray(start, start + cut),
      ];
      // Cutting either of two equal blocks leaves the same packet.
      if (Buffer.compare(before, block) === 0) continue;
      yield packet
        .slice()
        .copyWithin(start, start + cut)
        .slice(0, length - cut);
    }
  }
  // Every copy of a byte at once, since a run of equal bytes may fail only while they stay equal.
  for (const byte of new Set(packet)) {
    if (packet.indexOf(byte) === packet.lastIndexOf(byte)) continue;
    for (const lower of smallerBytes(byte))
      yield packet.map((each) => (each === byte ? lower : each));
  }
  for (const width of halvings(length >> 1)) {
    for (let start = 0; start < length; start += width) {
      yield* withBytesCapped(packet, start, start + width);
    }
  }
  for (const [index, byte] of packet.entries()) {
    for (const lower of smallerBytes(byte)) if (lower > 1) yield packet.with(index, lower);
  }
}

function smallerBytes(byte: number): number[] {
  return byte === 0
    ? []
    : [0, ...[...distinct(smallerMagnitudes(BigInt(byte)))].map(Number).filter(Boolean)];
}

/** The packet with a block's bytes made zero, and then with those that are not zero made 1. */
function* withBytesCapped(packet: Uint8Array, start: number, end: number): Iterable<Uint8Array> {
  const block = packet.subarray(start, end);
  for (const cap of [0, 1]) {
    if (block.every((byte) => byte <= cap)) return;
    const capped = packet.slice();
    capped.set(
      block.map((byte) => Math.min(byte, cap)),
      start,
    );
    yield capped;
  }
}
