import { timeCalls } from '../../../host/api/timing.js';
import type { Kernel, RealOp } from '../kernels.js';

export const PEER_NAMES = ['bigint', 'decimal.js', 'gmp-wasm', 'mpfr'] as const;
export type PeerName = (typeof PEER_NAMES)[number];

export interface PeerRun {
  readonly microseconds: number;
  /** The kernel's results, scaled as its inputs are. */
  readonly results: readonly bigint[];
}

/** Times a kernel whose operands are already in the peer's own form; or says why it does not. */
export type Peer = (kernel: Kernel) => Promise<PeerRun | string> | PeerRun | string;

/** A library's reals at one precision. An operation may reuse `z` for its result. */
export interface Reals<T> {
  from(scaled: bigint): T;
  toScaled(value: T): bigint;
  readonly operations: Record<Exclude<RealOp, 'fshift'>, (z: T, x: T, y: T) => T>;
  shift(z: T, x: T, count: number): T;
}

export function timeSteps<T>(
  { inputs, steps }: Extract<Kernel, { steps: unknown }>,
  reals: Reals<T>,
): PeerRun {
  const cells = new Map<unknown, { value: T }>();
  const cell = (name: string): { value: T } => {
    const found = cells.get(name) ?? { value: reals.from(inputs[name] ?? 0n) };
    cells.set(name, found);
    return found;
  };
  const instructions = steps.map(([op, target, a, b = a]) => ({
    z: cell(target),
    x: cell(a),
    y: cell(op === 'fshift' ? a : String(b)),
    operation:
      op === 'fshift' ? (z: T, x: T) => reals.shift(z, x, Number(b)) : reals.operations[op],
  }));
  const { microseconds } = timeCalls((list) => {
    for (const { z, x, y, operation } of list) z.value = operation(z.value, x.value, y.value);
  }, instructions);
  return { microseconds, results: [reals.toScaled(cell('z').value)] };
}
