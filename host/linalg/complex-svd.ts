import type { DigitFloat } from '../../protocol/digit-floats.js';
import { invalidArgument, LonghandError } from '../../protocol/errors.js';
import type { Connection } from '../connection/connection.js';
import { partsOf, type ComplexMatrix, type ComplexNumber } from '../numbers/complex.js';
import { Float } from '../numbers/float.js';
import { ComplexUnit } from '../ops/complex/complex-unit.js';
import { ColumnRotations, NEGLIGIBLE, type Column } from './complex-jacobi.js';
import {
  at,
  checkedMatrix,
  checkedResult,
  columnsOf,
  normExponent,
  orthogonalityOf,
  product,
  relativeDistance,
  tabulate,
  transposed,
} from './matrix.js';
import type { Svd, SvdOptions } from './results.js';
import { checkedSweeps } from './svd.js';

type Entries = ComplexNumber[][];

/** Every step is a job, so a larger matrix would take hours even on a board. */
const MAX_ENTRIES = 4096;
const DOUBLE_BITS = 53;
const ZERO = { re: 0, im: 0 };

function checked(matrix: unknown): Entries {
  const part = (index: 0 | 1): number[][] =>
    checkedMatrix(
      Array.isArray(matrix)
        ? matrix.map((row: unknown) =>
            Array.isArray(row) ? row.map((entry) => partsOf(entry, 'an entry')[index]) : undefined,
          )
        : matrix,
    );
  const [re, im] = [part(0), part(1)];
  if (re.length * columnsOf(re) > MAX_ENTRIES)
    throw invalidArgument(
      `a complex matrix has at most ${MAX_ENTRIES} entries, and ${re.length} x ${columnsOf(re)} is more`,
    );
  return tabulate(re.length, columnsOf(re), (row, column) => ({
    re: at(re, row, column),
    im: at(im, row, column),
  }));
}

function adjoint(matrix: Entries): Entries {
  return tabulate(columnsOf(matrix), matrix.length, (row, column) => {
    const { re, im } = matrix[column]?.[row] ?? ZERO;
    return { re, im: -im };
  });
}

/** The real embedding, with [re -im; im re] for each entry, so that the real checks serve. */
function asReal(matrix: Entries): number[][] {
  return matrix.flatMap((row) => [
    row.flatMap(({ re, im }) => [re, -im]),
    row.flatMap(({ re, im }) => [im, re]),
  ]);
}

/** Orthogonalises the columns, and sorts them longest first. `vectors` stacks V below them. */
async function reduce(
  connection: Connection,
  matrix: Entries,
  vectors: boolean,
  options: SvdOptions,
) {
  const maxSweeps = checkedSweeps(options.maxSweeps);
  const unit = ComplexUnit.find(connection, DOUBLE_BITS, options);
  if (!unit) {
    const message = `the preset "${connection.info.preset}" has no rcns_complex unit that serves doubles; the preset "default" has`;
    throw new LonghandError('UNSUPPORTED', message);
  }
  const tall = columnsOf(matrix) > matrix.length ? adjoint(matrix) : matrix;
  const [rows, count] = [tall.length, columnsOf(tall)];
  const scale = normExponent(tall.flat().flatMap(({ re, im }) => [re, im]));
  const rotations = new ColumnRotations(unit);
  const columns = tabulate(count, rows + (vectors ? count : 0), (column, row) => {
    const entry = tall[row]?.[column];
    if (entry) return unit.digitsOf({ re: Float.from(entry.re), im: Float.from(entry.im) }, scale);
    return row - rows === column ? rotations.one : unit.zero;
  });
  const sweeps = await rotations.orthogonalise(columns, rows, maxSweeps, (stage) =>
    options.onProgress?.(stage),
  );

  const measured = await Promise.all(
    columns.map(async (column) => {
      const length = await rotations.length(column.slice(0, rows));
      const isNull = rotations.approximate(length).modulus < 2 * NEGLIGIBLE;
      const value = isNull ? 0 : unit.valueOf(length, DOUBLE_BITS, scale).re.toNumber();
      return { column, length, isNull, value: checkedResult(value) };
    }),
  );
  measured.sort((a, b) => Number(a.isNull) - Number(b.isNull) || b.value - a.value);
  return { unit, rotations, rows, sweeps, measured, flipped: tall !== matrix };
}

export async function complexSingularValues(
  connection: Connection,
  matrix: ComplexMatrix,
  options: SvdOptions = {},
): Promise<number[]> {
  return (await reduce(connection, checked(matrix), false, options)).measured.map(
    ({ value }) => value,
  );
}

export async function complexSvd(
  connection: Connection,
  given: ComplexMatrix,
  options: SvdOptions = {},
): Promise<Svd<ComplexNumber>> {
  const matrix = checked(given);
  const { unit, rotations, rows, sweeps, measured, flipped } = await reduce(
    connection,
    matrix,
    true,
    options,
  );
  const left: Column[] = [];
  for (const { column, length, isNull } of measured)
    left.push(
      await (isNull
        ? rotations.orthogonalTo(left, rows)
        : rotations.divided(column.slice(0, rows), length)),
    );

  const entriesOf = (columns: readonly Column[]): Entries =>
    tabulate(columnsOf(columns), columns.length, (row, column) => {
      const { re, im } = unit.valueOf(columns[column]?.[row] as DigitFloat, DOUBLE_BITS);
      return { re: re.toNumber(), im: im.toNumber() };
    });
  const factors = [left, measured.map(({ column }) => column.slice(rows))].map(entriesOf);
  const [u = [], v = []] = flipped ? factors.reverse() : factors;
  const singularValues = measured.map(({ value }) => value);
  const stretched = asReal(u).map((row) =>
    row.map((entry, column) => entry * (singularValues[column >> 1] ?? 0)),
  );
  return {
    singularValues,
    u,
    v,
    residual: relativeDistance(asReal(matrix), product(stretched, transposed(asReal(v)))),
    orthogonality: Math.max(orthogonalityOf(asReal(u)), orthogonalityOf(asReal(v))),
    sweeps,
    cycles: unit.cycles,
  };
}
