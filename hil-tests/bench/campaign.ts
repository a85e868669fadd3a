import { maxPrecisionOf } from '../../host/program/assemble.js';
import type { Measurement } from './figures.js';
import type { Kernel } from './kernels.js';
import { measureBatch, measureCall, orLimit, type BenchTarget } from './measure.js';
import type { PeerTimes } from './peers/peers.js';
import { workloadOf, type Workload } from './workloads.js';

interface BenchmarkPlan {
  readonly ops: readonly string[];
  readonly sizes: readonly number[];
  readonly timePeers: (kernel: Kernel) => Promise<PeerTimes>;
  /** A machine can be slow for seconds on end, which would flatter the device. So peers get more turns. */
  readonly peerPasses: number;
  readonly onProgress: (done: number, doing: string) => void;
}

export async function measureAll(
  benchTarget: BenchTarget,
  plan: BenchmarkPlan,
): Promise<Measurement[]> {
  const { ops, sizes, timePeers, peerPasses, onProgress } = plan;
  const measurements: Measurement[] = [];
  for (const workload of ops.flatMap((op) => sizes.map((bits) => fitted(op, bits, benchTarget)))) {
    onProgress(measurements.length, `${workload.op}, ${workload.bits} bits`);
    const call = await orLimit(measureCall(benchTarget, workload));
    if (typeof call === 'string') {
      measurements.push({ workload, call, peers: new Map() });
      continue;
    }
    const batch = workload.batched ? await orLimit(measureBatch(benchTarget, workload)) : undefined;
    measurements.push({ workload, call, batch, peers: await timePeers(workload.kernel) });
  }
  for (let pass = 1; pass < peerPasses; pass++) {
    for (const [index, each] of measurements.entries()) {
      if (each.peers.size === 0) continue;
      onProgress(index, `the peers again, for ${each.workload.op}, ${each.workload.bits} bits`);
      measurements[index] = {
        ...each,
        peers: quicker(each.peers, await timePeers(each.workload.kernel)),
      };
    }
  }
  return measurements;
}

function quicker(first: PeerTimes, second: PeerTimes): PeerTimes {
  return new Map(
    [...first].map(([peer, time]) => {
      const again = second.get(peer);
      return [
        peer,
        typeof time === 'number' && typeof again === 'number' ? Math.min(time, again) : time,
      ];
    }),
  );
}

/** At the device's full length, reals give up the few bits that their guard digits need. */
function fitted(op: string, bits: number, { driver }: BenchTarget): Workload {
  const workload = workloadOf(op, bits);
  const max = maxPrecisionOf(driver.maxOperandBits);
  return 'steps' in workload.kernel && bits > max && bits <= driver.maxOperandBits
    ? workloadOf(op, max)
    : workload;
}
