import type { Core } from '../../firmware-rtl/units/user/core/plan.js';
import type { Value } from '../../firmware-rtl/units/user/core/value-types.js';
import type { UnitDescription } from '../../firmware-rtl/units/user/description.js';
import type { QuotientAndRemainder } from '../../firmware-rtl/units/vlp/engine/codec/quotient.js';
import type { LonghandError } from '../../protocol/errors.js';
import type { CallOptions } from '../connection/abort.js';
import type { LinkCounters } from '../connection/channel.js';
import type { DeviceInfo } from '../connection/device-info.js';
import type { Matrix } from '../linalg/matrix.js';
import type { LeastSquares, MatrixOptions, Qr, Svd, SvdOptions } from '../linalg/results.js';
import type { Complex, ComplexLike, ComplexMatrix, ComplexNumber } from '../numbers/complex.js';
import type { Float, FloatLike } from '../numbers/float.js';
import type { RoundingOptions } from '../numbers/rounding.js';
import type { Network, NetworkInputs, NetworkResults } from '../ops/network.js';
import type { HostValue, InputTypes, Outputs, Program, Results } from '../program/program.js';
import type { Resident } from '../program/resident.js';
import type { ValueType } from '../program/steps.js';

/** A unit of the user's: their own core or RTL, or a network that Longhand generates. */
export type OwnUnit = Core | UnitDescription | Network;

/** The options of `open` and `openPool`. */
export interface OpenOptions {
  /**
   * How long the device may stay silent before every pending call fails. Default 5000.
   * Time for the link's bytes, and for the work asked of a device that still answers, is added.
   */
  readonly timeoutMs?: number;
  /** Receives a line for each slow step, such as building the emulator. Default: standard error. */
  readonly log?: (line: string) => void;
  /**
   * Units of your own, for `call` and `evaluate`. An emulator then holds these alone, unless its
   * address names a preset for them to join.
   */
  readonly units?: readonly OwnUnit[];
  /** An emulator then holds these networks and no other units. */
  readonly networks?: readonly Network[];
}

/** The precision, rounding mode and abort signal of a float operation. */
export interface FloatOptions extends CallOptions, RoundingOptions {}

/** The options of `sincos`, `atan2`, `hypot` and `rotate`. */
export interface AngleOptions extends CallOptions {
  /**
   * The result's precision in bits. Default 53. The `default` preset serves up to 64; more fails
   * with `UNSUPPORTED`.
   */
  readonly precision?: number;
}

/** The options of `cadd`, `csub`, `cmul`, `cfma`, `cdiv` and `csqrt`. */
export interface ComplexOptions extends CallOptions {
  /** The precision of each part of the result, in bits. Default 53. */
  readonly precision?: number;
}

/** The options of `isProbablePrime`. */
export interface PrimeOptions extends CallOptions {
  /** Rounds with random bases, from 1 to 1,024. Each passes a composite at most once in four. Default 32. */
  readonly rounds?: number;
}

/** A program's inputs by name: host values, or values that are already on the device. */
export type Inputs<I extends InputTypes> = {
  readonly [Name in keyof I]: HostValue<I[Name]> | Resident<I[Name]>;
};

