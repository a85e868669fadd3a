// What each fixed-point or exact unit must give. A fraction is an integer times 2^-precision.
import { referenceIsqrt } from '../../firmware-rtl/reference/integers.js';
import type { Answer } from '../../host/operators/records.js';
import { magnitude } from '../../protocol/bits.js';
import { inGroups } from '../../protocol/groups.js';
import { fromBeats, RADIX_2, RADIX_2J } from '../../protocol/signed-digits.js';
import type { Operation } from '../harness/description.js';
import { isNormalised } from './spelling.js';

type Gaussian = readonly [bigint, bigint];

export interface UnitPromise extends Pick<Operation, 'errorBound' | 'adjust'> {
  readonly reference: (args: readonly bigint[]) => bigint[];
  /** Records in each generated case, for a unit that takes any number. */
  readonly records?: number;
  /** Each result's own bound, where they differ. */
  readonly bounds?: readonly bigint[];
  /** What is wrong, if the digits break a rule of their own. */
  readonly check?: (answer: Answer) => string | undefined;
  /** Where several results are right: picks the one that the reference gives. */
  readonly settle?: (results: bigint[], expected: readonly bigint[]) => bigint[];
}

export interface Context {
  readonly op: string;
  readonly isComplex: boolean;
  readonly sizes: Readonly<Record<string, number>>;
  readonly precision: bigint;
}

export type Promises = Record<string, (context: Context) => UnitPromise>;

const SPARE = 32n;

const times = ([a, b]: Gaussian, [c, d]: Gaussian): Gaussian => [a * c - b * d, a * d + b * c];
const total = (...terms: Gaussian[]): Gaussian =>
  terms.reduce(([a, b], [c, d]) => [a + c, b + d], [0n, 0n]);
const up = ([a, b]: Gaussian, bits: bigint): Gaussian => [a << bits, b << bits];
const conjugate = ([a, b]: Gaussian): Gaussian => [a, -b];
const nearest = (value: bigint, bits: bigint): bigint => ((value >> (bits - 1n)) + 1n) >> 1n;
const pairsOf = (args: readonly bigint[], parts = 2): Gaussian[] =>
  inGroups(args, parts).map(([re = 0n, im = 0n]) => [re, im]);

type Formula = (...values: [Gaussian, Gaussian, Gaussian, Gaussian, Gaussian]) => Gaussian;

/** From a formula whose result has twice the fraction bits. In radix 2j, one part ends a place early. */
function doubleLength(
  { isComplex, precision }: Context,
  formula: Formula,
  errorBound = isComplex ? 2n : 1n,
): UnitPromise {
  const parts = isComplex ? 2 : 1;
  return {
    errorBound,
    reference: (args) =>
      formula(...(pairsOf(args, parts) as Parameters<Formula>))
        .slice(0, parts)
        .map((part) => nearest(part, precision)),
  };
}

/** Lifts the last operand's larger part to the least that the manual allows, where most can go wrong. */
function lifted(kind: 'divide' | 'root', { isComplex, precision }: Context): UnitPromise['adjust'] {
  const sixteenths = { divide: isComplex ? 6n : 4n, root: isComplex ? 3n : 1n }[kind];
  const least = sixteenths << (precision - 4n);
  return (args) => {
    const [last = 0n, before = 0n] = args.toReversed();
    const index = args.length - (isComplex && magnitude(before) > magnitude(last) ? 2 : 1);
    const part = args[index] ?? 0n;
    return magnitude(part) >= least
      ? args
      : args.with(index, part < 0n ? part - least : part + least);
  };
}

function rootOf([re, im]: Gaussian): Gaussian {
  const modulus = referenceIsqrt((re * re + im * im) << (2n * SPARE));
  const part = (sign: bigint): bigint =>
    referenceIsqrt((modulus + sign * (re << SPARE)) << (SPARE - 1n)) >> SPARE;
  return [part(1n), (im < 0n ? -1n : 1n) * part(-1n)];
}

const unchanged = (): UnitPromise => ({ reference: (args) => [...args] });

/** Two's complement has no plus counterpart of its lowest value. */
const withinWords =
  (bits: bigint): UnitPromise['adjust'] =>
  (args) =>
    args.map((arg) => BigInt.asIntN(Number(bits), arg));

const fourOperands = (): UnitPromise => ({
  records: 3,
  reference: (args) => [
    ...total(
      ...inGroups(pairsOf(args), 4).map((term): Gaussian => {
        const [alpha, beta, gamma, delta] = term as Parameters<Formula>;
        return [times(alpha, beta)[0], times(gamma, delta)[1]];
      }),
    ),
  ],
});

