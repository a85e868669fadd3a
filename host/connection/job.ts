import type { Digits } from '../../protocol/digits.js';
import type { LonghandError } from '../../protocol/errors.js';

export interface JobSpec {
  readonly operation: number;
  readonly precision: number;
  readonly xLength: number;
  readonly yLength: number;
  /** From 1 to 255: the device stalls the job's streams at random. */
  readonly stallSeed?: number;
  /** No sound unit works longer on it. Deadlines follow from this. */
  readonly maxCycles: number;
}

/** The device's own count of a job's clock cycles. */
export interface JobCost {
  readonly cycles: number;
  /** Cycles lost to the link, which `cycles` leaves out. */
  readonly waited: number;
}

/** A result, with the cycles that it cost. */
export interface Measured<T> {
  readonly value: T;
  readonly cycles: number;
}

/**
 * Collects a job's result digits. Either method throws if they cannot be a result. A `LonghandError`
 * from `push` cancels the job, and any other error from it ends the connection.
 */
export interface Reader<T> {
  push(digits: Digits): void;
  finish(): T;
}

export interface JobEvents {
  /** Result digits, in order, as they are on the wire. */
  digits(digits: Digits): void;
  done(cost: JobCost): void;
  failed(error: LonghandError): void;
}

/** One operand's digits: those supplied but not yet sent, and a count of those still owed. */
export class Operand {
  readonly #waiting: Digits[] = [];
  /** Digits supplied and not sent. */
  ready = 0;

  /** `unsent` counts down to zero as digits, or filler in their place, go to the device. */
  constructor(public unsent: number) {}

  supply(digits: Digits): void {
    if (this.ready + digits.length > this.unsent)
      throw new RangeError('more digits than the job has');
    if (digits.length > 0) this.#waiting.push(digits);
    this.ready += digits.length;
  }

  /** Takes digits from the oldest batch, at most `count`. */
  take(count: number): Digits {
    const batch = this.#waiting.shift() ?? new Float64Array(0);
    if (batch.length > count) this.#waiting.unshift(batch.subarray(count));
    const digits = batch.subarray(0, count);
    this.ready -= digits.length;
    this.unsent -= digits.length;
    return digits;
  }
}

export class Job {
  readonly x: Operand;
  readonly y: Operand;
  /** Its number on the device, once it has been announced. */
  number: number | undefined;
  /** Nobody waits for it any more: it has ended, or it was cancelled. */
  settled = false;

  constructor(
    readonly spec: JobSpec,
    readonly events: JobEvents,
  ) {
    this.x = new Operand(spec.xLength);
    this.y = new Operand(spec.yLength);
  }

  /** The device may be waiting for digits that the caller has yet to supply. */
  get starved(): boolean {
    return !this.settled && [this.x, this.y].some(({ ready, unsent }) => ready === 0 && unsent > 0);
  }

  finish(cost: JobCost): void {
    if (this.settled) return;
    this.settled = true;
    this.events.done(cost);
  }

  fail(error: LonghandError): void {
    if (this.settled) return;
    this.settled = true;
    this.events.failed(error);
  }
}
