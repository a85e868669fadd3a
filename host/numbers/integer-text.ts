import { LonghandError } from '../../protocol/errors.js';

/** Reads a decimal or `0x` hexadecimal integer, with an optional sign. */
export function parseInteger(text: string): bigint {
  const match = /^([+-]?)(0x[\da-f]+|\d+)$/i.exec(text.trim());
  if (!match?.[2]) {
    throw new LonghandError(
      'INVALID_ARGUMENT',
      `${excerpt(text)} is not a decimal or 0x hexadecimal integer`,
    );
  }
  return match[1] === '-' ? -BigInt(match[2]) : BigInt(match[2]);
}

export function formatInteger(value: bigint): string {
  return value < 0n ? `-0x${(-value).toString(16)}` : `0x${value.toString(16)}`;
}

/** Shortens long text in the middle, for a person to read. */
export function abridge(text: string): string {
  return text.length <= 44 ? text : `${text.slice(0, 20)}...${text.slice(-20)}`;
}

export function excerpt(text: string): string {
  return JSON.stringify(abridge(text));
}
