// The types that a core's ports can have. They are plain data, so that any copy of Longhand reads them.

import { checkConfig, checkInteger, checkKnownKeys } from '../../../config-rules.js';

/** An integer port: a bigint in JavaScript. */
export interface IntegerType {
  readonly kind: 'integer';
  readonly bits: number;
  /** Two's complement. */
  readonly signed: boolean;
  /** The range of its values, both ends included. */
  readonly least: bigint;
  readonly most: bigint;
}

/** An IEEE 754 port: a number in JavaScript. */
export interface FloatType {
  readonly kind: 'float';
  readonly bits: 16 | 32 | 64;
  /** How many units in the last place an output may be from the reference. */
  readonly ulps: number;
}

/** The port of a packet channel: a `Uint8Array` in JavaScript. */
export interface BytesType {
  readonly kind: 'bytes';
  /** The range of a packet's length. */
  readonly least: number;
  readonly most?: number;
}

export type ValueType = IntegerType | FloatType | BytesType;
export type Value = bigint | number | Uint8Array;
export type ValueTypes = Readonly<Record<string, ValueType>>;
export type Values = Readonly<Record<string, Value>>;

export type ValueOf<T extends ValueType> = T extends IntegerType
  ? bigint
  : T extends FloatType
    ? number
    : Uint8Array;

/** The longest input packet, where its type gives no `most`. */
export const USUAL_MAX_PACKET_BYTES = 1024;
const MAX_PACKET_BYTES = 32_768;
const MAX_INTEGER_BITS = 65_536;

interface IntegerOptions {
  /** The least value. Default: the least that the bits hold. */
  readonly least?: bigint | number;
  /** The greatest value. Default: the greatest that the bits hold. */
  readonly most?: bigint | number;
}

interface FloatOptions {
  /** How many units in the last place an output may be from the reference. Default 0. */
  readonly ulps?: number;
}

interface BytesOptions {
  /** The fewest bytes in a packet. Default 1. */
  readonly least?: number;
  /** The most bytes in a packet, up to 32,768. Without it, generated packets have up to 1,024. */
  readonly most?: number;
}

/** An unsigned port of 1 to 65,536 bits, whose values are bigints from `least` to `most`. */
export function uint(bits: number, options: IntegerOptions = {}): IntegerType {
  return integerType(bits, false, options);
}

/** A two's complement port of 1 to 65,536 bits, whose values are bigints from `least` to `most`. */
export function sint(bits: number, options: IntegerOptions = {}): IntegerType {
  return integerType(bits, true, options);
}

/** An IEEE 754 binary16 port, whose values are numbers. A reference's result is rounded to it. */
export function float16(options: FloatOptions = {}): FloatType {
  return floatType(16, options);
}

/** An IEEE 754 binary32 port, whose values are numbers. A reference's result is rounded to it. */
export function float32(options: FloatOptions = {}): FloatType {
  return floatType(32, options);
}

/** An IEEE 754 binary64 port, whose values are numbers. */
export function float64(options: FloatOptions = {}): FloatType {
  return floatType(64, options);
}

/** The data port of a channel with `last`, whose values are packets: each is a `Uint8Array`. */
export function bytes(options: BytesOptions = {}): BytesType {
  checkKnownKeys('the options of bytes()', options, ['least', 'most']);
  const { least = 1, most } = options;
  checkInteger('least of bytes()', least, 1, MAX_PACKET_BYTES);
  if (most === undefined) return { kind: 'bytes', least };
  checkInteger('most of bytes()', most, least, MAX_PACKET_BYTES);
  return { kind: 'bytes', least, most };
}

function integerType(bits: number, signed: boolean, options: IntegerOptions): IntegerType {
  const maker = signed ? 'sint' : 'uint';
  checkInteger(`the bits of ${maker}()`, bits, 1, MAX_INTEGER_BITS);
  const name = `${maker}(${bits})`;
  checkKnownKeys(`the options of ${name}`, options, ['least', 'most']);
  const full = fullRange(bits, signed);
  const span = signed ? `-2^${bits - 1} to 2^${bits - 1} - 1` : `0 to 2^${bits} - 1`;
  const bound = (key: 'least' | 'most'): bigint => {
    const { [key]: given = full[key] } = options;
    const isWhole = typeof given === 'bigint' || Number.isSafeInteger(given);
    checkConfig(isWhole, `${key} of ${name}`, 'a bigint, or a whole number below 2^53', given);
    checkConfig(
      given >= full.least && given <= full.most,
      `${key} of ${name}`,
      `from ${span}`,
      given,
    );
    return BigInt(given);
  };
  const [least, most] = [bound('least'), bound('most')];
  checkConfig(least <= most, `most of ${name}`, `no less than its least, ${least}`, most);
  return { kind: 'integer', bits, signed, least, most };
}

function floatType(bits: FloatType['bits'], options: FloatOptions): FloatType {
  checkKnownKeys(`the options of float${bits}()`, options, ['ulps']);
  const { ulps = 0 } = options;
  checkInteger(`ulps of float${bits}()`, ulps, 0, Number.MAX_SAFE_INTEGER);
  return { kind: 'float', bits, ulps };
}

function fullRange(bits: number, signed: boolean): { least: bigint; most: bigint } {
  const least = signed ? -(1n << BigInt(bits - 1)) : 0n;
  return { least, most: least + (1n << BigInt(bits)) - 1n };
}

export function isValueType(given: unknown): given is ValueType {
  if (typeof given !== 'object' || given === null) return false;
  const { kind, bits, signed, least, most, ulps } = given as Record<string, unknown>;
  if (kind === 'float')
    return (bits === 16 || bits === 32 || bits === 64) && Number.isInteger(ulps);
  if (kind === 'bytes') return Number.isInteger(least) && Number.isInteger(most ?? 0);
  const hasRange = typeof least === 'bigint' && typeof most === 'bigint' && least <= most;
  return kind === 'integer' && Number.isInteger(bits) && typeof signed === 'boolean' && hasRange;
}

/** The call that makes a type, without its options: `uint(8)`. */
export function typeName(type: ValueType): string {
  if (type.kind === 'integer') return `${type.signed ? 'sint' : 'uint'}(${type.bits})`;
  return type.kind === 'float' ? `float${type.bits}()` : 'bytes()';
}
