import type { Log } from '../../../firmware-rtl/toolchain/run.js';
import { compare } from '../../../firmware-rtl/units/lib/verdict.js';
import { kernelOp, scaledResults } from '../kernel-program.js';
import type { Kernel } from '../kernels.js';
import { bigintPeer } from './bigint.js';
import { decimalPeer } from './decimal.js';
import { gmpWasmPeer } from './gmp-wasm.js';
import { nativePeer } from './native.js';
import { PEER_NAMES, type Peer, type PeerName } from './peer.js';

/** Microseconds, or why the peer was left out. */
export type PeerTimes = ReadonlyMap<PeerName, number | string>;

/** Peers round reals in their own ways, and a program gathers those differences. */
const REAL_TOLERANCE = 1n << 24n;

/** Times every peer on a kernel, and checks that it has done the work that the device does. */
export async function openPeers(log: Log): Promise<(kernel: Kernel) => Promise<PeerTimes>> {
  const peers: Record<PeerName, Peer> = {
    bigint: bigintPeer,
    'decimal.js': decimalPeer,
    'gmp-wasm': await gmpWasmPeer(),
    mpfr: await nativePeer(log),
  };
  return async (kernel) => {
    const expected = scaledResults(kernelOp(kernel, 1).onHost(), kernel.bits);
    const tolerance = 'op' in kernel ? 0n : REAL_TOLERANCE;
    const times = new Map<PeerName, number | string>();
    for (const name of PEER_NAMES) {
      const run = await peers[name](kernel);
      if (typeof run === 'string') times.set(name, run);
      else if (!compare(run.results, expected, tolerance).fault) times.set(name, run.microseconds);
      else times.set(name, 'its result disagrees with the reference');
    }
    return times;
  };
}
