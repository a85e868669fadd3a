// Apart from the codec, whose types need Node's, since the package's public types must not.

/** What `divrem` gives: a truncated quotient, and a remainder with the dividend's sign. */
export interface QuotientAndRemainder {
  readonly quotient: bigint;
  readonly remainder: bigint;
}
