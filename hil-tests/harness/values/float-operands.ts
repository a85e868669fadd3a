// Operands built to be hard for one operation each. Chance would almost never find these: a binary64
// product is within one bit of a tie once in 2^52 tries. The caller rounds them, and gives them signs.

import { exponentOf, FloatFormat, scaled, twoTo, type Placement } from './float-format.js';
import { roundingTail } from './rounding-tail.js';

/** The precision and greatest exponent of binary16, bfloat16 and binary32. */
const NARROW_FORMATS = [
  [11, 15],
  [8, 127],
  [24, 127],
] as const;
const INTEGER_LIMIT_BITS = [7, 8, 15, 16, 31, 31, 32, 32, 63, 64];
const PRODUCT_TRIES = 3;

const low64 = (value: bigint): bigint => BigInt.asUintN(64, value);

/** 1 / odd modulo 2^64, by Newton's method, which doubles the right bits from the 5 of the seed. */
function inverse(odd: bigint): bigint {
  let x = BigInt.asUintN(64, (3n * odd) ^ 2n);
  for (let step = 0; step < 4; step++) x = BigInt.asUintN(64, x * (2n - odd * x));
  return x;
}

/** A square root modulo 2^56 of a value that is 1 modulo 8, by Newton's method for its reciprocal. */
function modularRoot(square: bigint): bigint {
  let x = 1n;
  for (let step = 0; step < 6; step++) x = low64(x * (3n - square * x * x)) >> 1n;
  return low64(x * square);
}

/** The integer with its low `count` bits replaced. */
function withLowBits(integer: number, count: number, low: bigint): number {
  return Math.floor(integer / twoTo(count)) * twoTo(count) + Number(BigInt.asUintN(count, low));
}

/** The integer with its low `count` bits made a tie or a near-tie. */
function withTail({ random }: FloatFormat, integer: number, count: number): number {
  return withLowBits(integer, count, roundingTail(random, count));
}

/**
 * Scales integers by 2^i and 2^j, both exactly, where i + j = exponent for a product (`sign` 1), and
 * i - j = exponent for a quotient (`sign` -1). A short integer at the least scale is subnormal.
 */
function withExponents(
  format: FloatFormat,
  a: number,
  b: number,
  sign: 1 | -1,
  exponent: number,
): number[] {
  const { random, minUlp, maxExponent } = format;
  const maxJ = maxExponent - exponentOf(b);
  const least = Math.max(minUlp, exponent - (sign > 0 ? maxJ : -minUlp));
  const most = Math.min(maxExponent - exponentOf(a), exponent - (sign > 0 ? minUlp : -maxJ));
  const i = random.oneIn(4) ? (random.oneIn(2) ? least : most) : random.between(least, most);
  return [scaled(a, i), scaled(b, sign * (exponent - i))];
}

/** a ± b is a tie or near one, with b at any distance below a. */
export function sumNearTie(format: FloatFormat): number[] {
  const { random, precision, minUlp } = format;
  const gap = random.between(1, random.oneIn(8) ? 2 * precision + 3 : precision + 2);
  const ulp = Math.max(format.anyUlp(), minUlp + gap);
  // Near either end of a's binade, the sum leaves it, and the rounding point moves by one bit.
  const inset = random.bits(Math.min(precision - 1, precision - gap));
  const edge = random.oneIn(2) ? twoTo(precision - 1) + inset : twoTo(precision) - 1 - inset;
  const a = random.oneIn(2) ? edge : format.significand();
  const dropped = gap - random.below(2);
  const b =
    dropped < precision
      ? withTail(format, format.significand(), dropped)
      : twoTo(precision - 1) + (Number(roundingTail(random, precision)) % twoTo(precision - 1));
  return [scaled(a, ulp), scaled(b, ulp - gap)];
}

/** a - b loses any number of leading bits, or all. */
export function cancellation(format: FloatFormat): number[] {
  const { random, precision } = format;
  const a = format.magnitude();
  return [a, a - scaled(random.bits(random.below(precision + 1)), format.ulpOf(a))];
}

