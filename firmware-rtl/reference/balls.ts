// Ball arithmetic for on-line operators: a true value, and how far the operators can be from it.
import type { ComplexParts, FloatParts as Value } from '../../protocol/float-parts.js';
import {
  complexProduct,
  complexQuotient,
  complexRoot,
  complexSum,
  conjugate,
  negated,
} from './complex.js';
import { round, exponentOf, valueOfInteger } from './floats.js';

/** A ball that holds the result. Magnitudes are kept as log2, since doubles would overflow. */
interface Ball {
  readonly centre: ComplexParts;
  readonly logRadius: number;
  /** If the ball comes near zero: log2 of the least magnitude of a nonzero result. */
  readonly logFloor?: number;
  /** An exponent on the way here is so near its limit that "out of range" is a right result too. */
  readonly mayLeaveRange?: boolean;
}

/** `open` means that the errors so far decide the result: a divisor may be zero, say. */
export type Enclosure = Ball | 'nan' | 'out of range' | 'open';

interface OperatorFormat {
  /** An operator errs by under 2^-precision of its result. */
  readonly precision: number;
  readonly maxExponent: number;
  readonly isComplex: boolean;
}

const ZERO = valueOfInteger(0n);
/** A value's exponent is within this of log2 of its magnitude. */
const EXPONENT_SLACK = 3;

function logOf(value: Value): number {
  if (value.kind !== 'finite') return -Infinity;
  const exponent = exponentOf(value);
  const leading = value.mantissa << BigInt(52 - exponent + value.exponent);
  return exponent - 52 + Math.log2(Number(leading));
}

/** log2 of the sum of the values whose log2 are given. */
export function logSum(...logs: number[]): number {
  const max = Math.max(...logs);
  return max === -Infinity
    ? max
    : max + Math.log2(logs.reduce((sum, log) => sum + 2 ** (log - max), 0));
}

/** log2 of the modulus of a finite value. */
export const logModulus = ({ re, im }: ComplexParts): number =>
  logSum(2 * logOf(re), 2 * logOf(im)) / 2;

export const logDistance = (x: ComplexParts, y: ComplexParts): number =>
  logModulus(complexSum(x, negated(y), 64));

const logMax = ({ centre, logRadius }: Ball): number => logSum(logModulus(centre), logRadius);

const isZero = (ball: Ball): boolean => logMax(ball) === -Infinity;

/** log2 of the least magnitude in the ball; NaN if the radius exceeds half the centre. */
function logMin({ centre, logRadius }: Ball): number {
  const share = 2 ** (logRadius - logModulus(centre));
  return share <= 0.5 ? logModulus(centre) + Math.log2(1 - share) : NaN;
}

const nearsZero = (ball: Ball): boolean => Number.isNaN(logMin(ball));

const floorOf = (ball: Ball): number => ball.logFloor ?? (isZero(ball) ? Infinity : logMin(ball));

/** Applies an operation to balls. Without two of them, the result is the graver of the operands' faults. */
function ofBalls(x: Enclosure, y: Enclosure, apply: (x: Ball, y: Ball) => Enclosure): Enclosure {
  if (typeof x === 'string' || typeof y === 'string')
    return (['nan', 'open'] as const).find((fault) => x === fault || y === fault) ?? 'out of range';
  const result = apply(x, y);
  if (!x.mayLeaveRange && !y.mayLeaveRange) return result;
  if (typeof result !== 'string') return { ...result, mayLeaveRange: true };
  return result === 'nan' ? 'open' : result;
}

/** The operators of one format. Each widens its operands' balls by its own error. */
export class BallArithmetic {
  /** The bits that a centre keeps. */
  readonly bits: number;

  constructor(readonly format: OperatorFormat) {
    this.bits = 2 * format.precision + 64;
  }

  /** An exact input. */
  operand(centre: ComplexParts): Enclosure {
    const { maxExponent, isComplex } = this.format;
    const parts = [centre.re, centre.im];
    if (parts.some(({ kind }) => kind === 'nan' || kind === 'infinite')) return 'nan';
    const exponents = parts.filter(({ kind }) => kind === 'finite').map(exponentOf);
    const exponent = exponents.length > 0 ? Math.max(...exponents) : 0;
    // In radix 2j, the exponent may be one less.
    const fits = [exponent, exponent - Number(isComplex)].map(
      (each) => Math.abs(each) <= maxExponent,
    );
    if (!fits.includes(true)) return 'out of range';
    return { centre, logRadius: -Infinity, mayLeaveRange: fits.includes(false) };
  }