/** What a device, a pool and the automatic mode can all do. Calls may overlap, and are pipelined. */
export interface Arithmetic {
  /** The exact product. Fails with `OPERAND_TOO_LONG` beyond the device's `maxOperandBits`. */
  mul(a: bigint, b: bigint, options?: CallOptions): Promise<bigint>;
  /**
   * The quotient, truncated, and the remainder, as BigInt's `/` and `%` give them. Fails with
   * `DIVISION_BY_ZERO`, or with `OPERAND_TOO_LONG` beyond the device's `maxOperandBits`.
   */
  divrem(a: bigint, b: bigint, options?: CallOptions): Promise<QuotientAndRemainder>;
  /**
   * The square root, rounded down. Fails with `NEGATIVE_ROOT`, or with `OPERAND_TOO_LONG` beyond
   * the device's `maxOperandBits`.
   */
  isqrt(a: bigint, options?: CallOptions): Promise<bigint>;
  /**
   * base^exponent mod modulus, in [0, modulus). On a device with Montgomery lanes, calls that
   * overlap run side by side. The call as a whole is not constant-time: see docs/batches.md.
   * Fails with `DIVISION_BY_ZERO` for a zero modulus, `INVALID_ARGUMENT` for a negative modulus or
   * exponent, `OPERAND_TOO_LONG` or `PROGRAM_TOO_LARGE` for operands that do not fit, and
   * `UNSUPPORTED` for an even modulus on a device that has only lanes.
   */
  modpow(base: bigint, exponent: bigint, modulus: bigint, options?: CallOptions): Promise<bigint>;
  /**
   * The `modpow` of each item, in order. The source may be endless: it is read only as far ahead as
   * keeps the device busy. The first failure ends the iteration, after the results before it.
   */
  modpows(
    source:
      | Iterable<readonly [base: bigint, exponent: bigint, modulus: bigint]>
      | AsyncIterable<readonly [base: bigint, exponent: bigint, modulus: bigint]>,
    options?: CallOptions,
  ): AsyncIterableIterator<bigint>;
  /**
   * Trial division on the host, and then the Miller-Rabin test by `modpow`, whose limits apply.
   * The answer is certain below 2^81. Above, any composite passes with a chance of at most 2^-64.
   */
  isProbablePrime(n: bigint, options?: PrimeOptions): Promise<boolean>;
  /**
   * x + y, correctly rounded: by default to nearest, at 53 bits. Decimal text is first rounded to
   * the precision. Fails with `EXPONENT_RANGE` if the binary exponent leaves ±2^46.
   */
  fadd(x: FloatLike, y: FloatLike, options?: FloatOptions): Promise<Float>;
  /**
   * x - y, correctly rounded: by default to nearest, at 53 bits. Decimal text is first rounded to
   * the precision. Fails with `EXPONENT_RANGE` if the binary exponent leaves ±2^46.
   */
  fsub(x: FloatLike, y: FloatLike, options?: FloatOptions): Promise<Float>;
  /**
   * x * y, correctly rounded: by default to nearest, at 53 bits. Decimal text is first rounded to
   * the precision. Fails with `EXPONENT_RANGE` if the binary exponent leaves ±2^46, and with
   * `OPERAND_TOO_LONG` if a factor or the precision is beyond the device.
   */
  fmul(x: FloatLike, y: FloatLike, options?: FloatOptions): Promise<Float>;
  /**
   * x / y, correctly rounded: by default to nearest, at 53 bits. Decimal text is first rounded to
   * the precision. A zero divisor gives an infinity or NaN. Fails with `EXPONENT_RANGE` if the
   * binary exponent leaves ±2^46, and `OPERAND_TOO_LONG` for lengths beyond the device.
   */
  fdiv(x: FloatLike, y: FloatLike, options?: FloatOptions): Promise<Float>;
  /**
   * The square root, correctly rounded: by default to nearest, at 53 bits. Decimal text is first
   * rounded to the precision. A negative x gives NaN. Fails with `OPERAND_TOO_LONG` if x or the
   * precision is beyond the device.
   */
  fsqrt(x: FloatLike, options?: FloatOptions): Promise<Float>;
  /**
   * -1, 0 or 1 as x is below, equal to or above y; NaN if either is NaN. The comparison is exact,
   * unless a precision is given to round decimal text to.
   */
  fcmp(x: FloatLike, y: FloatLike, options?: FloatOptions): Promise<number>;
  /**
   * The sine and cosine of an angle in radians, each with an absolute error of at most
   * 2^(1 - precision). Fails with `OPERAND_TOO_LONG` for a magnitude of 2^16384 or more, and with
   * `UNSUPPORTED` if no CORDIC unit serves the precision.
   */
  sincos(angle: FloatLike, options?: AngleOptions): Promise<{ sin: Float; cos: Float }>;
  /**
   * The angle of (x, y) in radians, with an absolute error of at most 2^(2 - precision) and C99's
   * special cases. Fails with `UNSUPPORTED` if no CORDIC unit serves the precision.
   */
  atan2(y: FloatLike, x: FloatLike, options?: AngleOptions): Promise<Float>;
  /**
   * sqrt(x^2 + y^2), with a relative error of at most 2^(1 - precision). Fails with `UNSUPPORTED`
   * if no CORDIC unit serves the precision.
   */
  hypot(x: FloatLike, y: FloatLike, options?: AngleOptions): Promise<Float>;
  /**
   * Rotates (x, y) anticlockwise by an angle in radians. Each part errs by at most
   * 2^(1 - precision) times the vector's length. Fails with `OPERAND_TOO_LONG` for an angle of
   * magnitude 2^16384 or more, and `UNSUPPORTED` if no CORDIC unit serves the precision.
   */
  rotate(
    x: FloatLike,
    y: FloatLike,
    angle: FloatLike,
    options?: AngleOptions,
  ): Promise<{ x: Float; y: Float }>;
  /** The complex sum x + y, within 2^(1 - precision) times the true sum's modulus. */
  cadd(x: ComplexLike, y: ComplexLike, options?: ComplexOptions): Promise<Complex>;
  /** The complex difference x - y, within 2^(1 - precision) times the true result's modulus. */
  csub(x: ComplexLike, y: ComplexLike, options?: ComplexOptions): Promise<Complex>;
  /**
   * The complex product x * y, within 2^(1 - precision) times the true product's modulus.
   * Infinities and NaNs follow Annex G of C99.
   */
  cmul(x: ComplexLike, y: ComplexLike, options?: ComplexOptions): Promise<Complex>;
  /**
   * The complex x * y + w, within 2^(1 - precision) times the true result's modulus, however much
   * cancels. Infinities and NaNs follow Annex G of C99.
   */
  cfma(x: ComplexLike, y: ComplexLike, w: ComplexLike, options?: ComplexOptions): Promise<Complex>;
  /**
   * The complex quotient x / y, within 2^(1 - precision) times the true quotient's modulus. A zero
   * divisor gives infinities or NaNs, as in Annex G of C99, and no error.
   */
  cdiv(x: ComplexLike, y: ComplexLike, options?: ComplexOptions): Promise<Complex>;
  /**
   * The principal square root, within 2^(1 - precision) times the true root's modulus. On the
   * negative real axis, the sign of the zero imaginary part chooses the side of the cut.
   */
  csqrt(x: ComplexLike, options?: ComplexOptions): Promise<Complex>;
  /**
   * Runs what `program` returns, and gives its outputs by name. Fails with `PROGRAM_TOO_LARGE` or
   * `OPERAND_TOO_LONG` if it does not fit, `UNSUPPORTED` without a program sequencer, and as its
   * steps do: `DIVISION_BY_ZERO`, `NEGATIVE_ROOT`, `OVERFLOW` or `EXPONENT_RANGE`.
   */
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
  /** The preset, the RTL hash and the units, as the device reports them. */
  readonly info: DeviceInfo;
  /** The longest operand, in bits. Longer ones are refused with `OPERAND_TOO_LONG`. */
  readonly maxOperandBits: number;
  /** A snapshot of the link's counters. */
  readonly counters: LinkCounters;
  /**
   * Puts a value in the device's registers, for programs to read and to set. A float is rounded to
   * nearest. Fails with `OPERAND_TOO_LONG` if an integer exceeds its type, and with
   * `PROGRAM_TOO_LARGE` if the registers are full.
   */
  store<T extends ValueType>(
    type: T,
    value: HostValue<T>,
    options?: CallOptions,
  ): Promise<Resident<T>>;
  /**
   * The thin QR factorisation, by Givens rotations. An entry of `r` is within about 1e-16 of its
   * column's norm. Fails with `OVERFLOW` if one is beyond doubles, and with `UNSUPPORTED` without a
   * CORDIC unit.
   */
  qr(matrix: Matrix, options?: MatrixOptions): Promise<Qr>;
  /**
   * The thin singular value decomposition. Each value errs by about 1e-16 of the largest. Fails
   * with `NO_CONVERGENCE` after `maxSweeps`, `OVERFLOW` if a value is beyond doubles, and
   * `UNSUPPORTED` without a CORDIC unit.
   */
  svd(matrix: Matrix, options?: SvdOptions): Promise<Svd>;
  /**
   * The singular values alone, largest first, in under half the time of `svd`. Each errs by about
   * 1e-16 of the largest. Fails with `NO_CONVERGENCE` after `maxSweeps`, `OVERFLOW` if a value is
   * beyond doubles, and `UNSUPPORTED` without a CORDIC unit.
   */
  singularValues(matrix: Matrix, options?: SvdOptions): Promise<number[]>;
  /**
   * The thin singular value decomposition of a complex matrix of at most 4,096 entries. Fails with
   * `NO_CONVERGENCE` after `maxSweeps`, and `UNSUPPORTED` without an `rcns_complex` unit.
   */
  complexSvd(matrix: ComplexMatrix, options?: SvdOptions): Promise<Svd<ComplexNumber>>;
  /**
   * Runs what `network` returns, and gives its outputs by name. Each operator's relative error is
   * below 2^-precision. Fails with `UNSUPPORTED` unless the device was built with this very
   * network, and with `EXPONENT_RANGE` if an exponent leaves ±2,047.
   */
  evaluate<I extends InputTypes, O extends Outputs, C extends boolean>(
    network: Network<I, O, C>,
    inputs: NetworkInputs<I, C>,
    options?: CallOptions,
  ): Promise<NetworkResults<O, C>>;
  /**
   * Runs a built-in floating-point unit, named `unit` or `unit.operation`, and gives its outputs by
   * name. Fails with `UNSUPPORTED` if the device lacks the unit, and with `EXPONENT_RANGE` if an
   * exponent is beyond the unit's range.
   */
  evaluate(
    unit: string,
    inputs: Readonly<Record<string, ComplexLike>>,
    options?: CallOptions,
  ): Promise<Record<string, Float | Complex>>;
  /**
   * Runs a fixed-point or exact unit, built in or your own: `unit`, or `unit.operation` if it has
   * several. Fails with `UNSUPPORTED` if the device lacks the unit, `INVALID_ARGUMENT` for an
   * unknown operation or an argument out of range, and `REFUSED` if the unit rejects the job.
   */
  call(operation: string, args: readonly bigint[], options?: CallOptions): Promise<bigint[]>;
  /**
   * Runs one case on a core of your own, and gives its outputs by port. Fails with
   * `CONTRACT_VIOLATION` if the core breaks its handshake.
   */
  call(
    core: string,
    inputs: Readonly<Record<string, Value | boolean>>,
    options?: CallOptions,
  ): Promise<Readonly<Record<string, Value>>>;
  /**
   * The minimum-norm x that minimises |matrix x - target|, and the matrix's rank. Fails with
   * `OVERFLOW` if x is beyond doubles, `NO_CONVERGENCE` if iterative refinement stalls, and
   * `UNSUPPORTED` without a CORDIC unit.
   */
  leastSquares(
    matrix: Matrix,
    target: ArrayLike<number>,
    options?: MatrixOptions,
  ): Promise<LeastSquares>;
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

/** Where `openAuto` ran one call, and why. */
export interface Choice {
  /** The method that was called, such as `mul`. */
  readonly op: string;
  readonly where: 'device' | 'host';
  readonly reason: string;
  /** The device's estimated time in microseconds, if there was a device to estimate for. */
  readonly deviceUs?: number;
  /** The host's estimated time in microseconds, if there was a device to compare with. */
  readonly hostUs?: number;
}

/** The options of `openAuto`. */
export interface AutoOptions extends OpenOptions {
  /** Told of every call, once it is known where that runs. */
  readonly onChoice?: (choice: Choice) => void;
}
