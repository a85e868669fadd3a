import { describe, expect, it } from 'vitest';
import { presetOf } from '../../../firmware-rtl/presets.js';
import { referenceSingularValues } from '../../../firmware-rtl/reference/singular-values.js';
import { product, tabulate, transposed } from '../../../host/linalg/matrix.js';
import { Random } from '../../../protocol/random.js';
import { openPreset, useDevice } from '../support/devices.js';
import { exactLeastSquares } from '../support/rational-least-squares.js';

const device = useDevice();
const random = new Random(`matrices ${process.env.LONGHAND_SEED ?? 1}`);
const drawn = (rows, columns) =>
  tabulate(rows, columns, () => (random.below(2 ** 21) - 2 ** 20) / 2 ** 20);
const diagonal = (values) =>
  tabulate(values.length, values.length, (row, column) => (row === column ? values[row] : 0));
const reflection = (size) => {
  const [v] = drawn(1, size);
  const square = v.reduce((sum, entry) => sum + entry * entry, 0);
  return tabulate(
    size,
    size,
    (row, column) => Number(row === column) - (2 * v[row] * v[column]) / square,
  );
};
const withValues = (values) =>
  product(product(reflection(values.length), diagonal(values)), reflection(values.length));
const largest = (matrix) => Math.max(...matrix.flat().map(Math.abs));
const gap = (a, b) => largest(a.map((row, i) => row.map((entry, j) => entry - b[i][j])));
const offOrthonormal = (q) => gap(product(transposed(q), q), diagonal(q[0].map(() => 1)));

const MATRICES = Object.entries({
  'one entry': [[-3]],
  'one row': [[3, 4, 12]],
  'one column': [[3], [-4], [12]],
  'a square': drawn(14, 14),
  'a tall': drawn(19, 5),
  'a wide': drawn(4, 11),
  'a zero': tabulate(4, 3, () => 0),
  'an identity': diagonal([1, 1, 1, 1, 1]),
  'a rank-one': tabulate(6, 6, () => 1),
  'a rank-deficient': product(drawn(9, 3), drawn(3, 7)),
  'a repeated-value': withValues([2, 2, 2, 2, 1, 1, 1, 0, 0]),
  'a clustered': withValues([1, 1 + 1e-9, 1 - 1e-9, 1 + 1e-13, 1, 1 - 1e-5]),
  'a graded': drawn(8, 8).map((row, i) => row.map((entry, j) => entry * 10 ** (-3 * (i + j)))),
  'a huge': drawn(4, 4).map((row) => row.map((entry) => entry * 1e307)),
  'a tiny': drawn(4, 4).map((row) => row.map((entry) => entry * 1e-300)),
  'a shift': tabulate(6, 6, (row, column) => Number(column === row + 1)),
  "Hilbert's": tabulate(10, 10, (row, column) => 1 / (row + column + 1)),
});

async function checkQr(fpga, matrix, bound) {
  const { q, r, residual, orthogonality } = await fpga.qr(matrix);
  expect(gap(product(q, r), matrix)).toBeLessThanOrEqual(bound * largest(matrix));
  expect(Math.max(offOrthonormal(q), residual, orthogonality)).toBeLessThan(bound);
  for (const [index, row] of r.entries()) {
    expect(row.slice(0, index)).toEqual(Array(index).fill(0));
    expect(row[index]).toBeGreaterThanOrEqual(0);
  }
}

async function checkSvd(fpga, matrix, bound) {
  const { singularValues, u, v, residual, orthogonality } = await fpga.svd(matrix);
  const size = largest(matrix) || 1;
  expect(
    gap(product(product(u, diagonal(singularValues)), transposed(v)), matrix),
  ).toBeLessThanOrEqual(bound * size);
  expect(Math.max(offOrthonormal(u), offOrthonormal(v), residual, orthogonality)).toBeLessThan(
    bound,
  );
  const integers = matrix.map((row) =>
    row.map((entry) => BigInt(Math.round((entry / size) * 2 ** 70))),
  );
  const exact = referenceSingularValues(integers).map((value) => Number(value) / 2 ** 70);
  expect(singularValues).toHaveLength(Math.min(matrix.length, matrix[0].length));
  expect(gap([singularValues.map((value) => value / size)], [exact])).toBeLessThan(bound);
}

it.each(MATRICES)('factors %s matrix as Q R', (_, matrix) => checkQr(device(), matrix, 4e-15));
it.each(MATRICES)('finds the SVD of %s matrix', (_, matrix) => checkSvd(device(), matrix, 4e-15));

it('finds singular values with no vectors', async () => {
  expect(
    await device().singularValues([
      [3, 0],
      [4, 5],
    ]),
  ).toEqual([Math.sqrt(45), Math.sqrt(5)]);
});

it('keeps every bit of a column that is far smaller than the others', async () => {
  const { r } = await device().qr([
    [3e150, 1e-150],
    [4e150, 2e-150],
  ]);
  expect(r[1][1] / 0.4e-150).toBeCloseTo(1, 14);
});

