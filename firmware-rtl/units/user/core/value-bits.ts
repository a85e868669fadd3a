// Values as JavaScript holds them, and as the bits of a port. Each function runs for every port of every case.

import { bitLength, magnitude } from '../../../../protocol/bits.js';
import type { BytesType, FloatType, IntegerType, Value, ValueType } from './value-types.js';

/** The bits of each format's fraction field. */
export const FRACTION_BITS = { 16: 10, 32: 23, 64: 52 } as const;

const QUIET_NAN = { 16: 0x7e00n, 32: 0x7fc0_0000n, 64: 0x7ff8_0000_0000_0000n } as const;
/** The least magnitude that rounds to infinity in binary16. */
const HALF_OVERFLOW = 65_520;

const scratch = new ArrayBuffer(8);
const singles = new Float32Array(scratch);
const words = new Uint32Array(scratch);
const doubles = new Float64Array(scratch);
const longs = new BigUint64Array(scratch);

/** What the port's wires hold, as an unsigned integer. A NaN is the positive quiet one. */
export function toBits(type: IntegerType | FloatType, value: Value): bigint {
  if (type.kind === 'integer') {
    return type.signed ? BigInt.asUintN(type.bits, value as bigint) : (value as bigint);
  }
  const number = value as number;
  if (Number.isNaN(number)) return QUIET_NAN[type.bits];
  if (type.bits === 16) return BigInt(halfBits(number));
  if (type.bits === 32) {
    singles[0] = number;
    words[1] = 0;
  } else {
    doubles[0] = number;
  }
  return longs[0] as bigint;
}

/** The value on a port's wires. An integer may be outside its type's `least` and `most`. */
export function fromBits(type: IntegerType | FloatType, bits: bigint): Value {
  if (type.kind === 'integer') return type.signed ? BigInt.asIntN(type.bits, bits) : bits;
  if (type.bits === 16) return halfValue(Number(bits));
  longs[0] = bits;
  return (type.bits === 32 ? singles[0] : doubles[0]) as number;
}

/** What a user or a reference gave, in the type's own form; undefined if it is no value of the type. */
export function asValue(type: ValueType, given: unknown): Value | undefined {
  if (type.kind === 'integer') return asInteger(type, given);
  if (type.kind === 'bytes') return asPacket(type, given);
  if (typeof given === 'number') return roundToFormat(type.bits, given);
  if (typeof given !== 'bigint') return undefined;
  return type.bits === 64 ? Number(given) : roundToFormat(type.bits, roundToOdd(given));
}

/** The nearest value of a format, with ties to even. */
export function roundToFormat(bits: FloatType['bits'], value: number): number {
  if (bits === 64) return value;
  if (bits === 32) return Math.fround(value);
  const size = Math.abs(value);
  if (size >= HALF_OVERFLOW) return value * Infinity;
  // The last bit of a double near `offset` is worth one binary16 ulp, so the sum does the rounding.
  const offset = (1 << halfBinade(size)) * 2 ** 28;
  return Math.sign(value) * (size + offset - offset);
}

/** log2 of a binary16 magnitude's ulp, in units of the least subnormal. */
function halfBinade(size: number): number {
  return 31 - Math.clz32((size * 2 ** 14) | 1);
}

function halfBits(value: number): number {
  const size = Math.abs(roundToFormat(16, value));
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
  if (size === Infinity) return sign | 0x7c00;
  const binade = halfBinade(size);
  return sign | ((binade << 10) + (size * 2 ** 24) / (1 << binade));
}

function halfValue(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : NaN;
  const units = exponent === 0 ? fraction : (0x400 + fraction) * (1 << (exponent - 1));
  return (sign * units) / 2 ** 24;
}

/** A double that rounds to a narrower format as the integer does: dropped bits set its last bit. */
function roundToOdd(value: bigint): number {
  const size = magnitude(value);
  const dropped = BigInt(Math.max(0, bitLength(size) - 53));
  const kept = (size >> dropped) << dropped;
  return (value < 0n ? -1 : 1) * Number(kept === size ? size : kept | (1n << dropped));
}

function asInteger({ least, most }: IntegerType, given: unknown): bigint | undefined {
  let value: bigint;
  if (typeof given === 'bigint') value = given;
  else if (typeof given === 'boolean') value = given ? 1n : 0n;
  else if (Number.isSafeInteger(given)) value = BigInt(given as number);
  else return undefined;
  return value >= least && value <= most ? value : undefined;
}

function asPacket({ least, most = Infinity }: BytesType, given: unknown): Uint8Array | undefined {
  if (!(given instanceof Uint8Array) && !isByteList(given)) return undefined;
  // A copy, since a reference may fill one buffer again for the next case.
  return given.length >= least && given.length <= most ? new Uint8Array(given) : undefined;
}

function isByteList(given: unknown): given is number[] {
  if (!Array.isArray(given)) return false;
  for (const item of given as unknown[]) {
    if (typeof item !== 'number' || (item & 0xff) !== item) return false;
  }
  return true;
}
