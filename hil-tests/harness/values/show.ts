import {
  asValue,
  roundToFormat,
  toBits,
} from '../../../firmware-rtl/units/user/core/value-bits.js';
import {
  typeName,
  type BytesType,
  type FloatType,
  type IntegerType,
  type Value,
  type ValueType,
} from '../../../firmware-rtl/units/user/core/value-types.js';
import { Float } from '../../../host/numbers/float.js';
import { magnitude } from '../../../protocol/bits.js';
import { invalidArgument } from '../../../protocol/errors.js';
import { abridge, excerpt, formatInteger, parseInteger } from '../../../protocol/integer-text.js';

const MIN_FOLDED_RUN = 4;
/** A longer packet shows only this many bytes or runs, from its two ends. */
const MAX_SHOWN_ITEMS = 24;

export const hexByte = (byte: number): string => byte.toString(16).padStart(2, '0');

export const plural = (count: number | bigint, noun: string): string =>
  `${count} ${noun}${Number(count) === 1 ? '' : 's'}`;

/** A value for a person to read. A long one is abridged. */
export function showValue(type: ValueType, value: Value): string {
  if (type.kind === 'integer') return showInteger(value as bigint);
  if (type.kind === 'bytes') return showPacket(value as Uint8Array);
  // A NaN's own bits are not kept, so none are shown.
  if (Number.isNaN(value)) return 'nan';
  const bits = toBits(type, value).toString(16);
  return `${shortestDecimal(type, value as number)} (0x${bits.padStart(type.bits / 4, '0')})`;
}

/** A value as exact text, which `parseValue` reads back. */
export function valueText(type: ValueType, value: Value): string {
  if (type.kind === 'integer') return formatInteger(value as bigint);
  if (type.kind === 'float') return Float.from(value as number).toString();
  return Buffer.from(value as Uint8Array).toString('hex');
}

/** Reads a value of a type, or throws `INVALID_ARGUMENT`. A float is rounded once, to nearest even. */
export function parseValue(type: ValueType, text: string): Value {
  if (type.kind === 'integer') return parseBounded(type, text);
  return type.kind === 'float' ? parseFloatOf(type, text) : parsePacket(type, text);
}

function showInteger(value: bigint): string {
  const size = magnitude(value);
  if (size < 10n) return String(value);
  const hex = formatInteger(value);
  return size < 1n << 32n ? `${hex} (${value})` : abridge(hex);
}

function shortestDecimal(type: FloatType, value: number): string {
  if (Object.is(value, -0)) return '-0';
  if (!Number.isFinite(value)) return value < 0 ? '-inf' : 'inf';
  // 65504 in binary16 would otherwise read as 65500.
  if (Number.isInteger(value) && Math.abs(value) < 1e10) return String(value);
  for (let digits = 1; digits < 17; digits++) {
    const short = Number(value.toPrecision(digits));
    if (roundToFormat(type.bits, short) === value) return String(short);
  }
  return String(value);
}

function showPacket(packet: Uint8Array): string {
  const items: string[] = [];
  for (let start = 0; start < packet.length;) {
    const byte = packet[start] as number;
    let run = 1;
    while (packet[start + run] === byte) run++;
    const isFolded = run >= MIN_FOLDED_RUN;
    items.push(isFolded ? `${hexByte(byte)}×${run}` : hexByte(byte));
    start += isFolded ? run : 1;
  }
  if (items.length > MAX_SHOWN_ITEMS) {
    items.splice(MAX_SHOWN_ITEMS / 2, items.length - MAX_SHOWN_ITEMS, '...');
  }
  return `${plural(packet.length, 'byte')} [${items.join(' ')}]`;
}

function parseBounded(type: IntegerType, text: string): Value {
  const value = asValue(type, parseInteger(text));
  if (value !== undefined) return value;
  const range = `${showInteger(type.least)} to ${showInteger(type.most)}`;
  throw invalidArgument(
    `${excerpt(text)} is outside this ${typeName(type)}, which is from ${range}`,
  );
}

function parseFloatOf(type: FloatType, text: string): number {
  if (/^\s*[+-]?0x[\da-f]+\s*$/i.test(text)) {
    throw invalidArgument(
      `${excerpt(text)} could be a float's bits or its value; write it in decimal, or with an exponent, as in 0x1.8p+1`,
    );
  }
  // Of the two neighbours at a higher precision, the odd one rounds to the format as the text does.
  const precision = type.bits === 64 ? 64 : 53;
  const below = Float.from(text, { precision, rounding: 'zero' });
  const above = Float.from(text, { precision, rounding: 'away' });
  const odd = below.mantissa > above.mantissa ? below : above;
  const value = roundToFormat(type.bits, odd.toNumber());
  if (odd.kind === 'finite' && !Number.isFinite(value)) {
    throw invalidArgument(`${excerpt(text)} is too large for ${typeName(type)}; infinity is "inf"`);
  }
  return value;
}

function parsePacket(type: BytesType, text: string): Value {
  const groups = text.trim().replace(/^0x/i, '').split(/\s+/);
  if (groups.some((group) => group.length % 2 === 1 || /[^\da-f]/i.test(group))) {
    throw invalidArgument(`${excerpt(text)} is not a packet: write two hexadecimal digits a byte`);
  }
  const packet = Buffer.from(groups.join(''), 'hex');
  const value = asValue(type, packet);
  if (value !== undefined) return value;
  const range =
    type.most === undefined ? `at least ${type.least}` : `${type.least} to ${type.most}`;
  throw invalidArgument(
    `${excerpt(text)} has ${plural(packet.length, 'byte')}, and the port takes ${range}`,
  );
}
