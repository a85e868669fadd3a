// Calls whose arguments and results are exact integers.
import { FIBONACCI_OPERATIONS } from '../../firmware-rtl/units/fibonacci/codes/rtl.js';
import type { RecordUnit } from '../../firmware-rtl/units/lib/frame/rtl.js';
import { MULTIPLIER_MODES } from '../../firmware-rtl/units/rcns/reconfigurable/rtl.js';
import { invalidArgument } from '../../protocol/errors.js';
import { inGroups } from '../../protocol/groups.js';
import { fromDigits, toDigits } from '../../protocol/packing.js';
import type { ArgumentRange } from '../../protocol/ranges.js';
import { RADIX_2, spell } from '../../protocol/signed-digits.js';
import { precisionOf, signedRanges, type Call, type Calls } from './call.js';
import { pairedBits } from './fraction-calls.js';
import { joinWords, splitWords } from './records.js';

/** Two's complement reaches one further down than up, which `termOf` checks. */
const wordRanges = (count: number, bits: number): ArgumentRange[] =>
  Array<ArgumentRange>(count).fill({ bits, signed: true, most: 1n << BigInt(bits - 1) });

const beatsOf = ({ shape }: RecordUnit, term: bigint): number[] => [
  ...toDigits(term, shape.beatBits, shape.recordBeats),
];

function termOf(unit: RecordUnit, words: readonly bigint[], bits: number): number[] {
  const stray = words.find((word) => BigInt.asIntN(bits, word) !== word);
  if (stray !== undefined)
    throw invalidArgument(`${stray} does not fit the ${bits} bits of an operand of ${unit.name}`);
  return beatsOf(unit, joinWords(words, bits));
}

const tailWords =
  ({ shape }: RecordUnit, count: number): Call['read'] =>
  ([answer]) =>
    splitWords(answer?.tail ?? 0n, shape.tailBits / count, count);

export const reconfigurableCalls: Calls = (unit) => {
  const n = precisionOf(unit);
  const modes = { complex: [4, n], real: [2, 2 * n], sums: [8, n] } as const;
  const calls = MULTIPLIER_MODES.map((mode, index): [string, Call] => {
    const [count, bits] = modes[mode];
    const idle = Array<bigint>((8 * n) / bits - count).fill(0n);
    const question: Call['question'] = (args) => ({
      code: index + 1,
      beats: termOf(unit, [...args, ...idle], bits),
    });
    return [
      mode,
      { args: wordRanges(count, bits), question, read: tailWords(unit, mode === 'real' ? 1 : 2) },
    ];
  });
  return Object.fromEntries(calls);
};

export const threeProductCalls: Calls = (unit) => ({
  '': {
    args: [],
    repeated: wordRanges(4, precisionOf(unit)),
    question: (args) => ({
      beats: inGroups(args, 4).flatMap((term) => termOf(unit, term, precisionOf(unit))),
    }),
    read: tailWords(unit, 2),
  },
});

export const fourOperandCalls: Calls = (unit) => {
  const n = precisionOf(unit);
  const question: Call['question'] = (args, respell) => {
    const wires = args.flatMap((part) => {
      const digits = respell(RADIX_2, spell(RADIX_2, [part, 0n], n));
      return [1, -1].map((sign) =>
        BigInt(`0b${digits.map((digit) => Number(digit === sign)).join('')}`),
      );
    });
    return { beats: inGroups(wires, 16).flatMap((term) => beatsOf(unit, joinWords(term, n))) };
  };
  return { '': { args: [], repeated: signedRanges(8, n), question, read: tailWords(unit, 2) } };
};

/** A code is its bits as an integer. Each call gives a code, its value, and 1 if that overflows. */
export const fibonacciCalls: Calls = (unit) => {
  const bits = precisionOf(unit);
  const valueBits = unit.shape.settingBits;
  const read: Call['read'] = (answers) =>
    answers.flatMap(({ beats, tail }) => [
      fromDigits(Float64Array.from(beats), 1),
      BigInt.asIntN(valueBits, tail),
      tail >> BigInt(valueBits),
    ]);
  const calls = FIBONACCI_OPERATIONS.map((op, index): [string, Call] => {
    const encodes = op === 'encode';
    const args = encodes
      ? signedRanges(1, valueBits - 1)
      : Array<ArgumentRange>(op === 'add' ? 2 : 1).fill({ bits });
    const question: Call['question'] = ([x = 0n, y = 0n]) => ({
      code: index + 1,
      setting: encodes ? BigInt.asUintN(valueBits, x) : 0n,
      beats: pairedBits(encodes ? 0n : x, y, bits),
    });
    return [op, { args, question, read }];
  });
  return Object.fromEntries(calls);
};
