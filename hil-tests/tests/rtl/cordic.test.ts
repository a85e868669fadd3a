import { describe, expect, it } from 'vitest';
import { presetOf, slotOf } from '../../../firmware-rtl/presets.js';
import { CARRY_SAVE_FUNCTIONS } from '../../../firmware-rtl/units/lib/cordic/carry-save.js';
import { digitsOfHex, joined, WordCode } from '../../../firmware-rtl/units/lib/cordic/codec.js';
import { unitPortList } from '../../../firmware-rtl/units/lib/hardware.js';
import { generatedModule } from '../../../firmware-rtl/verilog.js';
import { CordicOperation } from '../../../protocol/messages.js';
import { testUnit } from '../../harness/campaign.js';
import { Rig } from '../../harness/rig.js';
import { quiet, useDevice } from '../support/devices.js';

/** Gives the value of a 7-bit carry-save pair shifted by 0 to 3, for each digit {shift, sum, carry}. */
const shifter = {
  name: 'shifter',
  family: 'shifter',
  module: 'shifter',
  operandBits: 16,
  resultBits: 7,
  parameters: {},
  files: [
    generatedModule(
      'shifter',
      'The carry-save shift alone.',
      `${unitPortList(16, 7)}
  localparam int Wide = 7, Shift = 2;
  ${CARRY_SAVE_FUNCTIONS}
  logic [19:0] left_q;
  logic [13:0] pair;
  assign pair = shifted(x_digit_i[13:0], x_digit_i[15:14]);
  assign {job_ready_o, x_ready_o, z_valid_o, z_last_o} = {left_q == 0, z_ready_i, x_valid_i, left_q == 1};
  assign {z_digit_o, z_refused_o, y_ready_o, stalled_o} = {pair[13:7] + pair[6:0], 2'b0, !x_valid_i || !z_ready_i};
  always_ff @(posedge clk_i)
    left_q <= rst_i ? 0 : job_ready_o && job_valid_i ? job_x_length_i : left_q - 20'(x_valid_i && z_ready_i);`,
    ),
  ],
};

// Every variant, at the narrowest width or an odd one.
const narrow = presetOf(
  'narrow',
  {
    cordic: [
      { name: 'constant', width: 16, estimateBits: 3 },
      { name: 'odd', width: 19, estimateBits: 6, rotators: 3 },
      ...['conventional', 'normalising', 'variable', 'unrolled'].map((variant) => ({
        name: variant,
        variant,
        width: 16,
      })),
      ...['hybrid', 'floating'].map((variant) => ({
        name: variant,
        variant,
        width: 17,
        rotators: 2,
      })),
    ],
    svdArrays: [2, 4].map((size) => ({ size, width: 16 })),
  },
  { kind: 'dma' },
);
const preset = { ...narrow, slots: [...narrow.slots, slotOf(shifter)] };
const rig = useDevice(() => Rig.open({ device: 'sim', preset, log: quiet }));

async function job(name, operation, x, precision = 0) {
  const { driver } = rig();
  const digits = [];
  const queue = driver.connection.units.find(({ info }) => info.name === name);
  const reader = { push: (part) => digits.push(...part), finish: () => digits };
  return driver.connection.execute(
    queue,
    { operation, precision, x, y: new Float64Array(), maxCycles: 1e6 },
    reader,
  );
}

const codeOf = (name) => new WordCode(rig().driver.info.units.find((unit) => unit.name === name));

async function angleOf(name, x, y) {
  const code = codeOf(name);
  const { hex } = joined([code.load(0, [x, y]), code.givens({ at: 0, count: 1 }, 1)]);
  const { value, cycles } = await job(name, CordicOperation.CORDIC_ROWS, digitsOfHex(hex));
  return {
    cycles,
    angle: Number(code.wordsOf(Uint8Array.from(value), 1)[0]) / 2 ** code.fractionBits,
  };
}

