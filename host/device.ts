import type { LonghandError } from '../protocol/errors.js';
import type { LinkCounters } from './channel/channel.js';
import type { DeviceInfo } from './channel/device-info.js';
import type { Float, FloatLike } from './numbers/float.js';
import type { RoundingOptions } from './numbers/rounding.js';
import type { HostValue, InputTypes, Outputs, Program, Results } from './program/program.js';
import type { Resident } from './program/resident.js';
import type { ValueType } from './program/steps.js';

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

export interface QuotientAndRemainder {
  readonly quotient: bigint;
  readonly remainder: bigint;
}

export interface FloatOptions extends CallOptions, RoundingOptions {}

/** A program's inputs by name: host values, or values that are already on the device. */
export type Inputs<I extends InputTypes> = {
  readonly [Name in keyof I]: HostValue<I[Name]> | Resident<I[Name]>;
};

/** What a device, a pool and the automatic mode can all do. Calls may overlap, and are pipelined. */
export interface Arithmetic {
  mul(a: bigint, b: bigint, options?: CallOptions): Promise<bigint>;
  /** Signs are those of BigInt's `/` and `%`. */
  divrem(a: bigint, b: bigint, options?: CallOptions): Promise<QuotientAndRemainder>;
  /** The square root, rounded down. */
  isqrt(a: bigint, options?: CallOptions): Promise<bigint>;
  /** In [0, modulus). Its time depends on the exponent's bits, so it is not for secrets. */
  modpow(base: bigint, exponent: bigint, modulus: bigint, options?: CallOptions): Promise<bigint>;
  /** Correctly rounded, as are the four that follow. Decimal text is first rounded to the precision. */
  fadd(x: FloatLike, y: FloatLike, options?: FloatOptions): Promise<Float>;
  fsub(x: FloatLike, y: FloatLike, options?: FloatOptions): Promise<Float>;
  fmul(x: FloatLike, y: FloatLike, options?: FloatOptions): Promise<Float>;
  fdiv(x: FloatLike, y: FloatLike, options?: FloatOptions): Promise<Float>;
  fsqrt(x: FloatLike, options?: FloatOptions): Promise<Float>;
  /** -1, 0 or 1; NaN if either is NaN. */
  fcmp(x: FloatLike, y: FloatLike, options?: FloatOptions): Promise<number>;
  run<I extends InputTypes, O extends Outputs>(
    program: Program<I, O>,
    inputs: Inputs<I>,
    options?: CallOptions,
  ): Promise<Results<O>>;
  /** Releases the link. Calls still pending reject with `CLOSED`. */
  close(): Promise<void>;
}

/** An open co-processor. */
export interface Device extends Arithmetic {
  readonly info: DeviceInfo;
  /** The longest operand, in bits. Longer ones are refused with `OPERAND_TOO_LONG`. */
  readonly maxOperandBits: number;
  /** A snapshot of the link's counters. */
  readonly counters: LinkCounters;
  /** Puts a value in the device's registers, for programs to use and to set. */
  store<T extends ValueType>(
    type: T,
    value: HostValue<T>,
    options?: CallOptions,
  ): Promise<Resident<T>>;
}

/** Several devices that share the calls made on them. */
export interface Pool extends Arithmetic {
  /** Each device's address, the calls it has finished, and why it dropped out if it has. */
  readonly members: readonly {
    readonly address: string;
    readonly finished: number;
    readonly failure?: LonghandError;
  }[];
}

/** Where one call ran, and why. */
export interface Choice {
  readonly op: string;
  readonly where: 'device' | 'host';
  readonly reason: string;
  /** The estimates behind it, in microseconds, if there was a device to estimate for. */
  readonly deviceUs?: number;
  readonly hostUs?: number;
}

export interface AutoOptions extends OpenOptions {
  /** Told of every call, once it is known where that runs. */
  readonly onChoice?: (choice: Choice) => void;
}