it('measures the residual of factors whose product overflows on the way', async () => {
  const { residual } = await device().qr([
    [-2, 1, 1.7e308],
    [1, 2, -1.7e308],
    [-3, 2, 0],
  ]);
  expect(residual).toBeLessThan(1e-15);
});

it('moves only a sliver of the bytes that a rotation at a time would', async () => {
  const before = device().counters.bytesSent;
  await device().qr(drawn(24, 24));
  const [rotations, pairs] = [(24 * 23) / 2, 16];
  expect(device().counters.bytesSent - before).toBeLessThan((2 * rotations * pairs * 18) / 5);
});

describe('least squares', () => {
  it.each([
    [
      'a line through three points',
      [
        [1, 0],
        [1, 1],
        [1, 2],
      ],
      [6, 0, 0],
      [5, -3],
      2,
    ],
    [
      'equal columns',
      [
        [1, 1],
        [2, 2],
        [2, 2],
      ],
      [2, 4, 4],
      [1, 1],
      1,
    ],
    ['too few rows', [[3, 4]], [25], [3, 4], 1],
    [
      'a zero matrix',
      [
        [0, 0],
        [0, 0],
      ],
      [1, 1],
      [0, 0],
      0,
    ],
    [
      'columns of very different size',
      [
        [1e-20, 1e20],
        [1e-20, -1e20],
        [1e-20, 0],
      ],
      [2, 0, 1],
      [1e20, 1e-20],
      2,
    ],
  ])('solves for %s', async (_, matrix, target, wanted, rank) => {
    const result = await device().leastSquares(matrix, target);
    expect(result.rank).toBe(rank);
    for (const [index, entry] of wanted.entries()) {
      expect(Math.abs(result.solution[index] - entry)).toBeLessThanOrEqual(1e-15 * Math.abs(entry));
    }
  });

  const FLAGS = [0, 1, 0, 1, 1, 0];
  const dated = (rest) => FLAGS.map((flag, day) => [1, 1.7e12 + 864e5 * day, flag, rest(flag)]);
  const flagged = FLAGS.map((flag) => 5 + 2 * flag);
  const rows = (text) => text.split(';').map((row) => row.trim().split(' ').map(Number));

  it.each([
    [
      'a zero column beside a huge one',
      rows('1e16 0 0; 0 1 0; 0 0 0'),
      [1, 1, 0],
      [1e-16, 1, 0],
      2,
    ],
    ['timestamps and a zero column', dated(() => 0), flagged, [5, 0, 2, 0], 3],
    ['timestamps and a dummy-variable trap', dated((flag) => 1 - flag), flagged, [4, 0, 3, 1], 3],
    ['a heavy row', rows('1e12 1e12; 1 2; 1 -1'), [2e12, 3, 0], [1, 1], 2],
    [
      'heavy rows that disagree',
      rows('1 -1; 1e300 1e300; 1e300 1e300'),
      [0, 1e300, 3e300],
      [1, 1],
      2,
    ],
    ['a wide matrix with a heavy row', rows('1e30 1e30 0; 0 0 1'), [2e30, 3], [1, 1, 3], 2],
    ['a huge target', rows('1 1; 1 1'), [1.5e308, 1.5e308], [7.5e307, 7.5e307], 1],
    ['huge entries', rows('1.5e308 1.5e308; 1.5e308 1.5e308'), [1.5e308, 1.5e308], [0.5, 0.5], 1],
    ['subnormal entries', rows('5e-324 5e-324; 5e-324 5e-324'), [1e-323, 1e-323], [1, 1], 1],
    ['targets far apart', rows('1 0; 0 1'), [1e300, 1e-300], [1e300, 1e-300], 2],
  ])('solves exactly for %s', async (_, matrix, target, solution, rank) => {
    const result = await device().leastSquares(matrix, target);
    expect(result).toMatchObject({ solution, rank });
    expect(result.residual).toBeLessThan(0.5);
  });

  it('does not lean on the rounding errors of a column in other units', async () => {
    const times = FLAGS.map((_, day) => 1.7e14 + 1234567890123 * day);
    const matrix = times.map((time, day) => [1, time, time / 3, FLAGS[day]]);
    const { solution, rank, residual } = await device().leastSquares(matrix, flagged);
    expect([rank, residual < 1e-15, gap([solution], [[5, 0, 0, 2]]) < 1e-14]).toEqual([
      3,
      true,
      true,
    ]);
  });

  it('agrees with rational arithmetic, whatever the rank and the scales', async () => {
    const sparse = (m, n) => tabulate(m, n, () => random.pick([0, 1, 1]) * (random.below(19) - 9));
    const scales = (count) => {
      const bits = random.pick([0, 20, 45, 70, 300]);
      return Array.from(
        { length: count },
        () => 2 ** random.pick([0, bits, random.below(bits + 1)]),
      );
    };
    for (let trial = 0; trial < 50; trial++) {
      const [m, n, inner] = [6, 5, 5].map((most) => 1 + random.below(most));
      const [down, across, overall] = [scales(m), scales(n), 2 ** random.pick([0, -700, 300])];
      const matrix = product(sparse(m, inner), sparse(inner, n)).map((row, i) =>
        row.map((entry, j) => entry * down[i] * across[j] * overall),
      );
      const target = down.map((weight) => (random.below(199) - 99) * weight * overall);
      const exact = exactLeastSquares(matrix, target);
      const { solution, rank } = await device().leastSquares(matrix, target);
      const problem = JSON.stringify({ matrix, target });
      expect(rank, problem).toBe(exact.rank);
      // In x itself, and in each column's share of A x.
      for (const weights of [across.map(() => 1), across]) {
        const [found, wanted] = [solution, exact.solution].map((x) => [
          x.map((entry, j) => entry * weights[j]),
        ]);
        expect(gap(found, wanted), problem).toBeLessThanOrEqual(1e-14 * largest(wanted));
      }
    }
  });

  it('keeps the fit where the powers of a polynomial fade into dependence', async () => {
    const matrix = tabulate(20, 12, (row, power) => (100 + row) ** power);
    const target = matrix.map(([, x]) => Math.sin(x / 30));
    const { rank, residual } = await device().leastSquares(matrix, target);
    expect(rank).toBeLessThan(12);
    expect(residual).toBeLessThan(1e-7);
  });

  it('overflows only if the solution does', async () => {
    await expect(device().leastSquares([[1e-300]], [1e300])).rejects.toMatchObject({
      code: 'OVERFLOW',
    });
  });

  it("sees the dependence that Kahan's diagonal hides", async () => {
    const matrix = tabulate(14, 14, (row, column) => (column < row ? 0 : column === row ? 1 : -20));
    expect((await device().leastSquares(matrix, Array(14).fill(1))).rank).toBe(13);
  });
});

