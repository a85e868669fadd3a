import { abridge, formatInteger } from './integer-text.js';

/** The integers that an argument may take. Generated and shrunk cases stay within them. */
export interface ArgumentRange {
  /** The argument's magnitude is below 2^bits. */
  readonly bits: number;
  /** Whether the argument may be negative. Default false. */
  readonly signed?: boolean;
  /** The argument is a two's complement word: from -2^(bits - 1) to 2^(bits - 1) - 1. */
  readonly twosComplement?: boolean;
  /** The least magnitude. Default 0. */
  readonly least?: bigint;
  /** The greatest magnitude. Default 2^bits - 1. */
  readonly most?: bigint;
  /**
   * The argument counts bits, as a precision does, so generated cases keep it to a few thousand.
   */
  readonly countsBits?: boolean;
}

export function isInRange(value: bigint, range: ArgumentRange): boolean {
  const { bits, twosComplement, least = 0n, most } = range;
  if (twosComplement && BigInt.asIntN(bits, value) !== value) return false;
  const magnitude = (range.signed === true || twosComplement) && value < 0n ? -value : value;
  return (
    magnitude >= least &&
    (most === undefined ? magnitude >> BigInt(bits) === 0n : magnitude <= most)
  );
}

/** What is wrong with an operation's arguments, if anything. */
export function rangeFault(
  op: string,
  args: readonly bigint[],
  ranges: readonly ArgumentRange[],
): string | undefined {
  const stray = ranges.findIndex((range, index) => !isInRange(args[index] ?? 0n, range));
  if (stray < 0) return undefined;
  const got = abridge(formatInteger(args[stray] ?? 0n));
  return `argument ${stray + 1} of ${op} must be ${describeRange(ranges[stray] ?? { bits: 0 })}; got ${got}`;
}

function describeRange({ bits, twosComplement, least, most }: ArgumentRange): string {
  const magnitudes = `from ${least ?? 0n} to ${most ?? `2^${bits} - 1`} in size`;
  if (!twosComplement) return magnitudes;
  const word = `from -2^${bits - 1} to 2^${bits - 1} - 1`;
  return (least ?? most) === undefined ? word : `${word}, and ${magnitudes}`;
}
