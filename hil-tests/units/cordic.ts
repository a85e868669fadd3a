import { fixedAngle, fixedPi, fixedTurn } from '../../firmware-rtl/reference/angles.js';
import { digitsOfHex, WordCode, type Command } from '../../firmware-rtl/units/lib/cordic/codec.js';
import { lastHeadIndex } from '../../firmware-rtl/units/lib/cordic/schedule.js';
import { joined } from '../../host/ops/angles/rotator.js';
import { bitLength, magnitude, roundedShift } from '../../protocol/bits.js';
import { CordicOperation } from '../../protocol/messages.js';
import { Random } from '../../protocol/random.js';
import { INTEGER_BITS } from '../../protocol/rotations.js';
import type { UnitInfo } from '../../protocol/unit-info.js';
import type { BadJob, FamilyDescription, Operation } from '../harness/description.js';
import { compare, type JudgedLayout } from '../harness/verdict.js';

/** In units of a word's last bit: two for the angle left, times the length; the gain; and rounding. */
const CORDIC_ERROR_BOUND = 5n;

const code = CordicOperation.CORDIC_ROWS;
const FINE_BITS = 16;

const rightAngleOf = (bits: number): bigint =>
  roundedShift(fixedPi(bits + FINE_BITS), FINE_BITS + 1);

type Pair = readonly [bigint, bigint];

/** How a test's pair of integers becomes words, and how much of it the unit is held to. */
interface Format {
  readonly bits: number;
  /** The pair in units of the results' last bit, and the exponent of that bit. */
  aligned(pair: Pair): { pair: Pair; exponent: number };
  word(value: bigint): bigint;
  valueOf(word: bigint, exponent: number): bigint;
}

function fixedFormat({ fractionBits }: WordCode): Format {
  return {
    bits: fractionBits,
    aligned: (pair) => ({ pair, exponent: 0 }),
    word: (value) => value,
    valueOf: (word) => word,
  };
}

/** Integers of up to three words' length, so that exponents differ by more than a word too. */
function floatingFormat({ fractionBits }: WordCode): Format {
  const mantissaBits = INTEGER_BITS + fractionBits;
  const exponentOf = (value: bigint): number =>
    value === 0n ? -1000 : bitLength(magnitude(value)) - fractionBits;
  return {
    bits: 3 * fractionBits,
    aligned: ([x, y]) => {
      const exponent = Math.max(exponentOf(x), exponentOf(y));
      return { pair: [x >> BigInt(exponent), y >> BigInt(exponent)], exponent };
    },
    word: (value) => {
      const exponent = BigInt(exponentOf(value));
      return (exponent << BigInt(mantissaBits)) | BigInt.asUintN(mantissaBits, value >> exponent);
    },
    valueOf: (word, exponent) =>
      BigInt.asIntN(mantissaBits, word) << ((word >> BigInt(mantissaBits)) - BigInt(exponent)),
  };
}

/** Angles that the first steps make up all but exactly, so that the next sign is hardest to guess. */
function boundaryAngles(bits: number): bigint[] {
  const random = new Random('cordic boundaries');
  const steps = Array.from({ length: lastHeadIndex(bits) + 2 }, (_, index) =>
    fixedAngle(1n << BigInt(index), 1n, bits),
  );
  return Array.from({ length: 24 }, () => {
    const count = 1 + random.below(steps.length);
    const sum = steps
      .slice(0, count)
      .reduce((total, step) => total + (random.below(2) ? step : -step), 0n);
    const offset = random.integer(random.below(Math.max(1, bits - count - 2)));
    return sum + (random.below(2) ? offset : -offset);
  }).filter((angle) => magnitude(angle) <= rightAngleOf(bits));
}