it.each([
  [[[1, NaN]], 'row 1, column 2 of the matrix is NaN'],
  [[[1, 2], [3]], 'row 2 of the matrix has 1 entries, and the first has 2'],
  [[['1']], 'of type string'],
  [[], 'an array of rows'],
  [tabulate(513, 512, () => 0), 'at most 262144 entries'],
])('refuses a bad matrix (%#)', async (matrix, cause) => {
  await expect(device().svd(matrix)).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringContaining(cause),
  });
});

it('says so when it has not converged, or a result is no double', async () => {
  await expect(device().svd(drawn(8, 8), { maxSweeps: 1 })).rejects.toMatchObject({
    code: 'NO_CONVERGENCE',
  });
  await expect(device().qr([[1.7e308], [1.7e308]])).rejects.toMatchObject({ code: 'OVERFLOW' });
});

it('shares the unit among calls that overlap, and survives an abort', async () => {
  const stop = new AbortController();
  const cancelled = device().svd(drawn(9, 9), {
    signal: stop.signal,
    onProgress: (stage) => /round 3/.test(stage) && stop.abort(),
  });
  const lengths = Array.from({ length: 40 }, async (_, index) => {
    await new Promise((resolve) => setTimeout(resolve, 5 * index));
    return (await device().hypot(3, 4)).toNumber();
  });
  await Promise.all([
    expect(cancelled).rejects.toMatchObject({ code: 'ABORTED' }),
    checkSvd(device(), drawn(6, 6), 4e-15),
    checkQr(device(), drawn(7, 6), 4e-15),
  ]);
  expect(new Set(await Promise.all(lengths))).toEqual(new Set([5]));
});

describe("on the matrix preset's variant, with a memory of only a few rows", () => {
  const cramped = useDevice(() =>
    openPreset(
      presetOf(
        'cramped',
        { cordic: [{ width: 64, variant: 'normalising', rotators: 3, memoryWords: 64 }] },
        { kind: 'dma' },
      ),
    ),
  );

  it.each([
    [40, 3],
    [9, 35],
    [18, 18],
  ])('factors %i x %i', async (rows, columns) => {
    await checkQr(cramped(), drawn(rows, columns), 4e-15);
    await checkSvd(cramped(), drawn(rows, columns), 4e-15);
  });

  it('solves weighted least squares with dependent columns', async () => {
    const weights = Array.from({ length: 20 }, (_, row) => 2 ** (row % 9 ? 0 : 80));
    const matrix = drawn(20, 4).map((row, i) => [...row, row[0]].map((x) => x * weights[i]));
    const { solution } = await cramped().leastSquares(matrix, weights);
    const exact = exactLeastSquares(matrix, weights).solution;
    expect(gap([solution], [exact])).toBeLessThan(1e-14 * largest([exact]));
  });

  it.each(MATRICES)('factors %s matrix', async (_, matrix) => {
    await checkQr(cramped(), matrix, 4e-15);
    await checkSvd(cramped(), matrix, 4e-15);
  });
});
