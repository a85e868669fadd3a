import { Decimal } from 'decimal.js';
import { timeCalls } from '../../../host/api/timing.js';
import { bitLength } from '../../../protocol/bits.js';
import type { IntegerOp, Kernel } from '../kernels.js';
import { windowedPower } from './bigint.js';
import { timeSteps, type Peer } from './peer.js';

/** The limit on operations * bits^2. Beyond it, one run takes many seconds. */
const MAX_WORK = 2e10;
const MAX_BITS = 16_384;

const withBits = (bits: number): Decimal.Constructor =>
  Decimal.clone({ precision: Math.ceil(bits * Math.log10(2)) + 1, rounding: Decimal.ROUND_DOWN });

const operationsOf = (kernel: Kernel): number =>
  'steps' in kernel
    ? kernel.steps.length
    : kernel.op === 'modpow'
      ? 2 * bitLength(kernel.args[1] ?? 0n)
      : 1;

const INTEGERS: Record<IntegerOp, (x: Decimal, y: Decimal, exponent: bigint) => Decimal[]> = {
  mul: (x, y) => [x.times(y)],
  divrem: (x, y) => {
    const quotient = x.divToInt(y);
    return [quotient, x.minus(quotient.times(y))];
  },
  isqrt: (x) => [x.sqrt().floor()],
  modpow: (x, m, exponent) => [windowedPower(x, exponent, (a, b) => a.times(b).mod(m))],
};

export const decimalPeer: Peer = (kernel) => {
  const { bits } = kernel;
  if (bits > MAX_BITS || operationsOf(kernel) * bits ** 2 > MAX_WORK) {
    return 'it would take many seconds a run';
  }
  if ('op' in kernel) {
    const { op, args } = kernel;
    const Precise = withBits(op === 'isqrt' ? bits : 2 * bits);
    const [x, y] = [new Precise(String(args[0])), new Precise(String(args.at(-1)))];
    const { microseconds, result } = timeCalls(({ x, y }) => INTEGERS[op](x, y, args[1] ?? 0n), {
      x,
      y,
    });
    return { microseconds, results: result.map((value) => BigInt(value.toFixed())) };
  }
  const Precise = withBits(bits);
  const unit = new Precise(String(1n << BigInt(bits)));
  return timeSteps<Decimal>(kernel, {
    from: (scaled) => new Precise(String(scaled)).div(unit),
    toScaled: (value) => BigInt(value.times(unit).toFixed(0)),
    shift: (_, x, count) => x.times(2 ** count),
    operations: {
      fadd: (_, x, y) => x.plus(y),
      fsub: (_, x, y) => x.minus(y),
      fmul: (_, x, y) => x.times(y),
      fdiv: (_, x, y) => x.div(y),
      fsqrt: (_, x) => x.sqrt(),
    },
  });
};