export function describeCordic(unit: UnitInfo): FamilyDescription {
  const words = new WordCode(unit);
  const { fractionBits } = words;
  const { rotators = 1, memoryWords = 0, exponentBits, normalises } = unit.parameters;
  const format = (exponentBits ? floatingFormat : fixedFormat)(words);
  const one = 1n << BigInt(fractionBits);
  const rightAngle = rightAngleOf(fractionBits);
  const part = { bits: format.bits + 1, most: 1n << BigInt(format.bits), signed: true };

  const errorBound = CORDIC_ERROR_BOUND;

  const layout = (
    commands: Command[],
    read: (answers: bigint[]) => bigint[],
    bounds?: bigint[],
  ): JudgedLayout => {
    const { hex, answers, maxCycles } = joined(commands);
    return {
      x: digitsOfHex(hex),
      maxCycles,
      judge: (bytes, expected) =>
        compare(read(words.wordsOf(new Uint8Array(bytes), answers)), expected, errorBound, bounds),
    };
  };
  const loaded = (pairs: readonly Pair[]): Command =>
    words.load(
      0,
      pairs.flat().map((value) => format.word(value)),
    );
  const valuesOf = (pairs: readonly Pair[], answers: readonly bigint[]): bigint[] =>
    answers.map((word, index) =>
      format.valueOf(word, format.aligned(pairs[index >> 1] ?? [0n, 0n]).exponent),
    );
  /** The principal angle, to FINE_BITS more bits. */
  const angleOf = (pair: Pair): bigint => {
    const [x, y] = format.aligned(pair).pair;
    if (y === 0n) return 0n;
    return x < 0n
      ? fixedAngle(-x, -y, fractionBits + FINE_BITS)
      : fixedAngle(x, y, fractionBits + FINE_BITS);
  };
  const turned = (pairs: readonly Pair[], fineAngle: bigint): bigint[] =>
    pairs.flatMap((pair) =>
      fixedTurn(...format.aligned(pair).pair, -fineAngle, fractionBits + FINE_BITS),
    );
  /** A unit that does not normalise finds a short vector's angle only as well as its length allows. */
  const angleBound = ([x, y]: Pair): bigint => {
    const length = magnitude(x) + magnitude(y);
    // The origin has no angle, and this bound lets any word pass for it.
    return normalises && length > 0n ? errorBound : (errorBound * 2n * one) / (length || 1n);
  };
  /** More pairs than rotators, so that the steps are replayed too. */
  const companions = ([x, y]: Pair): Pair[] =>
    Array.from({ length: rotators + 1 }, (_, index) => {
      const shrunk = (value: bigint): bigint => value / BigInt(index + 1);
      return index % 2 ? [shrunk(y), -x] : [shrunk(x), y];
    });

  const edges = [0n, 1n, -1n, one, -one, one - 1n, one / 2n, -one / 2n];
  const vectors = [
    ...edges.flatMap((x) => edges.slice(0, 5).map((y) => [x, y])),
    ...boundaryAngles(fractionBits).map((angle) =>
      fixedTurn((3n * one) / 4n, 0n, angle, fractionBits),
    ),
  ];

  const operations: Record<string, Operation> = {
    vector: {
      code,
      errorBound,
      args: [part, part],
      reference: (x, y) => [
        angleOf([x, y]) >> BigInt(FINE_BITS),
        ...turned([[x, y]], angleOf([x, y])),
      ],
      layout: ([x = 0n, y = 0n]) =>
        layout(
          [
            loaded([[x, y]]),
            words.givens({ at: 0, count: 1 }, 1),
            words.store({ at: 0, count: 2 }),
          ],
          ([angle = 0n, ...rest]) => [
            BigInt.asIntN(INTEGER_BITS + fractionBits, angle),
            ...valuesOf([[x, y]], rest),
          ],
          [angleBound([x, y]), errorBound, errorBound],
        ),
      corners: () => vectors,
    },
    turn: {
      code,
      errorBound,
      args: [part, part, { bits: fractionBits + 1, most: rightAngle, signed: true }],
      reference: (x, y, angle) => turned(companions([x, y]), angle << BigInt(FINE_BITS)),
      layout: ([x = 0n, y = 0n, angle = 0n]) => {
        const pairs = companions([x, y]);
        const line = { at: 0, count: pairs.length, stride: 2 };
        return layout(
          [
            loaded(pairs),
            words.turn(line, 1, angle),
            words.store({ at: 0, count: 2 * pairs.length }),
          ],
          (answers) => valuesOf(pairs, answers),
        );
      },
      corners: () =>
        [0n, 1n, -1n, rightAngle, -rightAngle, ...boundaryAngles(fractionBits)].map(
          (angle, index) => (index % 2 ? [one, 0n, angle] : [-one, -one, angle]),
        ),
    },
    givens: {
      code,
      errorBound,
      // Where the angle of a short pivot is in doubt, so is all that it turns.
      args: [{ ...part, least: normalises ? 1n : one / 2n }, part, part, part],
      reference: (x, y, u, v) => turned([[x, y], ...companions([u, v])], angleOf([x, y])),
      layout: ([x = 0n, y = 0n, u = 0n, v = 0n]) => {
        const pairs: Pair[] = [[x, y], ...companions([u, v])];
        const line = { at: 0, count: pairs.length, stride: 2 };
        return layout(
          [loaded(pairs), words.givens(line, 1), words.store({ at: 0, count: 2 * pairs.length })],
          ([, ...answers]) => valuesOf(pairs, answers),
        );
      },
    },
  };
  return { name: 'cordic', operations, badJobs: () => badJobs(words, memoryWords) };
}

function badJobs(words: WordCode, memoryWords: number): BadJob[] {
  const job = (why: string, { hex }: Pick<Command, 'hex'>): BadJob => ({
    why,
    code,
    x: digitsOfHex(hex),
  });
  const load = words.load(0, [1n, 2n]);
  return [
    { ...job('an unknown operation', load), code: 9 },
    { ...job('a precision', load), precision: 1 },
    { ...job('a y', load), y: [1] },
    job('an unknown command', { hex: `07${load.hex.slice(2)}` }),
    job('half a command', { hex: load.hex.slice(0, 8) }),
    job('half a word', { hex: load.hex.slice(0, -2) }),
    job('no words to load', words.load(0, [])),
    job('a load beyond its memory', words.load(memoryWords - 1, [1n, 2n])),
    job('a turn beyond its memory', words.turn({ at: 0, count: 2, stride: 0xffff }, 1, 0n)),
  ];
}
