// Lists of commands that try each mode of a CORDIC unit, joined with its model.
import { CordicOperation } from '../../../../protocol/messages.js';
import { INTEGER_BITS } from '../../../../protocol/rotations.js';
import type { UnitInfo } from '../../../../protocol/unit-info.js';
import {
  digitsOfHex,
  joined,
  WordCode,
  type Command,
  type StridedVector,
} from '../../lib/cordic/codec.js';
import type { BadJob, FamilyDescription, JudgedLayout, Operation } from '../../lib/operation.js';
import { compare } from '../../lib/verdict.js';
import { CORDIC_ERROR_BOUND, rotatorModel, type Pair } from './model.js';

const code = CordicOperation.CORDIC_ROWS;

export function describeCordic(unit: UnitInfo): FamilyDescription {
  const words = new WordCode(unit);
  const { fractionBits } = words;
  const { rotators = 1, memoryWords = 0, exponentBits } = unit.parameters;
  const model = rotatorModel(unit);
  const errorBound = CORDIC_ERROR_BOUND;
  // Floating words take integers of three words' length, so that exponents differ by more than a word.
  const bits = exponentBits ? 3 * fractionBits : fractionBits;
  const part = { bits: bits + 1, most: 1n << BigInt(bits), signed: true };
  const mantissaBits = INTEGER_BITS + fractionBits;
  const wordOf = (value: bigint): bigint => {
    const exponent = BigInt(exponentBits ? model.exponentOf(value) : 0);
    return (exponent << BigInt(mantissaBits)) | BigInt.asUintN(mantissaBits, value >> exponent);
  };

  const layout = (
    commands: Command[],
    read: (resultWords: bigint[]) => bigint[],
    bounds?: bigint[],
  ): JudgedLayout => {
    const { hex, resultWords, maxCycles } = joined(commands);
    return {
      x: digitsOfHex(hex),
      maxCycles,
      judge: (bytes, expected) => {
        const results = read(words.wordsOf(new Uint8Array(bytes), resultWords));
        return compare(results, expected, errorBound, bounds);
      },
    };
  };
  /** Loads the pairs, rotates them and reads them back. `rotate` is given where their x's lie. */
  const applied = (pairs: readonly Pair[], rotate: (line: StridedVector) => Command): Command[] => [
    words.load(0, pairs.flat().map(wordOf)),
    rotate({ at: 0, count: pairs.length, stride: 2 }),
    words.store({ at: 0, count: 2 * pairs.length }),
  ];
  const valuesOf = (pairs: readonly Pair[], resultWords: readonly bigint[]): bigint[] =>
    resultWords.map((word, index) => {
      const exponent = exponentBits ? word >> BigInt(mantissaBits) : 0n;
      return (
        BigInt.asIntN(mantissaBits, word) <<
        (exponent - model.scaleOf(pairs[index >> 1] ?? [0n, 0n]))
      );
    });
  /** More pairs than rotators, so that the steps are replayed too. */
  const companions = ([x, y]: Pair): Pair[] =>
    Array.from({ length: rotators + 1 }, (_, index) => {
      const shrunk = (value: bigint): bigint => value / BigInt(index + 1);
      return index % 2 ? [shrunk(y), -x] : [shrunk(x), y];
    });

  const operations: Record<string, Operation> = {
    vector: {
      code,
      errorBound,
      args: [part, part],
      reference: (x, y) => model.vector([x, y]),
      layout: ([x = 0n, y = 0n]) =>
        layout(
          applied([[x, y]], () => words.givens({ at: 0, count: 1 }, 1)),
          ([angle = 0n, ...rest]) => [
            BigInt.asIntN(mantissaBits, angle),
            ...valuesOf([[x, y]], rest),
          ],
          [model.angleBound([x, y]), errorBound, errorBound],
        ),
      corners: model.vectorCorners,
    },
    turn: {
      code,
      errorBound,
      args: [part, part, { bits: fractionBits + 1, most: model.rightAngle, signed: true }],
      reference: (x, y, angle) => model.turn(companions([x, y]), angle),
      layout: ([x = 0n, y = 0n, angle = 0n]) => {
        const pairs = companions([x, y]);
        const commands = applied(pairs, (line) => words.turn(line, 1, angle));
        return layout(commands, (resultWords) => valuesOf(pairs, resultWords));
      },
      corners: model.turnCorners,
    },
    givens: {
      code,
      errorBound,
      // Where the angle of a short pivot is in doubt, so is all that it turns.
      args: [
        { ...part, least: unit.parameters.normalises ? 1n : model.one / 2n },
        part,
        part,
        part,
      ],
      reference: (x, y, u, v) => model.givens([[x, y], ...companions([u, v])]),
      layout: ([x = 0n, y = 0n, u = 0n, v = 0n]) => {
        const pairs: Pair[] = [[x, y], ...companions([u, v])];
        const commands = applied(pairs, (line) => words.givens(line, 1));
        return layout(commands, ([, ...resultWords]) => valuesOf(pairs, resultWords));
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
