import { concat, defer, from, map, Observable, takeWhile, type ObservableInput } from 'rxjs';
import {
  cycleBound,
  digitsFor,
  engineOf,
} from '../../../firmware-rtl/units/vlp/engine/codec/plan.js';
import type { Digits } from '../../../protocol/digits.js';
import { invalidArgument, LonghandError } from '../../../protocol/errors.js';
import { VlpOperation } from '../../../protocol/messages.js';
import { OnTheFlyConverter } from '../../../protocol/on-the-fly.js';
import { Job } from '../../connection/job.js';
import { checkOptions } from '../../options.js';
import type { Device } from '../device.js';
import { BitBuffer } from './bit-buffer.js';
import { driverOf } from './driver-of.js';

/** The bytes of a fraction in [0, 1), most significant first, in chunks of any size. */
export type Fraction = ObservableInput<Uint8Array>;

/** The options of `streamProduct`, `streamQuotient` and `streamRoot`. */
export interface StreamOptions {
  /** Bytes read of each operand. One that ends sooner goes on with zeros. */
  readonly bytes: number;
}

/**
 * Streams the exact product of two fractions: twice `bytes` bytes, each as soon as it is final.
 * Errors with `OPERAND_TOO_LONG` if `bytes` is beyond the device.
 */
export function streamProduct(
  device: Device,
  x: Fraction,
  y: Fraction,
  options: StreamOptions,
): Observable<Uint8Array> {
  return stream(device, [x, y], options, 'product');
}

/**
 * Streams x / y, rounded down to `bytes` bytes, each as soon as it is final. Errors with
 * `INVALID_ARGUMENT` unless x < y and y >= 1/2, and `OPERAND_TOO_LONG` if `bytes` is too many.
 */
export function streamQuotient(
  device: Device,
  x: Fraction,
  y: Fraction,
  options: StreamOptions,
): Observable<Uint8Array> {
  return stream(device, [x, y], options, 'quotient');
}

/**
 * Streams the square root of x, rounded down to `bytes` bytes, each as soon as it is final. Errors
 * with `INVALID_ARGUMENT` unless x >= 1/4, and `OPERAND_TOO_LONG` if `bytes` is too many.
 */
export function streamRoot(
  device: Device,
  x: Fraction,
  options: StreamOptions,
): Observable<Uint8Array> {
  return stream(device, [x], options, 'root');
}

/** How each operation meets the engine's ranges: zero bits put before x, and taken off the result. */
const KINDS = {
  product: { operation: VlpOperation.VLP_MULTIPLY, zeros: 0, surplus: undefined, rule: '' },
  quotient: {
    operation: VlpOperation.VLP_DIVIDE_EXACT,
    zeros: 2,
    surplus: 2,
    rule: 'a streamed quotient needs x below y, and y at least 1/2',
  },
  root: {
    operation: VlpOperation.VLP_ROOT_EXACT,
    zeros: 2,
    surplus: 1,
    rule: 'a streamed root needs x to be at least 1/4',
  },
};

function stream(
  device: Device,
  operands: readonly Fraction[],
  options: StreamOptions | undefined,
  kind: keyof typeof KINDS,
): Observable<Uint8Array> {
  return new Observable((subscriber) => {
    const driver = driverOf(device);
    checkOptions(options, 'a stream');
    if (driver.connection.failure) throw driver.connection.failure;
    const bytes = options?.bytes;
    const unit = driver.connection.unit('vlp');
    const engine = engineOf(unit.info);
    const { digitBits } = engine;
    const max = Math.floor((engine.maxOperandBits - 2) / 8);
    if (bytes === undefined || !Number.isInteger(bytes) || bytes < 1 || bytes > max) {
      throw new LonghandError(
        Number(bytes) > max ? 'OPERAND_TOO_LONG' : 'INVALID_ARGUMENT',
        `bytes must be a whole number from 1 to ${max}; got ${bytes}`,
      );
    }

    const { operation, zeros, rule, surplus = digitBits } = KINDS[kind];
    const length = Math.max(2, digitsFor(8 * bytes + zeros, engine));
    const precision = kind === 'product' ? 2 * length : length;
    // Whatever follows a quotient or a root goes through the same converter, where it settles their last digits.
    const converter = new OnTheFlyConverter(
      digitBits,
      kind === 'root' ? length + 1 : 2 * length + 1,
    );
    const settled = new BitBuffer();
    let [released, unsent, surplusLeft] = [0, (kind === 'product' ? 2 : 1) * bytes, surplus];
    const release = (count: number): void => {
      settled.push(converter.digits.subarray(released, count), digitBits);
      released = Math.max(released, count);
      if (surplusLeft > 0 && released > 0) {
        if (settled.take(surplusLeft, 1)[0] !== 0) subscriber.error(invalidArgument(rule));
        surplusLeft = 0;
      }
      const chunk = Uint8Array.from(settled.take(8, unsent));
      unsent -= chunk.length;
      if (chunk.length > 0) subscriber.next(chunk);
    };

    const job = new Job(
      {
        operation,
        precision,
        xLength: length,
        yLength: operands.length > 1 ? length : 0,
        maxCycles: cycleBound(2 * length, engine),
      },
      {
        digits: (digits) => {
          converter.push(digits);
          release(converter.settled);
        },
        done: () => {
          release(converter.length);
          subscriber.complete();
        },
        failed: (error) => {
          subscriber.error(error.code === 'REFUSED' ? invalidArgument(rule) : error);
        },
      },
    );
    // The job goes first: an operand that is already at hand is fed during `subscribe`.
    subscriber.add(() => {
      unit.cancel(job, new LonghandError('ABORTED', 'the stream was unsubscribed'));
    });
    unit.add(job);

    for (const [index, source] of operands.entries()) {
      const digits = digitsOf(source, bytes, index === 0 ? zeros : 0, digitBits, length);
      const feeding = digits.subscribe({
        next: (part) => {
          (index === 0 ? job.x : job.y).supply(part);
          unit.pump();
        },
        error: (error: unknown) => {
          subscriber.error(error);
        },
      });
      subscriber.add(feeding);
    }
  });
}

/** Exactly `length` digits: some zero bits, the source's first `bytes` bytes, and zeros. */
function digitsOf(
  source: Fraction,
  bytes: number,
  zeros: number,
  digitBits: number,
  length: number,
): Observable<Digits> {
  const buffer = new BitBuffer(zeros);
  let [unread, owed] = [bytes, length];
  const cut = (fields: Digits, width: number): Digits => {
    buffer.push(fields, width);
    const digits = buffer.take(digitBits, owed);
    owed -= digits.length;
    return digits;
  };
  const read = from(source).pipe(
    map((chunk) => {
      if (!(chunk instanceof Uint8Array))
        throw invalidArgument('an operand must emit Uint8Arrays; put a single one in an array');
      const part = chunk.subarray(0, unread);
      unread -= part.length;
      return cut(Float64Array.from(part), 8);
    }),
    takeWhile(() => unread > 0, true),
  );
  return concat(
    read,
    defer(() => [cut(new Float64Array(owed), digitBits)]),
  );
}
