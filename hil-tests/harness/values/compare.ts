import { FRACTION_BITS, toBits } from '../../../firmware-rtl/units/user/core/value-bits.js';
import type {
  FloatType,
  IntegerType,
  Value,
  ValueType,
} from '../../../firmware-rtl/units/user/core/value-types.js';
import { bitLength, magnitude } from '../../../protocol/bits.js';
import { hexByte, plural } from './show.js';

/** Whether an output passes. `errorBound` is for integers; a float's type has its own `ulps`. */
export function isRight(type: ValueType, got: Value, expected: Value, errorBound: bigint): boolean {
  if (type.kind === 'integer') {
    return got === expected || distance(type, got, expected) <= errorBound;
  }
  if (type.kind === 'bytes') return Buffer.compare(got as Uint8Array, expected as Uint8Array) === 0;
  if (Object.is(got, expected)) return true;
  const areOppositeZeros = got === expected;
  if (areOppositeZeros || Number.isNaN(got) || Number.isNaN(expected)) return false;
  return distance(type, got, expected) <= type.ulps;
}

/**
 * How far an output is out: in units, in ulps, or in bytes that are wrong, missing or extra. Infinity
 * is one ulp past the greatest finite value, the zeros are 0 apart, and a NaN is 2^bits from any number.
 */
export function distance(type: ValueType, got: Value, expected: Value): bigint {
  if (type.kind === 'integer') return magnitude((got as bigint) - (expected as bigint));
  if (type.kind === 'bytes') {
    const [a, b] = [got as Uint8Array, expected as Uint8Array];
    const same = a.filter((byte, index) => byte === b[index]).length;
    return BigInt(Math.max(a.length, b.length) - same);
  }
  if (Object.is(got, expected)) return 0n;
  if (Number.isNaN(got) || Number.isNaN(expected)) return 1n << BigInt(type.bits);
  return magnitude(ordinal(type, got as number) - ordinal(type, expected as number));
}

/** A clause that says where a wrong output differs from the reference. */
export function difference(type: ValueType, got: Value, expected: Value): string {
  if (type.kind === 'integer') return integerDifference(type, got as bigint, expected as bigint);
  if (type.kind === 'float') return floatDifference(type, got as number, expected as number);
  return packetDifference(got as Uint8Array, expected as Uint8Array);
}

/** A float's place among those of its format, counted from zero. */
function ordinal(type: FloatType, value: number): bigint {
  const steps = toBits(type, Math.abs(value));
  return value < 0 ? -steps : steps;
}

function integerDifference(type: IntegerType, got: bigint, expected: bigint): string {
  const wrong = toBits(type, got) ^ toBits(type, expected);
  const highest = bitLength(wrong) - 1;
  const count = wrong.toString(2).replaceAll('0', '').length;
  if (count === 1) return `bit ${highest} is wrong`;
  const error = magnitude(got - expected);
  const nearMiss = error < 256n ? `, so it is ${error} too ${got > expected ? 'high' : 'low'}` : '';
  const lowest = bitLength(wrong & -wrong) - 1;
  return `${count} bits are wrong, from bit ${highest} down to bit ${lowest}${nearMiss}`;
}

function floatDifference(type: FloatType, got: number, expected: number): string {
  if (Number.isNaN(got)) return 'it is NaN, where a number is expected';
  if (Number.isNaN(expected)) return 'it is a number, where NaN is expected';
  if (got === -expected) return got === 0 ? 'the sign of zero is wrong' : 'the sign is wrong';
  const ulps = distance(type, got, expected);
  const allowed = type.ulps > 0 ? `, where the limit is ${type.ulps}` : '';
  const error = `it is ${plural(ulps, 'ulp')} too ${got > expected ? 'high' : 'low'}${allowed}`;
  const wrong = toBits(type, got) ^ toBits(type, expected);
  const fractionBits = FRACTION_BITS[type.bits];
  const isScaled = ulps % (1n << BigInt(fractionBits)) === 0n && bitLength(wrong) < type.bits;
  return isScaled ? `${error}: only the exponent is wrong` : error;
}

function packetDifference(got: Uint8Array, expected: Uint8Array): string {
  const lengths = `it has ${plural(got.length, 'byte')}, not ${expected.length}`;
  const index = got.findIndex((byte, at) => byte !== expected[at]);
  const [gotByte, expectedByte] = [got[index], expected[index]];
  if (gotByte === undefined || expectedByte === undefined) {
    return `${lengths}, and is right as far as the shorter goes`;
  }
  const first = `byte ${index} is 0x${hexByte(gotByte)}, not 0x${hexByte(expectedByte)}`;
  return got.length === expected.length ? first : `${first}, and ${lengths}`;
}
