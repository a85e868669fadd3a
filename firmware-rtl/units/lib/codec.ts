import { bitLength } from '../../../protocol/bits.js';
import { invalidArgument, LonghandError } from '../../../protocol/errors.js';
import { LENGTH_BITS } from '../../../protocol/messages.js';
import { OnTheFlyConverter } from '../../../protocol/on-the-fly.js';
import { fromDigits, toDigits } from '../../../protocol/packing.js';
import { rangeFault, type ArgumentRange } from '../../../protocol/ranges.js';
import { familyOf, kindOf, type UnitIdentity, type UnitInfo } from '../../../protocol/unit-info.js';
import { listOf, rangesOf, type Codec, type JobLayout, type OperationCodec } from './operation.js';

/** A job of unknown cost may take this long before a board counts as stuck. */
export const ASSUMED_MAX_CYCLES = 1_000_000;

export function serves(codec: Codec, unit: UnitIdentity): boolean {
  const kind = kindOf(unit.name);
  const isOfKind = codec.kinds?.includes(kind) === true && unit.family === familyOf(kind);
  // A user's network may have any name, and is told from ours by its fingerprint.
  return codec.serves?.(unit) ?? (isOfKind && !unit.parameters.fingerprint);
}

/**
 * Cuts a value into digits, most significant first: as few as it needs, or `count`. A negative value,
 * or one that needs more than `count`, throws `INVALID_ARGUMENT`.
 */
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

/** Checks an operation's arguments, and lays them out as a job. */
export function layOut(
  op: string,
  operation: OperationCodec,
  args: readonly bigint[],
  unit: UnitInfo,
): JobLayout {
  const isList: boolean = Array.isArray(args);
  if (!isList || args.some((value) => typeof value !== 'bigint'))
    throw invalidArgument(`the arguments of ${op} must be a list of bigints`);
  const fixed = rangesOf(operation, unit);
  const { length } = fixed;
  const { args: group = [], maxCount = 0 } = operation.repeated ?? {};
  const count = Math.min(
    maxCount,
    Math.max(1, Math.floor((args.length - length) / group.length) || 1),
  );
  const repeats = Array<readonly ArgumentRange[]>(count).fill(group);
  const ranges = [...fixed, ...repeats.flat()];
  if (args.length !== ranges.length) {
    const more = maxCount > 0 ? `, and then ${group.length} more, from 1 to ${maxCount} times` : '';
    throw invalidArgument(`${op} needs ${length} arguments${more}; got ${args.length}`);
  }
  const fault = rangeFault(op, args, ranges);
  try {
    const layout = operation.layout?.([...args], unit) ?? plainLayout(args, unit, ranges);
    if (!fault) return layout;
  } catch (error) {
    // A layout's own refusal comes first, since it can name the cause better than a range can.
    if (!fault || error instanceof LonghandError) throw error;
  }
  throw invalidArgument(fault);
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

export interface DigitFormat {
  readonly resultBits: number;
  readonly signed: boolean;
}

export function numberOf(codes: Float64Array, { resultBits, signed }: DigitFormat): bigint {
  if (!signed) return fromDigits(codes, resultBits);
  const converter = new OnTheFlyConverter(resultBits - 1, codes.length);
  converter.push(codes);
  return converter.value();
}

/** Why the digits cannot be numbers of these lengths, if they cannot. */
export function digitFault(
  codes: Float64Array,
  format: DigitFormat,
  lengths: readonly number[],
): string | undefined {
  const wanted = lengths.reduce((sum, length) => sum + length, 0);
  if (codes.length !== wanted) return `it gave ${codes.length} result digits, not ${wanted}`;
  const outsider = format.signed ? codes.indexOf(2 ** (format.resultBits - 1)) : -1;
  if (outsider < 0) return undefined;
  return `result digit ${outsider + 1} is minus the radix, which is outside the digit set`;
}

/** An operation's results, from the digits that its job gave. */
export function resultsOf(codes: Float64Array, format: DigitFormat, layout: JobLayout): bigint[] {
  const { decode, resultLengths = [codes.length], finish = (...all: bigint[]) => all } = layout;
  if (decode) return listOf(decode(codes));
  const fault = digitFault(codes, format, resultLengths);
  if (fault) throw new RangeError(fault);
  let end = 0;
  const parts = resultLengths.map((length) => codes.subarray(end, (end += length)));
  return listOf(finish(...parts.map((part) => numberOf(part, format))));
}
