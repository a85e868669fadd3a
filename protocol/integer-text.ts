import { invalidArgument } from './errors.js';

/** Undoes what typing and spreadsheets do to a number without changing its value. */
export function tidyNumber(text: string): string {
  return text
    .trim()
    .replace(/^'|^="(.*)"$/, '$1')
    .replace('\u2212', '-');
}

/** Reads a decimal or `0x` hexadecimal integer, with an optional sign. */
export function parseInteger(text: string): bigint {
  // Three zeros after a point could be thousands.
  const tidy = tidyNumber(text).replace(/(?<=^[+-]?\d{1,15})\.00?$/, '');
  const [, sign, magnitude] = /^([+-]?)(0x[\da-f]+|\d+)$/i.exec(tidy) ?? [];
  if (magnitude) return sign === '-' ? -BigInt(magnitude) : BigInt(magnitude);
  throw invalidArgument(`${excerpt(text)} ${whyNoInteger(tidy)}`);
}

function whyNoInteger(text: string): string {
  if (/^[+-]?\d+([.,]\d*)?e[+-]?\d+$/i.test(text)) {
    return 'is in scientific notation, so a spreadsheet may have dropped digits of the integer; format the column as text, and enter it again';
  }
  if (/^[+-]?\d[\d.,'\s]*$/.test(text))
    return 'is ambiguous as an integer: write it with no separators and no fraction';
  return 'is not a decimal or 0x hexadecimal integer';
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
