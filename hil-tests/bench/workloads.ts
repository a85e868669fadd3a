import { Decimal } from 'decimal.js';
import { OPERATIONS, type Operation } from '../../host/operations.js';
import { isNearProduct, isNearQuotient, isNearRoot } from '../../host/reference/approximations.js';
import { referenceIsqrt } from '../../host/reference/integers.js';
import type { Planner } from '../../host/vlp/plan.js';
import { planShortProduct, planShortQuotient, planShortRoot } from '../../host/vlp/short.js';
import { Random } from '../cases/random.js';

export type Peer = 'bigint' | 'decimal.js';

/** One operation at one size: for the device, and as each peer's best user would write it. */
export interface Workload<T = unknown> {
  readonly op: string;
  readonly bits: number;
  readonly planner: Planner<T>;
  isRight(value: T): boolean;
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
  const thesis = (cycles: number): number | undefined =>
    bits === THESIS_BITS ? cycles : undefined;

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
  const exact = (
    op: keyof typeof OPERATIONS,
    args: bigint[],
    peer?: () => unknown,
  ): Workload<bigint[]> => {
    const operation: Operation = OPERATIONS[op];
    const expected = operation.reference(args);
    return {
      op,
      bits,
      planner: (engine) => operation.plan(args, engine),
      isRight: (values) => expected.every((value, index) => value === values[index]),
      peers: { bigint: () => operation.reference(args), 'decimal.js': peer },
    };
  };
  const short = <T>(workload: Omit<Workload<T>, 'bits'>): Workload<T> => ({ ...workload, bits });

  return [
    {
      ...exact(
        'mul',
        [a, b],
        decimal(2 * bits, [a, b], (x, y) => x.times(y)),
      ),
      thesisCycles: thesis(219_180),
    },
    exact(
      'divrem',
      [wide, b],
      decimal(2 * bits, [wide, b], (x, y) => x.minus(x.divToInt(y).times(y))),
    ),
    exact(
      'isqrt',
      [wide],
      decimal(bits, [wide], (x) => x.sqrt().floor()),
    ),
    short({
      op: 'mul-short',
      planner: (engine) => planShortProduct(a, b, bits, engine),
      isRight: (value) => isNearProduct(value, a, b, bits),
      peers: {
        bigint: () => (a * b) >> shift,
        'decimal.js': decimal(bits, [a, b], (x, y) => x.times(y)),
      },
      thesisCycles: thesis(117_440),
    }),
    short({
      op: 'div-short',
      planner: (engine) => planShortQuotient(a, b, bits, engine),
      isRight: (value) => isNearQuotient(value, a, b, bits),
      peers: {
        bigint: () => (a << shift) / b,
        'decimal.js': decimal(bits, [a, b], (x, y) => x.div(y)),
      },
      thesisCycles: thesis(123_142),
    }),
    short({
      op: 'sqrt-short',
      planner: (engine) => planShortRoot(a, bits, engine),
      isRight: (value) => isNearRoot(value, a, bits),
      peers: {
        bigint: () => referenceIsqrt(a << shift),
        'decimal.js': decimal(bits, [a], (x) => x.sqrt()),
      },
      thesisCycles: thesis(120_179),
    }),
  ];
}
