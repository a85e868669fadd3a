import { describe, expect, it, vi } from 'vitest';
import { COMPLEX_REFERENCES } from '../../../firmware-rtl/reference/complex-functions.js';
import { mapParts } from '../../../host/numbers/complex.js';
import { Float } from '../../../host/numbers/float.js';
import { complexOp } from '../../../host/ops/complex/ops.js';
import { specialProduct, specialQuotient, specialRoot } from '../../../host/ops/complex/special.js';
import { sequencersOf } from '../../../host/program/sequencers.js';
import { Random } from '../../../protocol/random.js';
import { complexFault } from '../../cases/complex-cases.js';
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

/** Holds the device and the software form to MPFR, and to the check that `longhand run` makes. */
function check(op, cases, precision) {
  return Promise.all(
    cases.map(async (operands) => {
      const args = operands.map((parts) => parts.map((part) => Float.from(part)));
      const truth = TRUTHS[op](...args);
      const bound = mul(modulus(truth), Float.from(`0x1p${1 - precision}`));
      const task = complexOp(op, args, { precision });
      for (const { re, im } of [(await task.onDevice(device().connection)).value, task.onHost()]) {
        const said = `${op}(${args.join('; ')}) at ${precision} bits is ${re}, ${im}`;
        const margin = sub(bound, modulus(TRUTHS.csub([re, im], truth)));
        expect(margin.kind === 'zero' || (margin.kind === 'finite' && !margin.negative), said).toBe(
          true,
        );
        expect(
          complexFault(
            op,
            args.map(([re, im]) => ({ re, im })),
            precision,
            { re, im },
          ),
        ).toBeUndefined();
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
  const run = vi.spyOn(sequencersOf(device().connection), 'run');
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

// The rows of cmul, cdiv and csqrt are what gcc 12 and glibc give.
it.each(
  `cmul inf nan, 1 1 = inf inf
  cmul 2 -3, nan -inf = -inf -inf
  cmul inf inf, 1 0 = inf inf
  cmul inf inf, 2 3 = nan inf
  cmul inf 0, 2 0 = inf nan
  cmul inf 0, 0 inf = nan inf
  cmul -inf 1, inf 1 = -inf nan
  cmul inf nan, nan 2 = nan inf
  cmul inf 1, 0 0 = nan nan
  cmul nan 1, 2 3 = nan nan
  cdiv 1 -2, 0 0 = inf -inf
  cdiv 1 -2, -0 0 = -inf inf
  cdiv 1 0, 0 -0 = inf nan
  cdiv nan 1, 0 0 = nan inf
  cdiv inf 1, 0 0 = inf inf
  cdiv 0 0, 0 0 = nan nan
  cdiv inf nan, 2 3 = inf -inf
  cdiv inf 1, 0 1 = nan -inf
  cdiv inf inf, 2 3 = inf nan
  cdiv 1 1, inf 0 = 0 0
  cdiv 1 -1, -inf nan = -0 0
  cdiv 2 3, inf inf = 0 0
  cdiv 3 2, inf inf = 0 -0
  cdiv 1 -2, inf inf = -0 -0
  cdiv inf 1, inf 1 = nan nan
  cdiv nan 1, inf 1 = nan nan
  cdiv 1 1, nan 1 = nan nan
  csqrt 0 0 = 0 0
  csqrt -0 0 = 0 0
  csqrt -0 -0 = 0 -0
  csqrt -4 0 = 0 2
  csqrt -4 -0 = 0 -2
  csqrt 4 -0 = 2 -0
  csqrt 1 inf = inf inf
  csqrt -inf -inf = inf -inf
  csqrt nan inf = inf inf
  csqrt -inf 1 = 0 inf
  csqrt -inf -0 = 0 -inf
  csqrt inf 1 = inf 0
  csqrt inf -1 = inf -0
  csqrt -inf nan = nan inf
  csqrt inf nan = inf nan
  csqrt 1 nan = nan nan
  csqrt nan 0 = nan nan
  cadd inf 1, 1 2 = inf 3
  cadd inf nan, -inf 2 = nan nan
  csub 1 inf, inf -inf = -inf inf
  csub inf 1, inf 3 = nan -2
  cfma inf nan, 1 1, -inf 1 = nan inf
  cfma 1 2, 3 4, -inf 1 = -inf 11`.split(/\n */),
)('follows Annex G of C99: %s', async (row) => {
  const [, op, operands, result] = /(\w+) (.*) = (.*)/.exec(row);
  const [wanted, ...args] = [result, ...operands.split(', ')].map((text) => {
    const [re, im] = text.split(' ').map((part) => Float.from(part));
    return { re, im };
  });
  const reference = mapParts(COMPLEX_REFERENCES[op](args, 64), (part) => new Float(part));
  for (const found of [await device()[op](...args), complexOp(op, args).onHost(), reference])
    expect(numbers(found)).toEqual(numbers(wanted));
});

it('has the special values of the reference for every kind and sign of operand', () => {
  const parts = [0, -0, 2, -3, Infinity, -Infinity, NaN].map((part) => Float.from(part));
  const values = parts.flatMap((re) => parts.map((im) => ({ re, im })));
  const specials = { cmul: specialProduct, cdiv: specialQuotient, csqrt: specialRoot };
  const rows = Object.entries(specials).flatMap(([op, special]) =>
    values.flatMap((x) =>
      (op === 'csqrt' ? [[x]] : values.map((y) => [x, y])).flatMap((args) => {
        const found = special(...args);
        if (!found) return [];
        const wanted = mapParts(COMPLEX_REFERENCES[op](args, 64), (part) => new Float(part));
        return { op, args, found: JSON.stringify(found), wanted: JSON.stringify(wanted) };
      }),
    ),
  );
  // Those with an infinity or a NaN, and then division by zero and the root of zero.
  expect(rows).toHaveLength(2 * (49 ** 2 - 16 ** 2) + (49 - 16) + 16 * 4 + 4);
  expect(rows.filter(({ found, wanted }) => found !== wanted)).toEqual([]);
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
