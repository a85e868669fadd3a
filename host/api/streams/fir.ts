import {
  concatMap,
  defer,
  filter,
  finalize,
  from,
  isObservable,
  map,
  tap,
  type Observable,
} from 'rxjs';
import firCodec, { MAX_FIR_SAMPLES } from '../../../firmware-rtl/units/rcns/fir/codec.js';
import { serves } from '../../../firmware-rtl/units/lib/codec.js';
import { invalidArgument, LonghandError } from '../../../protocol/errors.js';
import type { UnitInfo } from '../../../protocol/unit-info.js';
import { warnOnce } from '../../../protocol/warnings.js';
import { peakOf, scaledBy } from '../../linalg/matrix.js';
import { partsOf, type ComplexMatrix } from '../../numbers/complex.js';
import type { Device } from '../device.js';
import type { Driver } from '../driver.js';
import { driverOf } from './driver-of.js';

/** Samples as I, Q, I, Q and so on. A chunk may end in the middle of a sample. */
export type Samples = Float32Array | Float64Array | Int8Array | Int16Array | Int32Array;

const MAX_TAPS = 4096;
/** Numbers that may wait for the device. An Observable cannot slow its source down, so more is an error. */
const MAX_WAITING = 2 ** 24;

/** The least e for which the magnitude is below 2^e; 0 for zero. */
const powerAbove = (magnitude: number): number =>
  magnitude > 0 ? Math.floor(Math.log2(magnitude) + 1e-9) + 1 : 0;

/** One subscription's filter. The unit keeps nothing between jobs, so each is sent the samples before it. */
class Filter {
  readonly #unit: UnitInfo;
  readonly #precision: number;
  /** Numbers, two to a tap, in one pass over the unit. */
  readonly #span: number;
  readonly #passes: bigint[][] = [];
  readonly #gain: number;
  /** The samples before the next chunk, and half a sample if the last chunk ended in one. */
  #earlier: Float64Array;

  constructor(
    private readonly driver: Driver,
    taps: readonly number[],
    private readonly signal: AbortSignal,
  ) {
    const unit = driver.info.units.find((each) => serves(firCodec, each));
    if (!unit) {
      const message = `the preset "${driver.info.preset}" has no FIR unit; open "sim?preset=fir", or build a board with that preset`;
      throw new LonghandError('UNSUPPORTED', message);
    }
    this.#unit = unit;
    this.#precision = unit.parameters.precision ?? 0;
    this.#span = 2 * (unit.parameters.taps ?? 0);
    // The taps are divided by 2^gain, which keeps every partial sum below 1/2.
    const largest = powerAbove(peakOf(taps));
    this.#gain =
      largest +
      1 +
      powerAbove(taps.reduce((sum, part) => sum + scaledBy(Math.abs(part), -largest), 0));
    for (let start = 0; start < taps.length; start += this.#span)
      this.#passes.push(
        Array.from({ length: this.#span }, (_, index) =>
          this.#word(taps[start + index], this.#gain),
        ),
      );
    this.#earlier = new Float64Array(this.#history);
  }

  get #history(): number {
    return this.#passes.length * this.#span - 2;
  }

