/** ±mantissa * 2^exponent. The mantissa is 0 unless the kind is `finite`. */
export interface FloatParts {
  readonly kind: 'zero' | 'finite' | 'infinite' | 'nan';
  readonly negative: boolean;
  readonly mantissa: bigint;
  readonly exponent: number;
}

export interface ComplexParts {
  readonly re: FloatParts;
  readonly im: FloatParts;
}

/**
 * A rounding mode. `nearest` breaks ties to even, `up` and `down` go towards the infinities, and
 * `zero` and `away` go towards and away from zero.
 */
export type Rounding = 'nearest' | 'zero' | 'up' | 'down' | 'away';

export const isNumber = ({ kind }: FloatParts): boolean => kind === 'finite' || kind === 'zero';