  constant(value: bigint, exponent = 0): Enclosure {
    const { precision } = this.format;
    const re = valueOfInteger(value, exponent);
    const isCut = round(re, precision, 'zero') !== re;
    return { centre: { re, im: ZERO }, logRadius: isCut ? logOf(re) - precision : -Infinity };
  }

  add(first: Enclosure, second: Enclosure): Enclosure {
    return ofBalls(first, second, (x, y) =>
      this.#rounded(
        complexSum(x.centre, y.centre, this.bits),
        logSum(x.logRadius, y.logRadius),
        // What cancellation leaves is zero, or at least the last digit of the smaller operand.
        Math.min(floorOf(x), floorOf(y)) - 2 * this.format.precision,
      ),
    );
  }

  sub(first: Enclosure, second: Enclosure): Enclosure {
    return this.add(first, this.neg(second));
  }

  mul(first: Enclosure, second: Enclosure): Enclosure {
    return ofBalls(first, second, (x, y) =>
      this.#rounded(
        complexProduct(x.centre, y.centre, this.bits),
        logSum(x.logRadius + logMax(y), y.logRadius + logModulus(x.centre)),
        floorOf(x) + floorOf(y),
      ),
    );
  }

  div(dividend: Enclosure, divisor: Enclosure): Enclosure {
    if (dividend !== 'nan' && typeof divisor !== 'string' && nearsZero(divisor))
      return isZero(divisor) && !divisor.mayLeaveRange ? 'nan' : 'open';
    return ofBalls(dividend, divisor, (x, y) =>
      this.#rounded(
        complexQuotient(x.centre, y.centre, this.bits),
        logSum(x.logRadius, y.logRadius + logModulus(x.centre) - logModulus(y.centre)) - logMin(y),
        floorOf(x) - logMax(y),
      ),
    );
  }

  sqrt(radicand: Enclosure): Enclosure {
    return ofBalls(radicand, radicand, (x) => {
      const { re, im } = x.centre;
      if (isZero(x)) return x;
      if (nearsZero(x)) return 'open';
      if (re.negative && !this.format.isComplex) return 'nan';
      if (re.negative && x.logRadius > -Infinity && x.logRadius >= logOf(im)) return 'open';
      // A network has no signed zeros, so the cut belongs to the upper half-plane.
      const centre = complexRoot({ re, im: im.kind === 'zero' ? ZERO : im }, this.bits);
      return this.#rounded(centre, x.logRadius - 1 - logMin(x) / 2, floorOf(x));
    });
  }

  /** value * 2^count, exactly. */
  shift(value: Enclosure, count: number): Enclosure {
    const factor = { re: valueOfInteger(1n, count), im: ZERO };
    return ofBalls(value, value, (x) =>
      this.#ranged(
        { centre: complexProduct(x.centre, factor, this.bits), logRadius: x.logRadius + count },
        floorOf(x) + count,
      ),
    );
  }

  neg(value: Enclosure): Enclosure {
    return ofBalls(value, value, (x) => ({ ...x, centre: negated(x.centre) }));
  }

  conj(value: Enclosure): Enclosure {
    return ofBalls(value, value, (x) => ({ ...x, centre: conjugate(x.centre) }));
  }

  /** The magnitude of a real value. */
  abs(value: Enclosure): Enclosure {
    return typeof value !== 'string' && value.centre.re.negative ? this.neg(value) : value;
  }

  #rounded({ re, im }: ComplexParts, logRadius: number, logFloor: number): Enclosure {
    const centre = { re: round(re, this.bits, 'nearest'), im: round(im, this.bits, 'nearest') };
    const ownError = logMax({ centre, logRadius }) - this.format.precision;
    return this.#ranged({ centre, logRadius: logSum(logRadius, ownError) }, logFloor);
  }

  #ranged(ball: Ball, floor: number): Enclosure {
    if (isZero(ball)) return ball;
    const logFloor = nearsZero(ball) ? floor : undefined;
    const beyond = Math.max(logMax(ball), -(logFloor ?? logMin(ball))) - this.format.maxExponent;
    if (beyond > 2 * EXPONENT_SLACK && logFloor === undefined) return 'out of range';
    return { ...ball, logFloor, mayLeaveRange: beyond >= -EXPONENT_SLACK };
  }
}
