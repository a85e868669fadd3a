import type { LinkCounters } from './channel/channel.js';
import type { DeviceInfo } from './channel/device-info.js';
import type { QuotientAndRemainder } from './vlp/exact.js';

export interface OpenOptions {
  /**
   * How long the device may stay silent before every pending call fails. Default 5000.
   * Time for the link's bytes, and for the work asked of a device that still answers, is added.
   */
  readonly timeoutMs?: number;
  /** Receives a line for each slow step, such as building the emulator. Default: standard error. */
  readonly log?: (line: string) => void;
}

export interface CallOptions {
  /** Rejects the call with `ABORTED` and stops its work on the device. */
  readonly signal?: AbortSignal;
}

/** An open co-processor. Calls may overlap: they queue, and are pipelined over the link. */
export interface Device {
  readonly info: DeviceInfo;
  /** The longest operand, in bits. Longer ones are refused with `OPERAND_TOO_LONG`. */
  readonly maxOperandBits: number;
  /** A snapshot of the link's counters. */
  readonly counters: LinkCounters;
  mul(a: bigint, b: bigint, options?: CallOptions): Promise<bigint>;
  /** Signs are those of BigInt's `/` and `%`. */
  divrem(a: bigint, b: bigint, options?: CallOptions): Promise<QuotientAndRemainder>;
  /** The square root, rounded down. */
  isqrt(a: bigint, options?: CallOptions): Promise<bigint>;
  /** Releases the link. Calls still pending reject with `CLOSED`. */
  close(): Promise<void>;
}
