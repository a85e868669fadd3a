// What the device's results are checked against. It shares no code with the driver.

export function referenceDivrem(a: bigint, b: bigint): { quotient: bigint; remainder: bigint } {
  const quotient = a / b;
  // A second division, for `%`, would take twice as long as this product.
  return { quotient, remainder: a - quotient * b };
}

/** The square root, rounded down, by Newton's method with the precision doubled at each step. */
export function referenceIsqrt(n: bigint): bigint {
  if (n < 0n) throw new RangeError('square root of a negative number');
  const root = nearRoot(n, 4 * n.toString(16).length);
  return root * root > n ? root - 1n : root;
}

/** The root rounded down, or one more. `bits` may overstate the length of n by up to 3. */
function nearRoot(n: bigint, bits: number): bigint {
  if (bits <= 52) return BigInt(Math.floor(Math.sqrt(Number(n))));
  const gained = Math.floor((bits - 8) / 4);
  const shift = BigInt(gained);
  const rough = nearRoot(n >> (2n * shift), bits - 2 * gained);
  return (rough << (shift - 1n)) + (n >> (shift + 1n)) / rough;
}

export function lengthOf(value: bigint): number {
  const hex = (value < 0n ? -value : value).toString(16);
  return 4 * hex.length + 28 - Math.clz32(parseInt(hex.charAt(0), 16));
}

/** numerator * 2^shift / denominator, rounded towards zero. */
function scaledQuotient(numerator: bigint, denominator: bigint, shift: number): bigint {
  return shift < 0
    ? numerator / (denominator << BigInt(-shift))
    : (numerator << BigInt(shift)) / denominator;
}

// The leading `bits` bits of a result, from the highest position that such operands can reach.

export function leadingProduct(a: bigint, b: bigint, bits: number): bigint {
  return scaledQuotient(a * b, 1n, bits - lengthOf(a) - lengthOf(b));
}

export function leadingQuotient(a: bigint, b: bigint, bits: number): bigint {
  return scaledQuotient(a, b, bits - (lengthOf(a) - lengthOf(b) + 1));
}

export function leadingRoot(a: bigint, bits: number): bigint {
  return referenceIsqrt(scaledQuotient(a, 1n, 2 * (bits - Math.ceil(lengthOf(a) / 2))));
}

/** base^exponent mod modulus, in [0, modulus), by fixed windows of four bits. */
export function referenceModpow(base: bigint, exponent: bigint, modulus: bigint): bigint {
  const reduced = ((base % modulus) + modulus) % modulus;
  const powers = [1n];
  while (powers.length < 16) powers.push(((powers.at(-1) ?? 1n) * reduced) % modulus);
  let result = 1n;
  for (const digit of exponent.toString(16)) {
    for (let bit = 0; bit < 4; bit++) result = (result * result) % modulus;
    result = (result * (powers[parseInt(digit, 16)] ?? 1n)) % modulus;
  }
  return result;
}
