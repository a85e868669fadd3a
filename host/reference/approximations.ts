// Whether a short result, significand * 2^exponent, has a relative error below 2^-bits.
// Each test is exact: both sides are multiplied out until only integers are left.

interface Scaled {
  readonly significand: bigint;
  readonly exponent: number;
}

const abs = (value: bigint): bigint => (value < 0n ? -value : value);

/** The two values over their common power of two. */
function aligned({ significand, exponent }: Scaled, exact: bigint): [bigint, bigint] {
  const shift = BigInt(exponent);
  return shift < 0n ? [significand, exact << -shift] : [significand << shift, exact];
}

function isNear(approximation: Scaled, exact: bigint, bits: number): boolean {
  const [near, target] = aligned(approximation, exact);
  return near === target || abs(near - target) << BigInt(bits) < abs(target);
}

export function isNearProduct(result: Scaled, a: bigint, b: bigint, bits: number): boolean {
  return isNear(result, a * b, bits);
}

export function isNearQuotient(result: Scaled, a: bigint, b: bigint, bits: number): boolean {
  return isNear({ ...result, significand: result.significand * b }, a, bits);
}

export function isNearRoot({ significand, exponent }: Scaled, a: bigint, bits: number): boolean {
  const [square, target] = aligned({ significand: significand ** 2n, exponent: 2 * exponent }, a);
  const one = 1n << BigInt(bits);
  const scaled = square * one * one;
  return (
    significand > 0n && target * (one - 1n) ** 2n < scaled && scaled < target * (one + 1n) ** 2n
  );
}