  async push(chunk: Float64Array): Promise<Float64Array> {
    const history = this.#history;
    const all = new Float64Array(this.#earlier.length + chunk.length);
    all.set(this.#earlier);
    all.set(chunk, this.#earlier.length);
    const output = new Float64Array((all.length - history) & ~1);
    const block = 2 * MAX_FIR_SAMPLES - this.#span;
    for (let start = 0; start < output.length; start += block) {
      const end = Math.min(start + block, output.length);
      output.set(await this.#filter(all.subarray(start, history + end)), start);
    }
    this.#earlier = all.slice(output.length);
    return output;
  }

  /** The outputs for a block that starts with its history. Each pass adds its taps to the one before. */
  async #filter(block: Float64Array): Promise<number[]> {
    const scale = powerAbove(peakOf(block));
    const words = Array.from(block, (part) => this.#word(part, scale));
    const warmUp = this.#span - 2;
    let sums = Array<bigint>(block.length - this.#history).fill(0n);
    for (const [pass, coefficients] of this.#passes.entries()) {
      const args = [...coefficients];
      for (let index = -warmUp; index < sums.length; index += 2) {
        const at = this.#history + index - pass * this.#span;
        args.push(words[at] ?? 0n, words[at + 1] ?? 0n, sums[index] ?? 0n, sums[index + 1] ?? 0n);
      }
      sums = (await this.driver.call(this.#unit.name, args, { signal: this.signal })).slice(warmUp);
    }
    return sums.map((sum) => scaledBy(Number(sum), scale + this.#gain - this.#precision));
  }

  #word(value: number | undefined, scale: number): bigint {
    const max = 2 ** this.#precision - 1;
    const word = Math.round(scaledBy(value ?? 0, this.#precision - scale));
    return BigInt(Math.max(-max, Math.min(max, word)));
  }
}

function checkedTaps(taps: unknown): number[] {
  const isList = Array.isArray(taps) || ArrayBuffer.isView(taps);
  const list = isList ? Array.from(taps as ArrayLike<unknown>) : [];
  if (list.length < 1 || list.length > MAX_TAPS)
    throw invalidArgument(`a filter has a list of 1 to ${MAX_TAPS} taps`);
  return list.flatMap((tap, index) =>
    partsOf(tap, `tap ${index + 1}`).map((part) => {
      if (typeof part === 'number' && Number.isFinite(part)) return part;
      throw invalidArgument(`tap ${index + 1} must be made of finite numbers; got ${String(part)}`);
    }),
  );
}

/**
 * An rxjs operator for the complex FIR filter y[n] = the sum of taps[k] x[n - k], from silence,
 * with 1 to 4,096 taps. Given an async iterable, it reads no faster than the device works. It
 * errors with `UNSUPPORTED` without a FIR unit, and `OPERAND_TOO_LONG` once 2^24 numbers wait.
 */
export function firFilter(
  device: Device,
  taps: ComplexMatrix[number] | Float32Array | Float64Array,
): (source: Observable<Samples> | AsyncIterable<Samples>) => Observable<Float64Array> {
  return (source) =>
    defer(() => {
      const stop = new AbortController();
      const fir = new Filter(driverOf(device), checkedTaps(taps), stop.signal);
      let [taken, waiting] = [0, 0];
      // A copy, since the source may fill its buffer again.
      const take = (chunk: Samples): Float64Array => {
        if (!ArrayBuffer.isView(chunk) || chunk instanceof Uint8Array)
          throw invalidArgument(
            'a filter takes typed arrays of signed numbers, such as Float32Array or Int16Array',
          );
        if ((waiting += chunk.length) > MAX_WAITING) {
          const message = `more than ${MAX_WAITING} numbers wait for the filter; give it shorter chunks, from an async iterable`;
          throw new LonghandError('OPERAND_TOO_LONG', message);
        }
        const copy = Float64Array.from(chunk);
        const stray = copy.findIndex((part) => !Number.isFinite(part));
        if (stray >= 0)
          throw invalidArgument(
            `sample ${Math.floor((taken + stray) / 2) + 1} holds ${copy[stray]}`,
          );
        taken += copy.length;
        return copy;
      };
      const run = (chunk: Float64Array) => fir.push(chunk).finally(() => (waiting -= chunk.length));
      async function* pulled(chunks: AsyncIterable<Samples>) {
        for await (const chunk of chunks) yield await run(take(chunk));
      }
      const output = isObservable(source)
        ? source.pipe(map(take), concatMap(run))
        : from(pulled(source));
      return output.pipe(
        filter(({ length }) => length > 0),
        tap({
          complete: () => {
            if (taken % 2) warnOnce("a filter's input ended with an I and no Q, which is left out");
          },
        }),
        finalize(() => {
          stop.abort();
        }),
      );
    });
}
