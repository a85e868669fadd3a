import { engineOf } from '../../firmware-rtl/units/vlp/engine/codec/plan.js';
import { scheduleOf } from '../../firmware-rtl/units/vlp/engine/schedule.js';
import { wordsOf } from '../../host/program/assemble.js';
import { float } from '../../host/program/values.js';
import { GUARD_WORDS } from '../../protocol/instructions.js';
import { VlpOperation } from '../../protocol/messages.js';
import { elapsedMicroseconds } from './link-model.js';
import type { Batch, Run } from './measure.js';
import type { PeerName } from './peers/peer.js';
import type { PeerTimes } from './peers/peers.js';
import { hostProcessor } from './processor.js';
import type { Target } from './targets.js';
import type { Workload } from './workloads.js';

export const SCOPES = ['core', 'resident', 'single'] as const;
type Scope = (typeof SCOPES)[number];

/** One workload on one target. A string says why that part was left out. */
export interface Measurement {
  readonly workload: Workload;
  readonly call: Run | string;
  readonly batch?: Batch | string;
  readonly peers: PeerTimes;
}

/** The time of one operation in a scope, and its parts. */
export interface Cost {
  readonly scope: Scope;
  readonly cycles: number;
  readonly hostUs: number;
  /** What the link adds. Bytes that move while the device works add nothing. */
  readonly linkUs: number;
  readonly deviceUs: number;
  /** How many operations shared the link's costs, on how many engines. */
  readonly operations?: number;
  readonly engines?: number;
  /** The share of cycles in which the lanes multiply. */
  readonly multipliersBusy?: number;
  /** The share of the lanes' cycles that multiply digits, not the zeros past a vector's end. */
  readonly multipliersUseful?: number;
}

export interface Figure extends Cost {
  readonly op: string;
  readonly bits: number;
  readonly board: string;
  readonly peer: PeerName;
  readonly speedup: number;
  readonly projected: boolean;
  readonly peerUs: number;
  /** What the peer and the host ran on. */
  readonly processor: string;
  readonly link?: string;
  readonly clockHz: number;
  /** Whether the build record that gave a projection its clock is of this very RTL. */
  readonly recordMatches?: boolean;
  readonly thesisCycles?: number;
}

export const totalOf = ({ hostUs, linkUs, deviceUs }: Cost): number => hostUs + linkUs + deviceUs;

export function isRight({ call, batch }: Measurement): boolean {
  return [call, batch].every((run) => typeof run !== 'object' || run.ok);
}

export function costsOf({ workload, call, batch }: Measurement, target: Target): Cost[] {
  const { clockHz, projection } = target;
  const linked = (scope: Scope, run: Run, operations = 1): Cost => {
    const deviceUs = (1e6 * run.cycles) / clockHz;
    const elapsed = projection
      ? elapsedMicroseconds(run, run.cycles, clockHz, projection.link)
      : run.wallMicroseconds - run.hostMicroseconds;
    return {
      scope,
      cycles: run.cycles / operations,
      hostUs: run.hostMicroseconds / operations,
      linkUs: (elapsed - deviceUs) / operations,
      deviceUs: deviceUs / operations,
    };
  };
  if (typeof call === 'string') return [];
  const single = linked('single', call);
  const costs: Cost[] = [{ ...single, scope: 'core', hostUs: 0, linkUs: 0 }, single];
  if (typeof batch !== 'object') return costs;
  const { engines, rounds } = batch;
  const operations = engines * rounds;
  const resident = { ...linked('resident', batch, operations), operations, engines };
  return costs.toSpliced(1, 0, { ...resident, ...multiplierShares(workload, batch) });
}

const ENGINE_JOBS: Record<string, VlpOperation | undefined> = {
  fmul: VlpOperation.VLP_MULTIPLY,
  fdiv: VlpOperation.VLP_DIVIDE_SHORT,
  fsqrt: VlpOperation.VLP_ROOT_SHORT,
};

/** The schedule of the job that a float operation gives its engine, over the batch's counted cycles. */
function multiplierShares({ op, bits }: Workload, { unit, cycles, rounds }: Batch): Partial<Cost> {
  const operation = ENGINE_JOBS[op];
  if (operation === undefined) return {};
  const [engine, operand] = [engineOf(unit), { length: wordsOf(float(bits)) }];
  const precision = Math.min(operand.length + GUARD_WORDS, 2 * operand.length);
  const steps = scheduleOf({ operation, precision, x: operand, y: operand }, engine);
  const share = (field: 'sweepCycles' | 'products'): number =>
    (rounds * steps.reduce((sum, step) => sum + step[field], 0)) / cycles;
  return {
    multipliersBusy: share('sweepCycles'),
    multipliersUseful: share('products') / engine.lanes,
  };
}

export function figuresOf(measurement: Measurement, target: Target): Figure[] {
  const { op, bits, thesisCycles } = measurement.workload;
  const { board, clockHz, projection } = target;
  if (!isRight(measurement)) return [];
  const processor = hostProcessor();
  return costsOf(measurement, target).flatMap(({ scope, ...cost }) =>
    [...measurement.peers].flatMap(([peer, peerUs]) =>
      typeof peerUs === 'string'
        ? []
        : {
            ...{ op, bits, board, scope, peer },
            speedup: peerUs / totalOf({ scope, ...cost }),
            projected: projection !== undefined,
            ...{ ...cost, peerUs, processor, clockHz, thesisCycles },
            link: scope === 'core' ? undefined : projection?.link.name,
            recordMatches: projection?.recordMatches,
          },
    ),
  );
}

/** Where a series of figures, in order of size, passes 1x: on straight lines in a log-log plot. */
export function crossoversOf(
  series: readonly Pick<Figure, 'bits' | 'speedup'>[],
): { bits: number; winsAbove: boolean }[] {
  return series.flatMap((after, index) => {
    const before = series[index - 1];
    if (!before || before.speedup >= 1 === after.speedup >= 1) return [];
    const share = Math.log(before.speedup) / Math.log(before.speedup / after.speedup);
    const bits = Number((before.bits * (after.bits / before.bits) ** share).toPrecision(2));
    return { bits, winsAbove: after.speedup >= 1 };
  });
}

/** The sizes, among those run, at which the device wins, such as "from 900". */
export function describeWins(series: readonly Figure[]): string {
  const edges = crossoversOf(series).map(
    ({ bits, winsAbove }) => `${winsAbove ? 'from' : 'to'} ${bits.toLocaleString('en-US')}`,
  );
  const [first] = series;
  return edges.join(' ') || (!first ? '-' : first.speedup >= 1 ? 'always' : 'never');
}
