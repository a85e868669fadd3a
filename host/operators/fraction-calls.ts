// Calls whose arguments and results are fractions, as integers times 2^-precision.
import { wordBits, type RecordUnit } from '../../firmware-rtl/units/lib/frame/rtl.js';
import type { CoreKind } from '../../firmware-rtl/units/lib/online/core.js';
import { recurrenceTerms } from '../../firmware-rtl/units/online/chains/rtl.js';
import { FACTOR_EXPONENT_BITS } from '../../firmware-rtl/units/online/rotation-factors/rtl.js';
import { E_METHODS, type EMethodKind } from '../../firmware-rtl/units/rcns/e-method/rtl.js';
import { magnitude, roundedShift } from '../../protocol/bits.js';
import { fromDigitFloat, withHead } from '../../protocol/digit-floats.js';
import { invalidArgument } from '../../protocol/errors.js';
import { inGroups } from '../../protocol/groups.js';
import { toDigits } from '../../protocol/packing.js';
import type { ArgumentRange } from '../../protocol/ranges.js';
import {
  fromBeats,
  RADIX_2,
  RADIX_2J,
  realSystem,
  spell,
  strideOf,
  toBeats,
  valueOf,
  type DigitSystem,
} from '../../protocol/signed-digits.js';
import { precisionOf, signedRanges, type Call, type Calls, type Respell } from './call.js';
import { joinWords, splitWords, type Answer } from './records.js';

function systemOf({ family, parameters }: RecordUnit): DigitSystem {
  return family === 'rcns' ? RADIX_2J : realSystem(parameters.radix ?? 2);
}

/** A unit's fractions, on their way in and out. */
class Fractions {
  readonly precision: number;
  readonly parts: number;

  constructor(
    private readonly unit: RecordUnit,
    readonly system = systemOf(unit),
  ) {
    this.precision = precisionOf(unit);
    this.parts = strideOf(system);
  }

  /** Whatever digits can spell. An imaginary part may reach 2. */
  any(count: number): ArgumentRange[] {
    const one = [this.precision, this.precision + 1].slice(0, this.parts);
    return Array<number[]>(count)
      .fill(one)
      .flat()
      .map((bits) => ({ bits, signed: true }));
  }

  lanes(
    values: readonly bigint[],
    respell: Respell,
    count = this.unit.shape.recordBeats,
  ): number[][] {
    const spare = BigInt(count * this.system.radixBits - this.precision);
    return inGroups(values, this.parts).map(([re = 0n, im = 0n]) =>
      respell(this.system, spell(this.system, [re << spare, im << spare], count)),
    );
  }

  beats(values: readonly bigint[], respell: Respell): number[] {
    return toBeats(this.system, this.lanes(values, respell));
  }

  setting(values: readonly bigint[]): bigint {
    return joinWords(values, wordBits(this.precision));
  }

  /** The value of every lane of every answer. */
  readonly read = (answers: readonly Answer[]): bigint[] => {
    const { first, shape } = this.unit;
    const spare = (first + shape.digitBeats - 1) * this.system.radixBits - this.precision;
    return answers
      .flatMap(({ beats }) =>
        fromBeats(this.system, beats, shape.digitBits / this.system.digitBits),
      )
      .flatMap((digits) => valueOf(this.system, digits, first).slice(0, this.parts))
      .map((part) => roundedShift(part, spare));
  };

  /** The first `parallel` arguments are the setting, and the others flow. */
  call(args: readonly ArgumentRange[], parallel = 0): Call {
    return {
      args,
      question: (values, respell) => ({
        setting: this.setting(values.slice(0, parallel)),
        beats: this.beats(values.slice(parallel), respell),
      }),
      read: this.read,
    };
  }
}

/** In sixteenths: what some part of a divisor or a radicand must reach, in radix 2 and in radix 2j. */
export const LEAST_SIXTEENTHS: Partial<Record<CoreKind, readonly [bigint, bigint]>> = {
  divide: [4n, 6n],
  root: [1n, 3n],
};

export const fixedCalls =
  (kind: CoreKind): Calls =>
  (unit) => {
    const fractions = new Fractions(unit);
    const { system, parts, precision } = fractions;
    const parallel = unit.shape.settingBits / wordBits(precision);
    const ranges = fractions.any(parallel / parts + unit.shape.beatBits / system.digitBits);
    const call = fractions.call(
      kind === 'root' && parts === 1 ? [{ bits: precision }] : ranges,
      parallel,
    );
    const sixteenths = LEAST_SIXTEENTHS[kind]?.[parts - 1] ?? 0n;
    const question: Call['question'] = (args, respell) => {
      if (
        args.slice(-parts).some((part) => 16n * magnitude(part) >= sixteenths << BigInt(precision))
      )
        return call.question(args, respell);
      const what = kind === 'root' ? 'radicand' : 'divisor';
      throw invalidArgument(
        `the ${what} of ${unit.name} must reach ${sixteenths}/16 in size${parts > 1 ? ', in one part' : ''}`,
      );
    };
    return { '': { ...call, question } };
  };