/** With a odd, b = tail / a modulo 2^dropped gives the product any tail that is wanted. */
export function productNearTie(
  format: FloatFormat,
  { kept, ulp }: Placement = format.placement(),
): number[] {
  const { random, precision } = format;
  const aBits = random.oneIn(8) ? precision : random.oneIn(2) ? kept : random.between(1, kept);
  const bBits = random.oneIn(4) ? random.between(kept - aBits + 1, precision) : precision;
  const a = format.oddSignificand(aBits);
  const reciprocal = inverse(BigInt(a));
  for (let tries = 1; ; tries++) {
    const dropped = Math.max(0, aBits + bBits - kept - random.below(2));
    const tail = roundingTail(random, dropped);
    const b = withLowBits(
      format.significand(bBits),
      Math.min(dropped, precision),
      tail * reciprocal,
    );
    if (exponentOf(a * b) + 1 === kept + dropped || tries === PRODUCT_TRIES) {
      return withExponents(format, a, b || 1, 1, ulp - dropped);
    }
  }
}

/**
 * a * 2^shift = b * q + r for a small r, where q has one bit more than the result keeps: a / b is just
 * beside a tie if q is odd, and beside an exact value if it is even. So q = -r / b modulo 2^shift.
 */
export function quotientNearTie(format: FloatFormat): number[] {
  const { random, precision } = format;
  const { kept, ulp } = format.placement();
  const divisor = BigInt(format.oddSignificand(precision));
  const shift = kept + random.below(2);
  const size = BigInt(
    random.oneIn(2) ? random.between(1, 4) : twoTo(random.below(precision - 1)) + random.below(2),
  );
  const [remainder, top] = [random.oneIn(2) ? size : -size, 1n << BigInt(kept)];
  const low = BigInt.asUintN(shift, -remainder * inverse(divisor));
  // Where q lacks its top bit, -q has it, and serves for -r.
  const isNegated = shift > kept && low < top;
  const product = isNegated
    ? divisor * (2n * top - low) - remainder
    : divisor * (top | low) + remainder;
  return withExponents(
    format,
    Number(product >> BigInt(shift)),
    Number(divisor),
    -1,
    ulp - 1 + shift,
  );
}

/** a / b has no remainder. It is a tie if it is subnormal and one bit too long. */
export function exactQuotient(format: FloatFormat): number[] {
  const { random, precision } = format;
  const { kept, ulp } = format.placement();
  const bits = kept + 1 < precision ? kept + 1 : random.between(1, precision - 1);
  const b = format.significand(precision - bits);
  const a = b * format.oddSignificand(bits);
  return withExponents(format, a, b, -1, ulp + kept - bits);
}

/** a = q^2 - r for a small r, where q is a tie or an exact root, and q^2 = r in the bits that a lacks. */
export function rootNearTie(format: FloatFormat): number[] {
  const { random, precision } = format;
  const rootBits = precision + (random.oneIn(3) ? 0 : 1);
  const fixedBits = 2 * rootBits - precision - 1 - random.below(2);
  const eighths = BigInt(random.bits(random.lowBelow(precision - 3)));
  const remainder = 1n + 8n * (random.oneIn(2) ? eighths : ~eighths);
  const low = BigInt.asUintN(fixedBits, modularRoot(remainder));
  const [other, top] = [BigInt.asUintN(fixedBits, -low), 1n << BigInt(rootBits - 1)];
  // Both are roots. The greater has the top bit where that is fixed; the lesser keeps the square short.
  const root = top | (low > other === (fixedBits === rootBits) ? low : other);
  return [withEvenExponent(format, Number(root * root - remainder))];
}

/** A square, or a neighbour of one. */
export function nearSquare(format: FloatFormat): number[] {
  const root = format.significand(format.random.between(1, (format.precision + 1) >> 1));
  return [format.nudged(withEvenExponent(format, root * root))];
}

function withEvenExponent(format: FloatFormat, integer: number): number {
  return scaled(
    integer,
    (format.ulpOf(format.magnitude()) + format.precision - 1 - exponentOf(integer)) & ~1,
  );
}

