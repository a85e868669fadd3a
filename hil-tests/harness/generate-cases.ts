import { rangesOf, type Operation } from '../../firmware-rtl/units/lib/operation.js';
import { bitLength } from '../../protocol/bits.js';
import { Random } from '../../protocol/random.js';
import { isInRange, type ArgumentRange } from '../../protocol/ranges.js';
import type { UnitInfo } from '../../protocol/unit-info.js';

/** Most cases stay below this length, since longer ones cost more and find little more. */
const USUAL_MAX_BITS = 4096;
const LONG_CASE_ODDS = 100;

/** Endless arguments for an operation: its own corners, then general corners, random and run-heavy ones in turn. */
export function* generateArguments(
  operation: Operation,
  unit: UnitInfo,
  seed: string,
): Generator<readonly bigint[], never> {
  yield* operation.corners?.(unit) ?? [];
  const random = new Random(seed);
  const ranges = rangesOf(operation, unit).map((range) =>
    range.countsBits ? upTo(USUAL_MAX_BITS, range) : range,
  );
  const corners = ranges.map((range) => cornersOf(range, unit.operandBits));
  const { adjust = (args: readonly bigint[]) => args } = operation;
  yield* extremesOf(ranges).map(adjust);
  for (;;) {
    yield adjust(corners.map((values) => random.pick(values)));
    for (const pattern of [
      (bits: number) => random.integer(bits),
      (bits: number) => runsOf(bits, unit.operandBits, random),
    ]) {
      // Independent lengths are seldom equal, and equal ones end both operands in the same step.
      const common = random.below(3) === 0 ? lengthIn(random.pick(ranges), random) : undefined;
      yield adjust(
        ranges.map((range) =>
          fit(pattern(Math.min(range.bits, common ?? lengthIn(range, random))), range, random),
        ),
      );
    }
  }
}

/** The least and greatest two's complement words, which chance alone would seldom pair up. */
function extremesOf(ranges: readonly ArgumentRange[]): bigint[][] {
  if (!ranges.some(({ twosComplement }) => twosComplement)) return [];
  const endsOf = (range: ArgumentRange): bigint[] => {
    const half = 1n << BigInt(range.bits - 1);
    const { least = 0n, most = range.twosComplement ? half - 1n : 2n * half - 1n } = range;
    const ends = [-half, -most, -1n, most, least].filter((value) => isInRange(value, range));
    return [...new Set(ends)];
  };
  const [first = [], second = [], ...others] = ranges.map(endsOf);
  const pairs = first.flatMap((a) => (ranges.length > 1 ? second.map((b) => [a, b]) : [[a]]));
  return pairs.map((pair, turn) => [
    ...pair,
    ...others.map((ends) => ends[turn % ends.length] ?? 0n),
  ]);
}

/** Arguments of about this many digits, with the top bit set. */
export function argumentsOfDigits(operation: Operation, unit: UnitInfo, digits: number): bigint[] {
  const random = new Random('digits');
  // Each is shorter than the one before, so that a quotient has digits too.
  return rangesOf(operation, unit).map((range, index) =>
    fit(
      range.countsBits
        ? BigInt(unit.operandBits * digits)
        : random.integer(
            Math.min(range.bits, unit.operandBits * (index === 0 ? 2 * digits : digits)),
          ),
      { ...range, signed: false },
      random,
    ),
  );
}

function upTo(limit: number, range: ArgumentRange): ArgumentRange {
  const max = range.most ?? (1n << BigInt(range.bits)) - 1n;
  return max <= limit ? range : { ...range, bits: bitLength(BigInt(limit)), most: BigInt(limit) };
}

function cornersOf(range: ArgumentRange, digitBits: number): bigint[] {
  const maxBits = Math.min(range.bits, USUAL_MAX_BITS);
  const powers = [
    0,
    1,
    ...[1, 2, 3].flatMap((digits) => [digits * digitBits - 1, digits * digitBits]),
    maxBits - 1,
    maxBits,
  ];
  const magnitudes = [
    range.least ?? 0n,
    range.most ?? 0n,
    ...powers.flatMap((power) => [-1n, 0n, 1n].map((step) => (1n << BigInt(power)) + step)),
  ];
  return [...new Set([...magnitudes, ...magnitudes.map((magnitude) => -magnitude)])].filter(
    (value) => isInRange(value, range),
  );
}

function lengthIn({ bits }: ArgumentRange, random: Random): number {
  const max = random.below(LONG_CASE_ODDS) === 0 ? bits : Math.min(bits, USUAL_MAX_BITS);
  // Every scale is as likely as any other, or else every length is.
  if (max > USUAL_MAX_BITS || random.below(2) === 0)
    return Math.round(max ** (random.below(1001) / 1000));
  return 1 + random.below(max);
}

/** Long runs of ones and zeros, many of which end at or beside a digit's edge. */
function runsOf(bits: number, digitBits: number, random: Random): bigint {
  let value = (1n << BigInt(bits)) - 1n;
  for (let edges = random.below(7); edges > 0; edges--) {
    const anywhere = random.below(bits);
    const edge = random.below(2)
      ? anywhere
      : Math.max(0, anywhere - (anywhere % digitBits) - random.below(2));
    value ^= (1n << BigInt(random.below(4) ? edge : bits - 1 - edge)) - 1n;
  }
  return value;
}

function fit(magnitude: bigint, range: ArgumentRange, random: Random): bigint {
  const { bits, signed, twosComplement, least = 0n, most } = range;
  if (twosComplement) {
    // Inverting, rather than negating, keeps the runs of bits and reaches -2^(bits - 1).
    const word = BigInt.asIntN(bits, random.below(2) ? ~magnitude : magnitude);
    if (isInRange(word, range)) return word;
    const largest = (1n << BigInt(bits - 1)) - 1n;
    const capped = most !== undefined && most < largest ? most : largest;
    return fit(magnitude, { bits, least, most: capped, signed: true }, random);
  }
  const fits =
    magnitude >= least && (most === undefined ? bitLength(magnitude) <= bits : magnitude <= most);
  const fitted = fits
    ? magnitude
    : least + (magnitude % ((most ?? (1n << BigInt(bits)) - 1n) - least + 1n));
  return signed && random.below(2) ? -fitted : fitted;
}
