import { invalidArgument } from '../../protocol/errors.js';
import type { Rounding } from '../../protocol/float-parts.js';
import { ROUNDINGS } from '../../protocol/instructions.js';
import { checkOptions } from '../options.js';

/** How a float result is rounded. */
export interface RoundingOptions {
  /** The result's precision in bits. Default 53; in a program, the larger of the operands'. */
  readonly precision?: number;
  /** The rounding mode. Default `nearest`, with ties to even. */
  readonly rounding?: Rounding;
}

/** The longest number that a conversion on the host will make. */
export const MAX_HOST_BITS = 2 ** 26;

export function checkRounding(options: RoundingOptions): Required<RoundingOptions> {
  checkOptions(options);
  const { precision = 53, rounding = 'nearest' } = options;
  if (!Number.isInteger(precision) || precision < 1 || precision > MAX_HOST_BITS) {
    throw invalidArgument(
      `precision must be a whole number of bits from 1 to ${MAX_HOST_BITS}; got ${precision}`,
    );
  }
  if (!ROUNDINGS.includes(rounding)) {
    throw invalidArgument(
      `rounding must be one of ${ROUNDINGS.join(', ')}; got ${JSON.stringify(rounding)}`,
    );
  }
  return { precision, rounding };
}

/** magnitude / 2^dropped, rounded to an integer as a number of that sign would be. */
export function roundOff(
  magnitude: bigint,
  dropped: number,
  negative: boolean,
  rounding: Rounding,
): bigint {
  if (dropped <= 0) return magnitude << BigInt(-dropped);
  const kept = magnitude >> BigInt(dropped);
  const withHalf = magnitude >> BigInt(dropped - 1);
  const half = (withHalf & 1n) === 1n;
  const sticky = withHalf === 0n ? magnitude !== 0n : withHalf << BigInt(dropped - 1) !== magnitude;
  const up =
    rounding === 'nearest'
      ? half && (sticky || (kept & 1n) === 1n)
      : (half || sticky) && (rounding === 'away' || rounding === (negative ? 'down' : 'up'));
  return up ? kept + 1n : kept;
}
