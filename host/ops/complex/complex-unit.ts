import {
  digitsOfValue,
  type NetworkFormat,
} from '../../../firmware-rtl/units/lib/network/codec.js';
import { bitLength, magnitude, roundedShift } from '../../../protocol/bits.js';
import { FloatKind, fromDigitFloat, type DigitFloat } from '../../../protocol/digit-floats.js';
import { LonghandError } from '../../../protocol/errors.js';
import { RADIX_2J } from '../../../protocol/signed-digits.js';
import { kindOf } from '../../../protocol/unit-info.js';
import type { CallOptions } from '../../connection/abort.js';
import type { Connection } from '../../connection/connection.js';
import { mapParts, type Complex } from '../../numbers/complex.js';
import { Float, scaledFloat } from '../../numbers/float.js';
import { networkOf, runNetwork } from '../evaluate.js';

/** Guard bits for truncated operands, chained operators and a little cancellation. */
const GUARD_BITS = 8;
/** Result bits beyond the precision that are kept before rounding. The rest are noise. */
const KEPT_BITS = 4;
/** Values are scaled to about 1. One this far below cannot matter, and its square would leave the range. */
const MIN_EXPONENT = -500;

type UnitOp = 'add' | 'multiply' | 'multiply_add' | 'divide' | 'root';

/** A device's `rcns_complex` unit, for one call. Values stay as digits from one operation to the next. */
export class ComplexUnit {
  /** The device's clock cycles for this call so far. */
  cycles = 0;
  readonly zero: DigitFloat;

  static find(
    connection: Connection,
    precision: number,
    options?: CallOptions,
  ): ComplexUnit | undefined {
    const info = connection.info.units.find(
      ({ name, parameters }) =>
        kindOf(name) === 'rcns_complex' && (parameters.precision ?? 0) >= precision + GUARD_BITS,
    );
    const unit = info && networkOf(info);
    return unit && new ComplexUnit(connection, unit, options);
  }

  private constructor(
    private readonly connection: Connection,
    private readonly unit: NetworkFormat,
    private readonly options?: CallOptions,
  ) {
    this.zero = { kind: FloatKind.Zero, exponent: 0, digits: Array<number>(unit.digits).fill(0) };
  }

  /** Encodes value / 2^scale in radix 2j. */
  digitsOf(value: Complex, scale = 0): DigitFloat {
    return this.#flushed(digitsOfValue(this.unit, value, scale));
  }

  /** Decodes value * 2^scale, rounded. A result with few bits, or a zero part, comes out exact. */
  valueOf(value: DigitFloat, precision: number, scale = 0): Complex {
    const {
      parts: [re, im],
      exponent,
    } = fromDigitFloat(RADIX_2J, value);
    const noisy = bitLength(magnitude(re) | magnitude(im)) - precision - KEPT_BITS;
    return mapParts({ re, im }, (part) =>
      Float.from(scaledFloat(roundedShift(part, noisy), exponent + noisy + scale), { precision }),
    );
  }

  async run(op: UnitOp, x: DigitFloat, y = this.zero, w = this.zero): Promise<DigitFloat> {
    const run = await runNetwork(this.connection, this.unit, op, [x, y, w], this.options);
    this.cycles += run.cycles;
    const [result] = run.value;
    if (result && result.kind <= FloatKind.Finite) return this.#flushed(result);
    throw new LonghandError(
      'PROTOCOL_ERROR',
      `${this.unit.name} gave no number for ${op} of numbers`,
    );
  }

  #flushed(value: DigitFloat): DigitFloat {
    return value.kind === FloatKind.Finite && value.exponent >= MIN_EXPONENT ? value : this.zero;
  }
}