/** The exponent of a power of two that a result may round up to: most often where the range ends. */
function edgeExponent(format: FloatFormat): number {
  const { random, minUlp, maxExponent, precision } = format;
  switch (random.below(6)) {
    case 0:
    case 1:
      return maxExponent + 1;
    case 2:
      return 1 - maxExponent;
    case 3:
      return minUlp - random.below(2);
    default:
      return format.anyUlp() + precision - 1;
  }
}

/** a * b or a / b is about a power of two, so rounding may carry into the exponent, overflow or underflow. */
export function scalingToEdge(format: FloatFormat): number[] {
  const { random, precision } = format;
  const a = format.significand();
  const exponent = edgeExponent(format);
  if (random.oneIn(3)) return withExponents(format, a, format.nudged(a), -1, exponent);
  // The tie just below the power of two, where a divides it.
  const b = Math.round((twoTo(2 * precision - 1) / a) * (1 - twoTo(-1 - precision)));
  return withExponents(
    format,
    a,
    random.oneIn(2) ? b : format.nudged(b),
    1,
    exponent + 1 - 2 * precision,
  );
}

/** a + b is a power of two, or the tie below it, or near either. */
export function sumToEdge(format: FloatFormat): number[] {
  const { random, precision, minUlp } = format;
  const ulp = Math.max(minUlp, edgeExponent(format) - precision);
  const shortfall = 1 + random.bits(random.below(precision));
  const b = format.nudged(scaled(shortfall - random.below(3) / 2, ulp));
  return [scaled(twoTo(precision) - shortfall, ulp), b];
}

/** a * b + c is a tie or near one, or cancels. */
export function fusedNearTie(format: FloatFormat): number[] {
  const { random, precision } = format;
  const { kept, ulp } = format.placement();
  switch (random.below(4)) {
    case 0: {
      // The product is the lesser term, and brings the tail.
      const factors = productNearTie(format, { kept: random.between(1, kept), ulp });
      return [...factors, scaled(format.significand(kept), ulp)];
    }
    case 1: {
      // The addend is far below the product, and is only a sticky bit.
      const addend = scaled(format.significand(), ulp - precision - random.below(2 * precision));
      return [...productNearTie(format, { kept, ulp }), addend];
    }
  }
  const [a, b] = [format.significand(), format.significand()];
  const dropped = exponentOf(a * b) + 1 - precision;
  const scale = ulp + kept - precision - dropped;
  // The addend cancels the product's high half, or turns its low half into a tail.
  const addend = random.oneIn(2)
    ? -format.nudged(a * b)
    : Number(roundingTail(random, dropped) - BigInt.asUintN(dropped, BigInt(a) * BigInt(b)));
  return [...withExponents(format, a, b, 1, scale), scaled(addend, scale)];
}

/** A tie or near-tie between two integers, or a value about the limit of an integer type. */
export function nearInteger(format: FloatFormat): number[] {
  const { random, precision } = format;
  if (random.oneIn(3)) {
    const bits = random.oneIn(2) ? random.pick(INTEGER_LIMIT_BITS) : random.below(65);
    return [format.nudged(twoTo(Math.min(bits, format.maxExponent)) + random.between(-2, 2) / 2)];
  }
  const fractionBits = random.between(1, precision);
  return [scaled(withTail(format, format.significand(), fractionBits), -fractionBits)];
}

/** A tie or near-tie of a narrower format, among its subnormals and at its overflow too. */
export function narrowingNearTie(format: FloatFormat): number[] {
  const { random, precision } = format;
  const [narrowPrecision, maxExponent] = random.pick(NARROW_FORMATS);
  if (narrowPrecision >= precision || maxExponent > format.maxExponent) return nearInteger(format);
  const { kept, ulp } = new FloatFormat(narrowPrecision, maxExponent, random).placement();
  const dropped = precision - kept + (kept === 1 ? random.below(2) : 0);
  const significand = random.oneIn(4) ? twoTo(precision) - 1 : format.significand();
  return [scaled(withTail(format, significand, dropped), ulp - dropped)];
}
