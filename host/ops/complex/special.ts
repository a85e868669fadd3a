// Results that follow from the operands' kinds and signs alone, as in Annex G of C99.
import { isNumber } from '../../../protocol/float-parts.js';
import type { Complex } from '../../numbers/complex.js';
import { Float, exponentOf } from '../../numbers/float.js';

/** Each part is a zero, an infinity, a NaN, or for any other number ±1, or ±2 if it is the larger part. */
type Signs = readonly [number, number];

const isNegative = (part: number): boolean => part < 0 || Object.is(part, -0);
const signed = (magnitude: number, like: number): number =>
  isNegative(like) ? -magnitude : magnitude;
const isInfinite = (value: Signs): boolean => value.some((part) => Math.abs(part) === Infinity);
const isFinitePair = (value: Signs): boolean => value.every(Number.isFinite);

function isLarger(x: Float, y: Float): boolean {
  if (exponentOf(x) !== exponentOf(y)) return exponentOf(x) > exponentOf(y);
  const last = Math.min(x.exponent, y.exponent);
  return x.mantissa << BigInt(x.exponent - last) > y.mantissa << BigInt(y.exponent - last);
}

function signsOf({ re, im }: Complex): Signs {
  // Over a diagonal infinity, the larger part decides the sign of a zero.
  const sign = (part: Float, other: Float): number =>
    part.kind === 'finite'
      ? (part.negative ? -1 : 1) * (isLarger(part, other) ? 2 : 1)
      : part.toNumber();
  return [sign(re, im), sign(im, re)];
}

const times = ([a, b]: Signs, [c, d]: Signs): Signs => [a * c - b * d, a * d + b * c];
const scaled = ([a, b]: Signs, by: number): Signs => [a * by, b * by];

/** Where an infinity points. A NaN beside one, or in the other operand, counts as zero. */
function direction(value: Signs): Signs {
  const magnitude = (part: number): number =>
    isInfinite(value) ? Number(Math.abs(part) === Infinity) : Math.abs(part) || 0;
  return [signed(magnitude(value[0]), value[0]), signed(magnitude(value[1]), value[1])];
}

function product(x: Signs, y: Signs): Signs {
  const plain = times(x, y);
  const lost = plain.every(Number.isNaN) && (isInfinite(x) || isInfinite(y));
  return lost ? scaled(times(direction(x), direction(y)), Infinity) : plain;
}

function quotient(x: Signs, y: Signs): Signs {
  if (y[0] === 0 && y[1] === 0) return scaled(x, signed(Infinity, y[0]));
  const [c, d] = direction(y);
  if (isInfinite(x) && isFinitePair(y)) return product(x, [c, -d]);
  return isInfinite(y) && isFinitePair(x) ? scaled(times(x, [c, -d]), 0) : [NaN, NaN];
}

function root([re, im]: Signs): Signs {
  if (Math.abs(im) === Infinity) return [Infinity, im];
  if (re === Infinity) return [re, im * 0];
  if (re === -Infinity) return [Math.abs(im * 0), signed(Infinity, im)];
  return re === 0 && im === 0 ? [0, im] : [NaN, NaN];
}

export const allNumbers = (...values: Complex[]): boolean =>
  values.every(({ re, im }) => isNumber(re) && isNumber(im));
const isZero = ({ re, im }: Complex): boolean => re.kind === 'zero' && im.kind === 'zero';
const valueOf = ([re, im]: Signs): Complex => ({ re: Float.from(re), im: Float.from(im) });

export function specialProduct(x: Complex, y: Complex, w?: Complex): Complex | undefined {
  if (allNumbers(x, y)) return undefined;
  const [[re, im], [moreRe, moreIm]] = [product(signsOf(x), signsOf(y)), w ? signsOf(w) : [0, 0]];
  return valueOf([re + moreRe, im + moreIm]);
}

export function specialQuotient(x: Complex, y: Complex): Complex | undefined {
  return allNumbers(x, y) && !isZero(y) ? undefined : valueOf(quotient(signsOf(x), signsOf(y)));
}

export function specialRoot(x: Complex): Complex | undefined {
  return allNumbers(x) && !isZero(x) ? undefined : valueOf(root(signsOf(x)));
}