export const OPERATOR_PROMISES: Promises = {
  add: (context) => doubleLength(context, (x, y) => up(total(x, y), context.precision), 0n),
  multiply: (context) => doubleLength(context, times),
  constant: (context) => doubleLength(context, times),
  square: (context) => doubleLength(context, (x) => times(x, x)),
  conjugate: (context) => doubleLength(context, (x) => times(x, conjugate(x))),
  multiply_add: (context) =>
    doubleLength(context, (a, x, b) => total(times(a, x), up(b, context.precision))),
  divide: (context) => ({
    adjust: lifted('divide', context),
    ...doubleLength(context, (x, y) => {
      const [[re, im], [norm]] = [
        up(times(x, conjugate(y)), 2n * context.precision),
        times(y, conjugate(y)),
      ];
      return [re / norm, im / norm];
    }),
  }),
  root: (context) => ({
    adjust: lifted('root', context),
    ...doubleLength(context, (x) => rootOf(up(x, 3n * context.precision))),
    settle: (results, expected) => {
      const along = results.reduce((sum, part, index) => sum + part * (expected[index] ?? 0n), 0n);
      return context.isComplex && along < 0n ? results.map((part) => -part) : results;
    },
  }),
  cma: (context) =>
    doubleLength(context, (a, b, c) => total(times(a, b), up(c, context.precision)), 1n),
  csp: (context) =>
    doubleLength(
      context,
      (a, b, c, e, f) => total(times(a, b), times(c, e), up(f, context.precision)),
      1n,
    ),
  css: (context) => doubleLength(context, (a, b) => total(times(a, a), times(b, b)), 1n),

  from_binary: unchanged,
  to_binary: unchanged,
  fold: unchanged,
  narrow: () => ({
    ...unchanged(),
    check: ({ beats }) =>
      fromBeats(RADIX_2J, beats)
        .flat()
        .some((digit) => Math.abs(digit) > 2)
        ? 'a digit is beyond 2'
        : undefined,
  }),
  normalise: ({ isComplex }) => ({
    ...unchanged(),
    // The exponent depends on how the operand was spelt.
    settle: (results) => results.slice(0, -1),
    check: ({ beats, tail }) => {
      const system = isComplex ? RADIX_2J : RADIX_2;
      const digits = fromBeats(system, beats).flat();
      const isZero = !digits.some(Boolean);
      if (tail >> 12n !== BigInt(!isZero)) return 'the kind in its head is wrong';
      return isZero || isNormalised(system, digits) ? undefined : 'its digits are not normalised';
    },
  }),

  fir: ({ sizes: { taps = 0 }, precision }) => ({
    records: taps + 2,
    errorBound: 2n,
    reference: (args) => {
      const coefficients = pairsOf(args);
      const records = inGroups(coefficients.splice(taps), 2) as [Gaussian, Gaussian][];
      return records.flatMap(([, addend], now) => {
        const terms = coefficients.map((tap, age) =>
          times(tap, records[now - age]?.[0] ?? [0n, 0n]),
        );
        return total(up(addend, precision), ...terms).map((part) => nearest(part, precision));
      });
    },
  }),
  recurrence: ({ sizes: { unknowns = 0, terms = 0 }, precision }) => ({
    // A unit for each module, and half of what the earlier unknowns are off by.
    errorBound: BigInt(2 * terms),
    reference: (args) => {
      const coefficients = args.slice(0, -unknowns);
      const solved: bigint[] = [];
      for (const constant of args.slice(-unknowns)) {
        const products = solved
          .slice(-terms)
          .map((x) => ((coefficients.shift() ?? 0n) * x) >> precision);
        solved.push(products.reduce((sum, term) => sum + term, constant << SPARE));
      }
      return solved.map((x) => nearest(x, SPARE));
    },
  }),
  polynomial: ({ precision }) => ({
    errorBound: 2n,
    reference: ([x = 0n, ...coefficients]) => [
      nearest(
        coefficients.reduce(
          (sum, coefficient) => ((sum * x) >> precision) + (coefficient << SPARE),
          0n,
        ),
        SPARE,
      ),
    ],
  }),
  rotation: ({ precision }) => ({
    errorBound: 2n,
    // The exponents are exact.
    bounds: [2n, 0n, 2n, 0n],
    reference: ([g = 0n, gExponent = 0n, h = 0n, hExponent = 0n]) => {
      const top = gExponent > hExponent ? gExponent : hExponent;
      const [x, y] = [g << (SPARE + gExponent - top), h << (SPARE + hExponent - top)];
      const length = referenceIsqrt(x * x + y * y);
      const over = (mantissa: bigint): bigint =>
        nearest((mantissa << (precision + 2n * SPARE)) / length, SPARE);
      return [over(g), gExponent - top, over(h), hExponent - top];
    },
  }),

  reconfigurable: ({ op, precision }) => ({
    adjust: withinWords(op === 'real' ? 2n * precision : precision),
    reference: (args) => {
      const [x, y, u, v] = pairsOf(args, op === 'real' ? 1 : 2) as Parameters<Formula>;
      if (op === 'sums') return [times(u, conjugate(v))[0], times(x, y)[1]];
      return times(x, y).slice(0, op === 'real' ? 1 : 2);
    },
  }),
  three_mac: ({ precision }) => ({
    records: 3,
    adjust: withinWords(precision),
    reference: (args) => [
      ...total(
        ...inGroups(pairsOf(args), 2).map((term) => times(...(term as [Gaussian, Gaussian]))),
      ),
    ],
  }),
  selector_mac: fourOperands,
  shift_add_mac: fourOperands,
};
