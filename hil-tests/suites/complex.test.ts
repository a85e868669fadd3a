import { describe, expect, it, vi } from 'vitest';
import { complexTask } from '../../host/complex/tasks.js';
import { Float } from '../../host/numbers/float.js';
import { Random } from '../cases/random.js';
import { useDevice } from '../support/devices.js';
import { mpfrFunction, mpfrResult } from '../support/mpfr.js';

const device = useDevice();
const random = new Random(`complex ${process.env.LONGHAND_SEED ?? 1}`);

// Sums of products of doubles are exact at this precision, whatever their exponents.
const WIDE = 4400;
const [add, sub, mul, div, sqrt] = ['add', 'sub', 'mul', 'div', 'sqrt'].map(
  (op) =>
    (x, y = x) =>
      Float.from(mpfrResult(op, x, y, { precision: WIDE, rounding: 'nearest' })),
);
const signed = (value, negative) => new Float({ ...value, negative });
const modulus = ([re, im]) => mpfrFunction('hypot', [re, im], 400);

const TRUTHS = {
  cadd: ([a, b], [c, d]) => [add(a, c), add(b, d)],
  csub: ([a, b], [c, d]) => [sub(a, c), sub(b, d)],
  cmul: ([a, b], [c, d]) => [sub(mul(a, c), mul(b, d)), add(mul(a, d), mul(b, c))],
  cfma: (x, y, w) => TRUTHS.cadd(TRUTHS.cmul(x, y), w),
  cdiv: (x, [c, d]) =>
    TRUTHS.cmul(x, [c, signed(d, !d.negative)]).map((part) => div(part, add(mul(c), mul(d)))),
  csqrt: ([re, im]) => {
    const [size, two] = [sqrt(add(mul(re), mul(im))), Float.from(2)];
    return [sqrt(div(add(size, re), two)), signed(sqrt(div(sub(size, re), two)), im.negative)];
  },
};

/** Holds the device, and the host's reference too, to MPFR. */
function check(op, cases, precision) {
  return Promise.all(
    cases.map(async (operands) => {
      const args = operands.map((parts) => parts.map((part) => Float.from(part)));
      const truth = TRUTHS[op](...args);
      const bound = mul(modulus(truth), Float.from(`0x1p${1 - precision}`));
      const task = complexTask(op, args, { precision });
      for (const { re, im } of [(await task.onDevice(device())).value, task.onHost()]) {
        const said = `${op}(${args.join('; ')}) at ${precision} bits is ${re}, ${im}`;
        const margin = sub(bound, modulus(TRUTHS.csub([re, im], truth)));
        expect(margin.kind === 'zero' || (margin.kind === 'finite' && !margin.negative), said).toBe(
          true,
        );
        if (op === 'csqrt')
          expect([re.negative, im.negative], said).toEqual([false, args[0][1].negative]);
      }
    }),
  );
}

const { MAX_VALUE, MIN_VALUE } = Number;
const DIRECTED = [
  [0, 0],
  [3, 0],
  [-3, -0],
  [0, -7],
  [-1, 1e-30],
  [1e-200, 1e200],
  [MAX_VALUE, -MAX_VALUE],
  [-MIN_VALUE, MIN_VALUE],
];
const drawn = (bits) =>
  [3, random.pick([3, 3, 80])].map(
    (span) =>
      new Float({
        kind: 'finite',
        negative: random.below(2) === 0,
        mantissa: random.integer(bits),
        exponent: random.below(2 * span) - span - bits,
      }),
  );
const several = (count, draw) => Array.from({ length: count }, draw);
const pairs = DIRECTED.flatMap((x) => DIRECTED.map((y) => [x, y]));
const numbers = ({ re, im }) => [re.toNumber(), im.toNumber()];

describe.each([
  [5, 10],
  [53, 120],
  [200, 10],
])('at %i bits', (precision, count) => {
  const drawnCases = (arity) => several(count, () => several(arity, () => drawn(precision)));

  it.each(['cadd', 'csub', 'cmul', 'cdiv'])('gives %s', (op) => {
    const directed = pairs.filter(([, y]) => op !== 'cdiv' || y.some(Boolean));
    return check(op, [...directed, ...drawnCases(2)], precision);
  });

  it('gives cfma', () =>
    check(
      'cfma',
      [...pairs.map((xy) => [...xy, random.pick(DIRECTED)]), ...drawnCases(3)],
      precision,
    ));

  it('gives the principal root, on both sides of the cut', () => {
    const nearCut = [0, -0, 1e-17, -1e-17, MIN_VALUE, -MIN_VALUE].flatMap((im) =>
      [-1, -2, -4, -8, 4].map((re) => [re, im]),
    );
    return check(
      'csqrt',
      [...[...DIRECTED, ...nearCut].map((x) => [x]), ...drawnCases(1)],
      precision,
    );
  });

  it('keeps its bound when any number of bits cancel, or all', async () => {
    const near = (value, bits) => value.map((part) => Float.from(part, { precision: bits }));
    const depths = [1, 2, 3, 4, 5, 6, 7, 8, 12, 30, 52, 60, 105, 1000];
    const factors = depths.map(() => [drawn(precision), drawn(precision)]);
    await check(
      'csub',
      factors.map(([x], index) => [x, near(x, depths[index])]),
      precision,
    );
    const undone = (x, y) => TRUTHS.cmul(x, y).map((part) => signed(part, !part.negative));
    await check(
      'cfma',
      factors.map(([x, y], index) => [x, y, near(undone(x, y), depths[index])]),
      precision,
    );
  });
});

