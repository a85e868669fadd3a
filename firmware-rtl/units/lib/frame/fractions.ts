import { roundedShift } from '../../../../protocol/bits.js';
import { inGroups } from '../../../../protocol/groups.js';
import type { ArgumentRange } from '../../../../protocol/ranges.js';
import {
  fromBeats,
  encodeDigits,
  strideOf,
  toBeats,
  valueOf,
  type DigitSystem,
} from '../../../../protocol/signed-digits.js';
import { joinWords, type FrameJobs, type FrameOperation, type Represent } from './codec.js';
import {
  digitsFor,
  frameFormat,
  wordBits,
  type FrameFields,
  type FrameFormat,
  type Sizes,
} from './format.js';

/** What a job of fractions holds. The other fields of its format follow from these. */
interface Contents extends FrameFields {
  /** Operands that flow side by side, and results that do. Default 1. */
  readonly serial?: number;
  readonly results?: number;
  /** Real words among the parallel operands. Default 0. */
  readonly parallelWords?: number;
  /** The position of the last result digit. Default: that of an operand's. */
  readonly lastPosition?: number;
}

/** The format and the encoding of a unit whose values are fractions, as integers times 2^-precision. */
export class Fractions {
  readonly format: FrameFormat;
  readonly system: DigitSystem;
  readonly precision: number;
  /** Integers in one value. */
  readonly parts: number;
  readonly #parallelWords: number;

  constructor({ system, precision }: Pick<Sizes, 'system' | 'precision'>, contents: Contents = {}) {
    const digits = digitsFor(system, precision);
    const {
      serial = 1,
      results = 1,
      parallelWords = 0,
      lastPosition = digits,
      ...fields
    } = contents;
    this.format = frameFormat({
      parallelBits: parallelWords * wordBits(precision),
      beatBits: serial * system.digitBits,
      frameBeats: serial > 0 ? digits : 0,
      digitBits: results * system.digitBits,
      digitBeats: results > 0 ? lastPosition - (fields.firstPosition ?? 1) + 1 : 0,
      ...fields,
    });
    [this.system, this.precision, this.parts] = [system, precision, strideOf(system)];
    this.#parallelWords = parallelWords;
  }

  /** The ranges of this many values: all that digits can represent. An imaginary part may reach 2. */
  any(count: number): ArgumentRange[] {
    return Array.from({ length: count * this.parts }, (_, index) => ({
      bits: this.precision + (index % this.parts),
      signed: true,
    }));
  }

  digits(values: readonly bigint[], represent: Represent): number[][] {
    const count = digitsFor(this.system, this.precision);
    const spare = BigInt(count * this.system.radixBits - this.precision);
    return inGroups(values, this.parts).map(([re = 0n, im = 0n]) =>
      represent(this.system, encodeDigits(this.system, [re << spare, im << spare], count)),
    );
  }

  /** The parallel words come first among the arguments, and then the serial operands of each frame. */
  readonly encode: FrameOperation['encode'] = (args, represent) => {
    const frame = (this.parts * this.format.beatBits) / this.system.digitBits;
    return {
      parallel: joinWords(args.slice(0, this.#parallelWords), wordBits(this.precision)),
      beats: inGroups(args.slice(this.#parallelWords), frame || 1).flatMap((values) =>
        toBeats(this.system, this.digits(values, represent)),
      ),
    };
  };

  /** The value of every result of every response. */
  readonly decode: FrameOperation['decode'] = (responses) => {
    const { firstPosition, digitBeats, digitBits } = this.format;
    const spare = (firstPosition + digitBeats - 1) * this.system.radixBits - this.precision;
    return responses
      .flatMap(({ beats }) => fromBeats(this.system, beats, digitBits / this.system.digitBits))
      .flatMap((digits) => valueOf(this.system, digits, firstPosition).slice(0, this.parts))
      .map((part) => roundedShift(part, spare));
  };

  /** The jobs of a unit with one operation. By default it takes one value. */
  jobs(operation: Partial<FrameOperation> = {}): FrameJobs {
    const { format, encode, decode } = this;
    return { format, operations: { '': { args: this.any(1), encode, decode, ...operation } } };
  }
}
