import { referenceIsqrt } from '../../firmware-rtl/reference/integers.js';
import { planProduct } from '../../firmware-rtl/units/vlp/engine/codec/exact.js';
import { engineOf } from '../../firmware-rtl/units/vlp/engine/codec/plan.js';
import { runPlan } from '../ops/integers.js';
import type { Cost } from '../ops/op.js';
import { estimateCycles } from '../program/cost.js';
import type { Work } from '../program/steps.js';
import type { Driver } from './driver.js';
import { timeCalls } from './timing.js';

/** Measured times of a device, its link and this host, in microseconds. */
export interface Speeds {
  readonly roundTrip: number;
  readonly perLinkBit: number;
  readonly perCycle: number;
  readonly lanes: number;
  /** The host's time at each of `HOST_BITS`: n by n, 2n by n, the root of 2n, and n plus n. */
  readonly host: Readonly<Record<'multiply' | 'divide' | 'root' | 'add', readonly number[]>>;
}

const HOST_BITS = [256, 2048, 16_384];
/** `openAuto` waits for these timings, so each is one short sample. */
const QUICK = { samples: 1, sampleMs: 1 };

/** Times this device, over this link, and this host. It takes a fraction of a second on a board. */
export async function measureSpeeds(driver: Driver): Promise<Speeds> {
  const { lanes, maxOperandBits } = engineOf(driver.connection.unit('vlp').info);
  const sample = (bits: number): bigint =>
    (1n << BigInt(bits)) / 3n ** 17n + (1n << BigInt(bits - 1));
  const timeProduct = async (a: bigint, b: bigint): Promise<{ us: number; cycles: number }> => {
    let best = { us: Infinity, cycles: 0 };
    for (let run = 0; run < 3; run++) {
      const started = performance.now();
      const { cycles } = await runPlan(driver.connection, (engine) => planProduct(a, b, engine));
      best = { us: Math.min(best.us, 1000 * (performance.now() - started)), cycles };
    }
    return best;
  };

  // Two products that move the same number of bits, one of them with far more arithmetic.
  const bits = Math.min(32_768, maxOperandBits / 2);
  const idle = await timeProduct(1n, 1n);
  const light = await timeProduct(sample(2 * bits), 1n);
  const heavy = await timeProduct(sample(bits), sample(bits));
  // On a slow link the arithmetic hides behind the transfer, so a cycle is never taken as free.
  const perCycle = Math.max(
    FASTEST_CYCLE_US,
    (heavy.us - light.us) / (heavy.cycles - light.cycles),
  );
  const perLinkBit = Math.max(0, light.us - idle.us - perCycle * light.cycles) / (4 * bits);

  const pairs = HOST_BITS.map((size) => ({ n: sample(size), wide: sample(2 * size) }));
  const times = (work: (pair: { n: bigint; wide: bigint }) => unknown): number[] =>
    pairs.map((pair) => timeCalls(work, pair, QUICK).microseconds);
  const host = {
    multiply: times(({ n }) => n * n),
    divide: times(({ n, wide }) => wide % n),
    root: times(({ wide }) => referenceIsqrt(wide)),
    add: times(({ n }) => n + n),
  };
  return { roundTrip: idle.us, perLinkBit, perCycle, lanes, host };
}

/** The period of a 100 MHz clock. */
const FASTEST_CYCLE_US = 0.01;

/** Follows the power law between the two nearest sizes that were timed. */
function interpolate(times: readonly number[], bits: number): number {
  const index = bits < (HOST_BITS[1] ?? 0) ? 0 : 1;
  const [fromBits = 1, toBits = 1, from = 0, to = 0] = [
    HOST_BITS[index],
    HOST_BITS[index + 1],
    times[index],
    times[index + 1],
  ];
  return (
    from *
    (to / from) **
      (Math.log(Math.max(bits, HOST_BITS[0] ?? 0) / fromBits) / Math.log(toBits / fromBits))
  );
}

function hostMicroseconds({ op, a, b, precision }: Work, { host }: Speeds): number {
  /** An unequal pair costs as many square blocks as the longer holds of the shorter. */
  const blocks = (times: readonly number[], first: number, second: number): number => {
    const short = Math.max(64, Math.min(first, second));
    return (
      interpolate(times, short) *
      Math.max(1, Math.max(first, second) / Math.max(short, HOST_BITS[0] ?? 0))
    );
  };
  if (op === 'multiply') return blocks(host.multiply, a, b);
  if (op === 'divide' || op === 'quotient' || op === 'remainder')
    return blocks(host.divide, precision ?? a - b, b);
  if (op === 'root' || op === 'integerRoot') return interpolate(host.root, precision ?? a / 2);
  return interpolate(host.add, Math.max(a, b));
}

export function estimate(
  { work, linkBits }: Cost,
  speeds: Speeds,
): { deviceUs: number; hostUs: number } {
  return {
    deviceUs:
      speeds.roundTrip +
      linkBits * speeds.perLinkBit +
      estimateCycles(work, speeds.lanes) * speeds.perCycle,
    hostUs: work.reduce((sum, each) => sum + each.times * hostMicroseconds(each, speeds), 0),
  };
}
