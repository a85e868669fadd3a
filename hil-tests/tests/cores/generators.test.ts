// How many generated cases it takes to catch each fault of a software model, at worst over 20 seeds.
// `--silent=false` prints the counts.
import { afterAll, describe, expect, test } from 'vitest';
import {
  bytes,
  float16,
  float32,
  float64,
  sint,
  uint,
} from '../../../firmware-rtl/units/user/core/value-types.js';
import { inputGenerator } from '../../harness/values/generate.js';
import { rounded, SOFT_FORMATS, unrounded } from '../support/soft-float.js';

const SEEDS = Array.from({ length: 20 }, (_, seed) => String(seed + 1));
/** A fifth of the shortest default run of a quick core. */
const MAX_CASES = 20_000;
/** Half of a default run. */
const MAX_PACKET_BYTES = 200_000;
const counts = {};
afterAll(() => console.table(counts));

/** The most that any seed spends before `newDetector()` has seen enough; Infinity past `limit`. */
function worstCost(types, newDetector, limit = MAX_CASES, costOf = () => 1) {
  const costs = SEEDS.map((seed) => {
    const [next, isCaught] = [inputGenerator(types, seed), newDetector()];
    for (let cost = 0; cost < limit;) {
      const values = next();
      cost += costOf(values);
      if (isCaught(values)) return cost;
    }
    return Infinity;
  });
  return Math.max(...costs);
}

function expectCaught(row, column, cost, limit = MAX_CASES) {
  (counts[row] ??= {})[column] = cost;
  expect(cost).toBeLessThanOrEqual(limit);
}

const ROUNDING = ['ties away', 'rounding carry lost', 'no overflow after rounding'];
const UNDERFLOW = [
  'ties away on subnormals',
  'sticky lost on subnormals',
  'denormalising drops bits',
  'denormalising drops the old sticky',
  'never rounds up to normal',
];
const FAULTS = {
  add: [...ROUNDING, 'sticky lacks its lowest bit', 'exact zero sum is negative'],
  multiply: [...ROUNDING, ...UNDERFLOW, 'sticky lacks its lowest bit'],
  divide: [...UNDERFLOW, 'remainder ignored'],
  root: ['remainder ignored'],
  fma: [...ROUNDING, ...UNDERFLOW, 'sticky lacks its lowest bit', 'exact zero sum is negative'],
};
const PORTS = { add: 'ab', multiply: 'ab', divide: 'ab', root: 'a', fma: 'abc', convert: 'a' };
const NATIVE = {
  add: (a, b) => a + b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  root: Math.sqrt,
};

describe.each([float16(), float32(), float64()])('binary$bits', (type) => {
  const format = SOFT_FORMATS[type.bits];
  const { precision } = format;
  const column = `binary${type.bits}`;
  const portsOf = (op) => Object.fromEntries([...PORTS[op]].map((name) => [name, type]));
  const exposes =
    (op, fault, resultFormat = format) =>
    (values) => {
      const parts = unrounded(op, Object.values(values), format, resultFormat);
      return parts && !Object.is(rounded(parts, resultFormat, fault), rounded(parts, resultFormat));
    };

  test.each(type.bits === 16 ? [] : Object.keys(NATIVE))(
    "the sound model of %s agrees with the processor's",
    (op) => {
      const next = inputGenerator(portsOf(op), 'model');
      const narrow = type.bits === 32 ? Math.fround : Number;
      const wrong = Array.from({ length: 5000 }, () => Object.values(next())).filter((operands) => {
        const parts = unrounded(op, operands, format);
        return parts && !Object.is(rounded(parts, format), narrow(NATIVE[op](...operands)));
      });
      expect(wrong).toEqual([]);
    },
  );

  test.each(Object.entries(FAULTS).flatMap(([op, faults]) => faults.map((fault) => [op, fault])))(
    '%s: %s',
    (op, fault) => {
      expectCaught(
        `${op}: ${fault}`,
        column,
        worstCost(portsOf(op), () => exposes(op, fault)),
      );
    },
  );

  test.each(['add', 'multiply', 'fma'])('%s: each sticky bit alone decides some rounding', (op) => {
    const newDetector = () => {
      const depths = new Set(Array.from({ length: precision - 1 }, (_, index) => index + 1));
      return (values) => {
        const { guard, kept, rest, restBits, denormalised } =
          unrounded(op, Object.values(values), format) ?? {};
        if (
          guard &&
          denormalised === 0 &&
          kept % 2n === 0n &&
          rest > 0n &&
          (rest & (rest - 1n)) === 0n
        )
          depths.delete(restBits - rest.toString(2).length + 1);
        return depths.size === 0;
      };
    };
    expectCaught(
      `${op}: every sticky bit`,
      column,
      worstCost(portsOf(op), newDetector, 100_000),
      100_000,
    );
  });

  test('fma: the product is rounded first', () => {
    const isCaught = ({ a, b, c }) => {
      const [fused, product] = [
        unrounded('fma', [a, b, c], format),
        unrounded('multiply', [a, b], format),
      ];
      const twice = fused && unrounded('add', [rounded(product, format), c], format);
      return twice && rounded(twice, format) !== rounded(fused, format);
    };
    expectCaught(
      'fma: rounded twice',
      column,
      worstCost(portsOf('fma'), () => isCaught),
    );
  });

  test('multiply: ties away, behind one opcode of 8 and one rounding mode of 5', () => {
    const types = { op: uint(3), a: type, mode: uint(3, { most: 4 }), b: type };
    const isTie = exposes('multiply', 'ties away');
    const isCaught = ({ op, mode, a, b }) => op === 5n && mode === 3n && isTie({ a, b });
    expectCaught(
      'multiply: ties away, 1 mode in 40',
      column,
      worstCost(types, () => isCaught),
    );
  });

  const narrower = [16, 32].filter((bits) => bits < type.bits);
  const narrowingFaults = [...ROUNDING, ...UNDERFLOW, 'sticky lacks its lowest bit'];
  test.each(narrower.flatMap((bits) => narrowingFaults.map((fault) => [bits, fault])))(
    'to binary%i: %s',
    (bits, fault) => {
      const cost = worstCost({ a: type }, () => exposes('convert', fault, SOFT_FORMATS[bits]));
      expectCaught(`to binary${bits}: ${fault}`, column, cost);
    },
  );

  test.each([
    ['ties away', ({ a }) => a > 100 && a % 2 === 0.5],
    ['adds a half and truncates', ({ a }) => a === 0.5 - 2 ** (-1 - precision)],
    ['the least int16 overflows', ({ a }) => a === -32_768],
  ])('to an integer: %s', (fault, isCaught) => {
    expectCaught(
      `to an integer: ${fault}`,
      column,
      worstCost({ a: type }, () => isCaught),
    );
  });

  test.each(['ties away', 'sticky lacks its lowest bit', 'rounding carry lost'])(
    'from an integer: %s',
    (fault) => {
      const isCaught = ({ a }) => {
        const parts = a > 0n && unrounded('convert', [a], format);
        return parts && rounded(parts, format, fault) !== rounded(parts, format);
      };
      expectCaught(
        `from an integer: ${fault}`,
        column,
        worstCost({ a: sint(64) }, () => isCaught),
      );
    },
  );
});

