import { describe, expect, it } from 'vitest';
import { Driver } from '../../../host/api/driver.js';
import { Float } from '../../../host/numbers/float.js';
import { angleOp } from '../../../host/ops/angles/ops.js';
import { Random } from '../../../protocol/random.js';
import { isWithin, toleranceOf } from '../../cases/angle-cases.js';
import { quiet, useDevice } from '../support/devices.js';
import { mpfrFunction, mpfrResult } from '../support/mpfr.js';

const device = useDevice();
const random = new Random(`angles ${process.env.LONGHAND_SEED ?? 1}`);

function truthOf(op, args, precision) {
  const of = (name, ...operands) => mpfrFunction(name, operands, precision + 64);
  if (op === 'sincos') return [of('sin', ...args), of('cos', ...args)];
  if (op !== 'rotate') return [of(op, ...args)];
  const [x, y, angle] = args;
  const [sin, cos] = [of('sin', angle), of('cos', angle)];
  const exact = (name, a, b) =>
    Float.from(mpfrResult(name, a, b, { precision: precision + 64, rounding: 'nearest' }));
  return [
    exact('sub', exact('mul', x, cos), exact('mul', y, sin)),
    exact('add', exact('mul', x, sin), exact('mul', y, cos)),
  ];
}

/** Holds the device, and the host's reference too, to MPFR. */
async function check(driver, op, cases, precision) {
  await Promise.all(
    cases.map(async (operands) => {
      const args = operands.map((operand) => Float.from(operand));
      const task = angleOp(op, args, { precision });
      const truth = truthOf(op, args, precision);
      for (const results of [(await task.onDevice(driver.connection)).value, task.onHost()]) {
        const said = `${op}(${args}) at ${precision} bits is ${results}, and MPFR has ${truth}`;
        for (const [index, wanted] of truth.entries()) {
          expect(isWithin(results[index], wanted, toleranceOf(op, args, precision)), said).toBe(
            true,
          );
          if (op === 'atan2') expect(results[index].negative, said).toBe(wanted.negative);
        }
      }
    }),
  );
}

const drawn = (bits, span) =>
  new Float({
    kind: 'finite',
    negative: random.below(2) === 0,
    mantissa: random.integer(bits),
    exponent: random.below(2 * span) - span - bits,
  });
const several = (count, draw) => Array.from({ length: count }, draw);
const signed = (values) => values.flatMap((value) => [value, -value]);

const PARTS = [
  ...signed([0, Number.MIN_VALUE, 2 ** -64, 1 - 2 ** -53, 1, Number.MAX_VALUE, Infinity]),
  NaN,
];
const VECTORS = [
  ...PARTS.flatMap((x) => PARTS.map((y) => [x, y])),
  [3, 4],
  [0.3333392185, -2e-10],
  [-2e-10, 0.3333392185],
  ['0x1p+40000000', '-0x1.8p+40000000'],
];
const ANGLES = [
  ...PARTS,
  ...signed([1e22, 1e-30, 355, 6381956970095103 * 2 ** 797]),
  ...[1, 2, 3, 4, 6, 8].flatMap((eighths) =>
    signed([-1, 0, 1].map((step) => ((eighths * Math.PI) / 4) * (1 + step * Number.EPSILON))),
  ),
];

describe.each([2, 24, 53, 64])('at %i bits', (precision) => {
  it('gives sines and cosines', () =>
    check(
      device(),
      'sincos',
      [...ANGLES, ...several(150, () => drawn(precision, 6))].map((angle) => [angle]),
      precision,
    ));

  it.each(['atan2', 'hypot'])('gives %s', (op) =>
    check(
      device(),
      op,
      [...VECTORS, ...several(150, () => [drawn(precision, 4), drawn(80, 40)])],
      precision,
    ),
  );

  it('turns vectors', () => {
    const directed = [
      [1, 1],
      [-1, -1],
      [0, 0],
      [1e308, 1e-308],
      [-Number.MIN_VALUE, 0],
    ].flatMap((vector) => [0, Math.PI / 4, -Math.PI / 2, 1e22].map((angle) => [...vector, angle]));
    const drawnOnes = several(150, () => [
      drawn(precision, 2),
      drawn(precision, 2),
      drawn(precision, 3),
    ]);
    return check(device(), 'rotate', [...directed, ...drawnOnes], precision);
  });
});

it('gives exact answers where they are plain', async () => {
  const fpga = device();
  const numbers = (results) => Object.values(results).map((each) => each.toNumber());
  expect((await fpga.hypot(3, 4, { precision: 64 })).toDecimal()).toBe('5');
  expect(numbers(await fpga.sincos(-0))).toEqual([-0, 1]);
  expect(numbers(await fpga.sincos(Math.PI / 2))[0]).toBe(1);
  expect((await fpga.atan2(-0, -1)).toNumber()).toBe(-Math.PI);
  expect((await fpga.atan2(1, 0)).toNumber()).toBe(Math.PI / 2);
  expect(numbers(await fpga.rotate(1, 0, Math.atan2(4, 3), { precision: 24 }))).toEqual(
    [0.6, 0.8].map(Math.fround),
  );
});

it('refuses what it cannot serve, and names the preset that can', async () => {
  await expect(device().sincos(1, { precision: 65 })).rejects.toMatchObject({
    code: 'UNSUPPORTED',
    message: expect.stringContaining('"cordic256" would serve it'),
  });
  await expect(device().hypot(1, 1, { precision: 257 })).rejects.toThrow(
    'no preset serves more than 256',
  );
  await expect(device().sincos('0x1p+16384')).rejects.toMatchObject({ code: 'OPERAND_TOO_LONG' });
});

describe('the preset cordic256', () => {
  const wide = useDevice(() => Driver.open('sim?preset=cordic256', { log: quiet }));

  it.each([
    ['sincos', 1],
    ['atan2', 2],
    ['hypot', 2],
    ['rotate', 3],
  ])('gives %s to 256 bits', (op, arity) =>
    check(
      wide(),
      op,
      several(30, () => several(arity, () => drawn(256, 3))),
      256,
    ),
  );
});