it.each(narrow.slots.map(({ unit }) => unit.name))('passes its cases: %s', async (name) => {
  const explain = ({ fault }) => Promise.reject(new Error(fault));
  const cases = name === 'svd4' ? 60 : 600;
  expect(await testUnit(rig(), name, { seed: 1, extent: { cases }, explain })).toMatchObject({
    failed: 0,
  });
});

it('reports the angle that a unit gave, and bounds it by the length of a short vector', async () => {
  const args = [3n << 14n, 4n << 14n];
  const { results, expected, bounds } = await rig().run({
    unit: 'conventional',
    op: 'vector',
    args,
  });
  expect(Number(results[0]) / 2 ** 20).toBe((await angleOf('conventional', ...args)).angle);
  expect(Number(expected[0]) / 2 ** 20).toBeCloseTo(Math.atan2(4, 3), 5);
  expect(bounds).toEqual([91n, 5n, 5n]);
});

it('fails an SVD array that gives a singular value the wrong sign', () => {
  const { judge, reference } = rig().target('svd2').family.operations.diagonalise;
  const entries = [0n, 3000n, 2000n, 0n];
  const faultOf = (...found) => judge(found, reference(...entries), entries).fault;
  expect(faultOf(2000n, 0n, 0n, -3000n)).toBeUndefined();
  expect(faultOf(2000n, 0n, 0n, 3000n)).toContain("do not match the determinant's");
});

it('shifts every carry-save pair that has its spare bit, wrapped or not', async () => {
  const signed = (value) => (value << 25) >> 25;
  const digits = Array.from({ length: 2 ** 16 }, (_, digit) => digit);
  const { value } = await job('shifter', 1, Float64Array.from(digits));
  const errors = digits.flatMap((digit) => {
    const total = signed((digit >> 7) + digit);
    return total < -32 || total >= 32 ? [] : (total >> (digit >> 14)) - signed(value[digit]);
  });
  expect(errors).toHaveLength(2 ** 15);
  // Each word is cut short by itself, which may lose one unit.
  expect(new Set(errors)).toEqual(new Set([0, 1]));
});

describe("a vector of a few units, as in Kota and Cavallaro's example", () => {
  const errorOf = async (name, x, y) =>
    Math.abs((await angleOf(name, x, y)).angle - Math.atan2(Number(y), Number(x))) * 2 ** 20;

  it('gets a poor angle with no normalisation', async () => {
    expect(await errorOf('conventional', 3n, 1n)).toBeGreaterThan(1000);
  });

  it.each(['normalising', 'constant', 'variable'])(
    'gets a good one from the %s unit',
    async (name) => {
      for (let shift = 0n; shift < 19n; shift++) {
        for (const [x, y] of [
          [3n, 1n],
          [1n, 1n],
          [1n, -3n],
          [0n, 1n],
        ]) {
          expect(await errorOf(name, x << shift, y << shift)).toBeLessThan(3);
        }
      }
    },
  );

  it('costs partial normalisation no cycles', async () => {
    expect((await angleOf('normalising', 3n, 1n)).cycles).toBe(
      (await angleOf('conventional', 3n, 1n)).cycles,
    );
  });
});

it.each([
  [
    [3, 0, 4, 5],
    [0.2795084972, 0.8385254916],
  ],
  [
    [1, 2, 3, 4],
    [-0.0457457738, 0.683123213],
  ],
])('makes %j / 8 diagonal in one round of the 2x2 processor', async (eighths, [first, second]) => {
  const code = codeOf('svd2');
  const x = digitsOfHex(code.hexOf(eighths.map((entry) => BigInt(entry) << 17n)));
  const { value } = await job('svd2', CordicOperation.CORDIC_SVD, x, 1);
  const found = code.wordsOf(Uint8Array.from(value), 4).map((word) => Number(word) / 2 ** 20);
  [first, 0, 0, second].forEach((entry, index) => expect(found[index]).toBeCloseTo(entry, 5));
});