describe.each([32, 64, 4096])('integers of %i bits', (bits) => {
  const [top, half] = [1n << BigInt(bits - 1), 1n << BigInt(bits / 2)];
  /** Far from every corner, so that only a related pair can expose the fault. */
  const isDense = (value) => value > half && value.toString(2).match(/10/g)?.length > bits / 12;
  test.each([
    [
      'a carry that runs the whole way',
      uint,
      ({ a, b }) => isDense(a) && a % 2n === 1n && a + b === 2n * top,
    ],
    ['equal operands', uint, ({ a, b }) => a === b && isDense(a)],
    ['operands that differ in one low bit', uint, ({ a, b }) => (a ^ b) === 1n && isDense(a)],
    ['an exact quotient', uint, ({ a, b }) => b > half && a > 3n * b && a % b === 0n && isDense(b)],
    [
      'the greatest remainder',
      uint,
      ({ a, b }) => b > half && a > 3n * b && a % b === b - 1n && isDense(b),
    ],
    ['the least value over -1', sint, ({ a, b }) => a === -top && b === -1n],
    [
      'a product that just overflows',
      sint,
      ({ a, b }) => a * b >= top && a * (b - 1n) < top && isDense(b),
    ],
    ['a shift by the width', uint, ({ a, b }) => b === BigInt(bits) && a >= top],
  ])('%s', (fault, maker, isCaught) => {
    expectCaught(
      fault,
      `${bits} bits`,
      worstCost({ a: maker(bits), b: maker(bits) }, () => isCaught),
    );
  });
});

describe.each([
  ['usual', bytes()],
  ['longest', bytes({ most: 32_768 })],
  ['fixed', bytes({ least: 600, most: 600 })],
])('packets of the %s length', (name, type) => {
  const RUNS = { 'non-zero': /[^\0]+/g, equal: /([^\0])\1*/gs, zero: /\0+/g };
  const cases = [254, 255, 128].flatMap((length) =>
    Object.keys(RUNS).flatMap((kind) =>
      ['ends a packet', 'is followed'].map((place) => [length, kind, place]),
    ),
  );
  test.each(cases)('a run of exactly %i %s bytes that %s', (length, kind, place) => {
    const isCaught = ({ packet }) =>
      [...Buffer.from(packet).toString('latin1').matchAll(RUNS[kind])].some(
        ({ 0: run, index }) =>
          run.length === length &&
          (index + length === packet.length) === (place === 'ends a packet'),
      );
    const cost = worstCost(
      { packet: type },
      () => isCaught,
      MAX_PACKET_BYTES,
      ({ packet }) => packet.length,
    );
    expectCaught(`run of ${length} ${kind} ${place}`, `${name} bytes`, cost, MAX_PACKET_BYTES);
  });
});
