import { Decimal } from 'decimal.js';
import { magnitude } from '../../host/numbers/bits.js';
import { referenceIsqrt } from '../../host/reference/integers.js';
import type { Planner } from '../../host/vlp/plan.js';
import { Random } from '../cases/random.js';
import { listOf, type Operation } from '../harness/description.js';
import { PLANNERS, VLP } from '../units/vlp.js';

export type Peer = 'bigint' | 'decimal.js';

/** One operation at one size: for the device, and as each peer's best user would write it. */
export interface Workload {
  readonly op: string;
  readonly bits: number;
  readonly planner: Planner<bigint | bigint[]>;
  isRight(value: bigint | bigint[]): boolean;
  readonly peers: Partial<Record<Peer, () => unknown>>;
  /** From Tenca's tables 9.8 to 9.12, which give only this size among ours. */
  readonly thesisCycles?: number;
}

export const THESIS_BITS = 9600;
/** Beyond this, one decimal.js root takes many seconds. */
export const MOST_DECIMAL_BITS = 16_384;

/** n x n, 2n / n and the root of 2n bits, exact; then n-bit results from n-bit operands. */
export function workloads(bits: number): Workload[] {
  const random = new Random(`bench ${bits}`);
  const [a, b, wide] = [random.integer(bits), random.integer(bits), random.integer(2 * bits)];
  const shift = BigInt(bits);

  const decimal = (
    resultBits: number,
    args: readonly bigint[],
    work: (x: Decimal, y: Decimal) => unknown,
  ): (() => unknown) | undefined => {
    if (bits > MOST_DECIMAL_BITS) return undefined;
    const Precise = Decimal.clone({ precision: Math.ceil(resultBits * Math.log10(2)) + 1 });
    const [x, y] = [new Precise(String(args[0])), new Precise(String(args[1] ?? 0))];
    return () => work(x, y);
  };
  const workload = (
    op: keyof typeof PLANNERS,
    args: bigint[],
    peers: Workload['peers'],
    thesisCycles?: number,
  ): Workload => {
    const { reference, errorBound = 0n }: Operation = VLP.operations[op];
    const expected = listOf(reference(...args));
    return {
      op,
      bits,
      planner: (engine) => PLANNERS[op](args, engine),
      isRight: (values) =>
        expected.every(
          (value, index) => magnitude(value - (listOf(values)[index] ?? 0n)) <= errorBound,
        ),
      peers: { bigint: () => reference(...args), ...peers },
      thesisCycles: bits === THESIS_BITS ? thesisCycles : undefined,
    };
  };

  return [
    workload(
      'mul',
      [a, b],
      { 'decimal.js': decimal(2 * bits, [a, b], (x, y) => x.times(y)) },
      219_180,
    ),
    workload('divrem', [wide, b], {
      'decimal.js': decimal(2 * bits, [wide, b], (x, y) => x.minus(x.divToInt(y).times(y))),
    }),
    workload('isqrt', [wide], { 'decimal.js': decimal(bits, [wide], (x) => x.sqrt().floor()) }),
    workload(
      'mul-short',
      [a, b, shift],
      { bigint: () => (a * b) >> shift, 'decimal.js': decimal(bits, [a, b], (x, y) => x.times(y)) },
      117_440,
    ),
    workload(
      'div-short',
      [a, b, shift],
      { bigint: () => (a << shift) / b, 'decimal.js': decimal(bits, [a, b], (x, y) => x.div(y)) },
      123_142,
    ),
    workload(
      'sqrt-short',
      [a, shift],
      {
        bigint: () => referenceIsqrt(a << shift),
        'decimal.js': decimal(bits, [a], (x) => x.sqrt()),
      },
      120_179,
    ),
  ];
}
