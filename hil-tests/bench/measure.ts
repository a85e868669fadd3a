import type { Driver } from '../../host/driver.js';
import type { HostMeter } from './host-meter.js';
import { timeMicroseconds } from './timing.js';
import type { Peer, Workload } from './workloads.js';

/** What was counted and timed for one workload. Nothing in it is projected. */
export interface Measurement {
  readonly op: string;
  readonly bits: number;
  /** Every run agreed with the reference. */
  readonly ok: boolean;
  readonly cycles: number;
  readonly thesisCycles?: number;
  readonly linkBytes: number;
  readonly hostMicroseconds: number;
  readonly peerMicroseconds: ReadonlyMap<Peer, number>;
}

/** Runs repeat for this long, so that the driver's code is compiled as in a busy program. */
const REPEAT_MS = 400;

export async function measure(
  driver: Driver,
  meter: HostMeter,
  workload: Workload,
): Promise<Measurement> {
  const { op, bits, planner, thesisCycles } = workload;
  const traffic = (): number => driver.counters.bytesSent + driver.counters.bytesReceived;
  const counted = { ok: true, cycles: 0, linkBytes: Infinity, hostMicroseconds: Infinity };
  const started = performance.now();
  do {
    const before = traffic();
    const { result, hostMicroseconds } = await meter.measure(() => driver.runPlan(planner));
    counted.ok &&= workload.isRight(result.value);
    counted.cycles = result.cycles;
    counted.linkBytes = Math.min(counted.linkBytes, traffic() - before);
    counted.hostMicroseconds = Math.min(counted.hostMicroseconds, hostMicroseconds);
  } while (performance.now() - started < REPEAT_MS);

  const peerMicroseconds = new Map<Peer, number>();
  for (const peer of ['bigint', 'decimal.js'] as const) {
    const work = workload.peers[peer];
    if (work) peerMicroseconds.set(peer, timeMicroseconds(work));
  }
  return { op, bits, thesisCycles, peerMicroseconds, ...counted };
}
