import type { DigitFloat } from '../../protocol/digit-floats.js';
import { LonghandError } from '../../protocol/errors.js';
import { Float } from '../numbers/float.js';
import type { ComplexUnit } from '../ops/complex/complex-unit.js';
import { indexOfMax } from './pivoted-qr.js';

export type Column = DigitFloat[];

/** A column shorter than this fraction of the matrix's norm is rounding noise. */
export const NEGLIGIBLE = 2 ** -58;
/** Two columns count as orthogonal once their cosine is at most this times sqrt(rows). */
const ORTHOGONAL = 2 ** -56;

const negated = (value: DigitFloat): DigitFloat => ({
  ...value,
  digits: value.digits.map((digit) => -digit),
});

/** In radix 2j, conjugating negates the digits whose weights are imaginary. */
const conjugate = (value: DigitFloat): DigitFloat => ({
  ...value,
  digits: value.digits.map((digit, index) => ((index + value.exponent) & 1 ? digit : -digit)),
});

/** Hestenes's one-sided Jacobi method. The unit does every sum and product, and the host only decides. */
export class ColumnRotations {
  readonly one: DigitFloat;
  readonly #half: DigitFloat;

  constructor(private readonly unit: ComplexUnit) {
    const real = (value: number): DigitFloat =>
      unit.digitsOf({ re: Float.from(value), im: Float.from(0) });
    [this.one, this.#half] = [real(1), real(0.5)];
  }

  /** A value's real part and modulus to 24 bits. They steer the method and enter no result. */
  approximate(value: DigitFloat): { re: number; modulus: number } {
    const { re, im } = this.unit.valueOf(value, 24);
    return { re: re.toNumber(), modulus: Math.hypot(re.toNumber(), im.toNumber()) };
  }

  /** The inner product xᴴ y. */
  async dot(x: Column, y: Column): Promise<DigitFloat> {
    let sum = this.unit.zero;
    for (const [row, entry] of x.entries())
      sum = await this.unit.run('multiply_add', conjugate(entry), y[row], sum);
    return sum;
  }

  async length(column: Column): Promise<DigitFloat> {
    return this.unit.run('root', await this.dot(column, column));
  }

  divided(column: Column, divisor: DigitFloat): Promise<Column> {
    return Promise.all(column.map((entry) => this.unit.run('divide', entry, divisor)));
  }

  /** Rotates until the columns are orthogonal. Rows from `rows` on are V's. Returns the sweeps. */
  async orthogonalise(
    columns: Column[],
    rows: number,
    maxSweeps: number,
    report: (stage: string) => void,
  ): Promise<number> {
    // Round-robin: one seat stays and the others move on, so each pair meets once a sweep.
    const seats = Array.from({ length: columns.length + (columns.length % 2) }, (_, seat) => seat);
    for (let sweeps = 0; ; sweeps++) {
      let worst = 0;
      for (let round = 1; round < seats.length; round++) {
        report(`sweep ${sweeps + 1}, round ${round} of ${seats.length - 1}`);
        const pairs = seats
          .slice(0, seats.length / 2)
          .map((seat, index) => [seat, seats.at(-1 - index) ?? 0] as const);
        const cosines = await Promise.all(
          pairs.map(([p, q]) => this.#rotate(columns[p], columns[q], rows)),
        );
        worst = Math.max(worst, ...cosines);
        seats.splice(1, 0, ...seats.splice(-1));
      }
      if (worst === 0) return sweeps;
      if (sweeps >= maxSweeps) {
        const message = `the SVD has not converged in ${sweeps} sweeps: two columns still have a cosine of ${worst.toExponential(0)}`;
        throw new LonghandError('NO_CONVERGENCE', message);
      }
    }
  }

  /** A unit vector that is orthogonal to these orthonormal ones. */
  async orthogonalTo(basis: readonly Column[], rows: number): Promise<Column> {
    const covered = Array.from({ length: rows }, (_, row) =>
      basis.reduce(
        (sum, column) => sum + this.approximate(column[row] ?? this.one).modulus ** 2,
        0,
      ),
    );
    const freest = indexOfMax(covered.map((share) => -share));
    let column = covered.map((_, row) => (row === freest ? this.one : this.unit.zero));
    // Gram-Schmidt, twice: the second pass removes what the first one's rounding left.
    for (const other of [...basis, ...basis]) {
      const along = negated(await this.dot(other, column));
      column = await Promise.all(
        column.map((entry, row) => this.unit.run('multiply_add', along, other[row], entry)),
      );
    }
    return this.divided(column, await this.length(column));
  }

  /** Makes two columns orthogonal. Returns the cosine between them, or 0 if they already were. */
  async #rotate(p: Column | undefined, q: Column | undefined, rows: number): Promise<number> {
    if (!p || !q) return 0;
    const { unit, one } = this;
    const [x, y] = [p.slice(0, rows), q.slice(0, rows)];
    const [alpha, beta, gamma] = await Promise.all([
      this.dot(x, x),
      this.dot(y, y),
      this.dot(x, y),
    ]);
    const lengths = [alpha, beta].map((square) => Math.sqrt(this.approximate(square).modulus)) as [
      number,
      number,
    ];
    const cosine = this.approximate(gamma).modulus / lengths[0] / lengths[1];
    if (Math.min(...lengths) < NEGLIGIBLE || cosine <= ORTHOGONAL * Math.sqrt(rows)) return 0;

    // The tangent is gamma / h, where h is the larger root of h^2 - 2 tau h - |gamma|^2.
    const tau = await unit.run('multiply', await unit.run('add', beta, negated(alpha)), this.#half);
    const radius = await this.length([tau, gamma]);
    const h = await unit.run('add', tau, this.approximate(tau).re < 0 ? negated(radius) : radius);
    const tangent = await unit.run('divide', gamma, h);
    const [cos, sin] = (await this.divided([one, tangent], await this.length([one, tangent]))) as [
      DigitFloat,
      DigitFloat,
    ];
    const mixed = async (own: DigitFloat, other: DigitFloat, by: DigitFloat): Promise<DigitFloat> =>
      unit.run('multiply_add', by, other, await unit.run('multiply', cos, own));
    const against = negated(conjugate(sin));
    await Promise.all(
      p.map(async (entry, row) => {
        const other = q[row] ?? unit.zero;
        [p[row], q[row]] = await Promise.all([
          mixed(entry, other, against),
          mixed(other, entry, sin),
        ]);
      }),
    );
    return cosine;
  }
}