/** Coefficients, by unknown and farthest term first; then constants. These ranges keep each sum below 1. */
export const recurrenceCalls: Calls = (unit) => {
  const { precision = 0, unknowns = 0, terms = 0 } = unit.parameters;
  const count = recurrenceTerms(unknowns, terms).flat().length;
  const coefficients = signedRanges(count, precision - Math.ceil(Math.log2(2 * terms)));
  return {
    '': new Fractions(unit).call(
      [...coefficients, ...signedRanges(unknowns, precision - 1)],
      count,
    ),
  };
};

/** x, and then the coefficients from the highest down. */
export const polynomialCalls: Calls = (unit) => {
  const { precision = 0, degree = 0 } = unit.parameters;
  const call = new Fractions(unit).call(signedRanges(degree + 2, precision - 1), degree);
  return {
    '': {
      ...call,
      question: (args, respell) => call.question([...args.slice(2), ...args.slice(0, 2)], respell),
    },
  };
};

/** A mantissa and an exponent for each of G and H, and the same for the cosine and the sine. */
export const rotationCalls: Calls = (unit) => {
  const precision = precisionOf(unit);
  const operand = [
    { bits: precision, least: 1n << BigInt(precision - 1) },
    ...signedRanges(1, FACTOR_EXPONENT_BITS - 1),
  ];
  const call: Call = {
    args: [...operand, ...operand],
    question: ([g = 0n, gExponent = 0n, h = 0n, hExponent = 0n]) => ({
      setting: joinWords([gExponent, hExponent], FACTOR_EXPONENT_BITS),
      beats: pairedBits(g, h, precision),
    }),
    read: (answers) => {
      const exponents = splitWords(answers[0]?.tail ?? 0n, FACTOR_EXPONENT_BITS + 1, 2);
      return new Fractions(unit)
        .read(answers)
        .flatMap((mantissa, index) => [mantissa, exponents[index] ?? 0n]);
    },
  };
  return { '': call };
};

/** A bit of each number in every beat, in two's complement. */
export function pairedBits(first: bigint, second: bigint, count: number): number[] {
  const bitsOf = (value: bigint) => toDigits(BigInt.asUintN(count, value), 1, count);
  const low = bitsOf(second);
  return Array.from(bitsOf(first), (bit, place) => 2 * bit + (low[place] ?? 0));
}

/** The coefficients; then, for each record, a sample and a number to add. */
export const firCalls: Calls = (unit) => {
  const fractions = new Fractions(unit);
  const words = 2 * (unit.parameters.taps ?? 0);
  const call: Call = {
    args: signedRanges(words, fractions.precision),
    repeated: fractions.any(2),
    question: (args, respell) => ({
      setting: fractions.setting(args.slice(0, words)),
      beats: inGroups(args.slice(words), 4).flatMap((record) => fractions.beats(record, respell)),
    }),
    read: fractions.read,
  };
  return { '': call };
};

export const eMethodCalls =
  (kind: EMethodKind): Calls =>
  (unit) => {
    const words = 2 * E_METHODS[kind].operands.length;
    return { '': new Fractions(unit, RADIX_2).call(signedRanges(words, precisionOf(unit)), words) };
  };

export const narrowCalls: Calls = (unit) => {
  const fractions = new Fractions(unit);
  return { '': fractions.call(fractions.any(1)) };
};

/** Its operand is given two leading digits, which a respelling may borrow into. */
export const foldCalls: Calls = (unit) => {
  const fractions = new Fractions(unit);
  const question: Call['question'] = (args, respell) => {
    const [digits = []] = fractions.lanes(args, respell, unit.shape.recordBeats - 2);
    const leads = digits.slice(0, 2).map((digit) => -Math.sign(digit));
    const unfolded = digits.map((digit, place) => digit + 4 * (leads[place] ?? 0));
    return { beats: toBeats(RADIX_2J, [[...leads, ...unfolded]]) };
  };
  return { '': { ...fractions.call(fractions.any(1)), question } };
};

export const fromBinaryCalls: Calls = (unit) => {
  const fractions = new Fractions(unit);
  const question: Call['question'] = ([re = 0n, im = 0n]) => ({
    beats: pairedBits(re, im, unit.shape.recordBeats),
  });
  return { '': { args: signedRanges(2, fractions.precision), question, read: fractions.read } };
};

export const toBinaryCalls: Calls = (unit) => {
  const fractions = new Fractions(unit);
  const { parts } = fractions;
  const read: Call['read'] = ([answer]) =>
    splitWords(answer?.tail ?? 0n, unit.shape.tailBits / parts, parts).map(
      (part) => part >> BigInt(parts - 1),
    );
  return { '': { ...fractions.call(fractions.any(1)), read } };
};

/** It gives the value again, and then the exponent that its normalised digits have. */
export const normaliseCalls: Calls = (unit) => {
  const fractions = new Fractions(unit);
  const read: Call['read'] = (answers) =>
    answers.flatMap(({ beats, tail }) => {
      const found = withHead(Number(tail), fromBeats(fractions.system, beats)[0] ?? []);
      const { parts, exponent } = fromDigitFloat(fractions.system, found);
      const value = parts
        .slice(0, fractions.parts)
        .map((part) => part << BigInt(exponent + fractions.precision));
      return [...value, value.some(Boolean) ? BigInt(found.exponent) : 0n];
    });
  return { '': { ...fractions.call(fractions.any(1)), read } };
};
