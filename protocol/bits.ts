export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** value / 2^bits, to the nearest integer. */
export function roundedShift(value: bigint, bits: number): bigint {
  return ((value >> BigInt(bits - 1)) + 1n) >> 1n;
}

/** Bits in a value that is not negative; 0 for zero. */
export function bitLength(value: bigint): number {
  // Probing by shifts copies only the bits above the probe, unlike a conversion to text.
  let high = 1024;
  while (value >> BigInt(high) !== 0n) high *= 4;
  let length = 0;
  let rest = value;
  for (let step = high / 2; step >= 32; step /= 2) {
    const top = rest >> BigInt(step);
    if (top === 0n) continue;
    rest = top;
    length += step;
  }
  return length + 32 - Math.clz32(Number(rest));
}