it('runs doubles on the RCNS unit, and longer values as programs', async () => {
  const run = vi.spyOn(device().processors, 'run');
  expect(numbers(await device().cmul([1, 2], { re: 3, im: '4' }))).toEqual([-5, 10]);
  expect(numbers(await device().cdiv([-5, 10], [3, 4]))).toEqual([1, 2]);
  expect(numbers(await device().csqrt(-4))).toEqual([0, 2]);
  expect(numbers(await device().cfma([1, 2], [3, 4], 1))).toEqual([-4, 10]);
  expect(numbers(await device().cadd([1, 2], [3, 4]))).toEqual([4, 6]);
  expect(run).not.toHaveBeenCalled();
  expect(numbers(await device().csqrt([3, 4], { precision: 54 }))).toEqual([2, 1]);
  expect(run).toHaveBeenCalledOnce();
  run.mockRestore();
});

it.each([
  ['cdiv', [[1, -2], 0], [Infinity, -Infinity]],
  ['cdiv', [0, 0], [NaN, NaN]],
  ['cdiv', [[1, 1], Infinity], [0, 0]],
  [
    'cmul',
    [
      [Infinity, NaN],
      [1, 1],
    ],
    [Infinity, Infinity],
  ],
  [
    'cadd',
    [
      [Infinity, 1],
      [1, 2],
    ],
    [Infinity, 3],
  ],
  ['csqrt', [[-0, -0]], [0, -0]],
  ['csqrt', [[-Infinity, -1]], [0, -Infinity]],
  ['csqrt', [[NaN, Infinity]], [Infinity, Infinity]],
])('%s of %j follows C99', async (op, args, wanted) => {
  expect(numbers(await device()[op](...args))).toEqual(wanted);
});

it.each([[[1, 2, 3]], [{ re: 1 }], [null], [['x', 1]]])(
  'refuses the operand %j',
  async (operand) => {
    await expect(device().cmul(operand, 1)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
  },
);

describe('the complex SVD', () => {
  const matrixOf = (rows, columns, entry) =>
    several(rows, (_, row) => several(columns, (__, column) => entry(row, column)));
  const part = () => random.below(2 ** 20) / 2 ** 19 - 1;

  /** The real matrix that acts alike has each singular value twice, and the CORDIC unit finds those. */
  async function expectSound(matrix) {
    const { singularValues, residual, orthogonality, u, v } = await device().complexSvd(matrix);
    const real = matrix.flatMap((row) => [
      row.flatMap(([re, im]) => [re, -im]),
      row.flatMap(([re, im]) => [im, re]),
    ]);
    const twice = await device().singularValues(real);
    for (const [index, value] of singularValues.entries())
      expect(Math.abs(value - twice[2 * index])).toBeLessThanOrEqual(1e-15 * twice[0]);
    expect([u.length, v.length, 2 * singularValues.length]).toEqual([
      matrix.length,
      matrix[0].length,
      twice.length,
    ]);
    expect(Math.max(residual, orthogonality)).toBeLessThan(1e-15);
  }

  it.each([
    ['8 x 8', matrixOf(8, 8, () => [part(), part()])],
    ['wide', matrixOf(2, 5, () => [part(), part()])],
    ['a single entry', [[[3, -4]]]],
    ['zero', matrixOf(3, 2, () => [0, 0])],
    ['of rank one', matrixOf(4, 3, (row, column) => [(row + 1) * column, -(row + 1)])],
    [
      'of equal values',
      matrixOf(3, 3, (row, column) => [
        Math.cos((2 * Math.PI * row * column) / 3),
        Math.sin((2 * Math.PI * row * column) / 3),
      ]),
    ],
    [
      'graded',
      matrixOf(3, 3, (_, column) => [part(), part()].map((each) => each * 1e300 * 1e-9 ** column)),
    ],
  ])('factors a matrix that is %s', (_, matrix) => expectSound(matrix));

  it.each([
    [[[[1, NaN]]], {}, 'row 1, column 1 of the matrix is NaN'],
    [[[1, 2], [3]], {}, 'row 2 of the matrix has 1 entries'],
    [matrixOf(65, 64, () => 0), {}, 'at most 4096 entries'],
    [matrixOf(4, 4, () => [part(), part()]), { maxSweeps: 1 }, 'has not converged'],
  ])('refuses what it cannot do (%#)', async (matrix, options, cause) => {
    await expect(device().complexSvd(matrix, options)).rejects.toThrow(cause);
  });
});
