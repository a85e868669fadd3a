import type { Command } from '../../firmware-rtl/units/lib/cordic/codec.js';
import { roundedShift } from '../../protocol/bits.js';
import { abortError, onAbort } from '../connection/abort.js';
import type { Connection } from '../connection/connection.js';
import { Rotator } from '../ops/angles/rotator.js';
import { checkedResult, scaledBy, tabulate } from './matrix.js';
import type { MatrixOptions } from './results.js';

/** A matrix in the unit's fixed-point words. */
export type Words = bigint[][];

/** Results lose this many last bits, which many rotations have filled with noise. */
const NOISY_BITS = 6;

/** When each device's last lease ends. Leases queue for the CORDIC unit's memory. */
const queues = new WeakMap<Connection, Promise<unknown>>();

/** One calculation's exclusive use of a CORDIC unit's memory. */
export class MemoryLease {
  /** The device's clock cycles under this lease so far. */
  cycles = 0;

  static use<T>(
    connection: Connection,
    options: MatrixOptions,
    work: (lease: MemoryLease) => Promise<T>,
  ): Promise<T> {
    const lease = new MemoryLease(new Rotator(connection), options);
    const { signal } = options;
    if (signal?.aborted) return Promise.reject(abortError(signal));
    const done = (queues.get(connection) ?? Promise.resolve()).then(() => work(lease));
    queues.set(
      connection,
      done.catch(() => undefined),
    );
    // An abort is answered at once, even while the calculation waits for its turn.
    return new Promise((resolve, reject) => {
      const unwatch = onAbort(signal, () => {
        reject(abortError(signal));
      });
      done.then(resolve, reject).finally(unwatch);
    });
  }

  private constructor(
    readonly rotator: Rotator,
    private readonly options: MatrixOptions,
  ) {}

  async run(commands: readonly Command[]): Promise<bigint[]> {
    const { value, cycles } = await this.rotator.run(commands, this.options);
    this.cycles += cycles;
    return value;
  }

  report(stage: string): void {
    this.options.onProgress?.(stage);
  }

  /** The word for value / 2^exponent. */
  word(value: number, exponent = 0): bigint {
    return BigInt(Math.round(scaledBy(value, this.rotator.code.fractionBits - exponent)));
  }

  /** The number that a word stands for, times 2^exponent. */
  number(word: bigint, exponent = 0): number {
    const kept = roundedShift(word, NOISY_BITS);
    return checkedResult(
      scaledBy(Number(kept), exponent + NOISY_BITS - this.rotator.code.fractionBits),
    );
  }

  identity(rows: number, columns: number): Words {
    const one = this.word(1);
    return tabulate(rows, columns, (row, column) => (row === column ? one : 0n));
  }
}
