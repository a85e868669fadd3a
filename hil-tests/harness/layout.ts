import { bitLength } from '../../protocol/bits.js';
import { invalidArgument } from '../../protocol/errors.js';
import { LENGTH_BITS } from '../../protocol/messages.js';
import { toDigits } from '../../protocol/packing.js';
import type { ArgumentRange } from '../../protocol/ranges.js';
import type { UnitInfo } from '../../protocol/unit-info.js';
import type { JobLayout } from './description.js';

/** Cuts a value that is not negative into digits, most significant first: as few as it needs, or `count`. */
export function digitsOf(value: bigint, digitBits: number, count?: number): Float64Array {
  const needed = value < 0n ? Infinity : Math.max(1, Math.ceil(bitLength(value) / digitBits));
  if (value < 0n || needed > (count ?? needed)) {
    throw invalidArgument(
      value < 0n
        ? 'a negative value has no digits'
        : `the value needs ${needed} digits, not ${count}`,
    );
  }
  return toDigits(value, digitBits, count ?? needed);
}

/** x and y in equally many digits. A two's complement argument fills its word, and its sign any more. */
export function plainLayout(
  args: readonly bigint[],
  { operandBits }: UnitInfo,
  ranges: readonly ArgumentRange[] = [],
): JobLayout {
  const wordBits = ranges.map(({ bits, twosComplement }) => (twosComplement ? bits : undefined));
  const bits = args.slice(0, 2).map((value, index) => wordBits[index] ?? bitLength(value));
  const length = Math.max(1, Math.ceil(Math.max(...bits) / operandBits));
  const [x = [], y = []] = args.slice(0, 2).map((value, index) => {
    const pattern = wordBits[index] ? BigInt.asUintN(length * operandBits, value) : value;
    return digitsOf(pattern, operandBits, length);
  });
  return { x, y };
}

/** A layout's fields as a job's, checked: a bad digit would spill into its neighbour on the wire. */
export function jobOf(
  { x, y = [], precision = 0 }: JobLayout,
  { operandBits }: UnitInfo,
): { x: Float64Array; y: Float64Array; precision: number } {
  const job = { x: Float64Array.from(x), y: Float64Array.from(y), precision };
  const check = (what: string, value: number, bits: number): void => {
    if (Number.isInteger(value) && value >= 0 && value < 2 ** bits) return;
    throw invalidArgument(`${what} must be a whole number from 0 to 2^${bits} - 1; got ${value}`);
  };
  for (const digits of [job.x, job.y]) {
    check("an operand's length", digits.length, LENGTH_BITS);
    for (const digit of digits) check('an operand digit', digit, operandBits);
  }
  check('the precision', precision, LENGTH_BITS);
  return job;
}
