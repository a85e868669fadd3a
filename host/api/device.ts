import type { UnitDescription } from '../../firmware-rtl/units/user/description.js';
import type { QuotientAndRemainder } from '../../firmware-rtl/units/vlp/engine/codec/exact.js';
import type { LonghandError } from '../../protocol/errors.js';
import type { LinkCounters } from '../connection/channel.js';
import type { DeviceInfo } from '../connection/device-info.js';
import type { CallOptions } from '../connection/job.js';
import type { Matrix } from '../linalg/matrix.js';
import type { LeastSquares, MatrixOptions, Qr, Svd, SvdOptions } from '../linalg/results.js';
import type { Complex, ComplexLike, ComplexMatrix, ComplexNumber } from '../numbers/complex.js';
import type { Float, FloatLike } from '../numbers/float.js';
import type { RoundingOptions } from '../numbers/rounding.js';
import type { Network, NetworkInputs, NetworkResults } from '../ops/network.js';
import type { HostValue, InputTypes, Outputs, Program, Results } from '../program/program.js';
import type { Resident } from '../program/resident.js';
import type { ValueType } from '../program/steps.js';

/** A unit of the user's: their own RTL, or a network that Longhand generates. */
export type OwnUnit = UnitDescription | Network;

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

export interface FloatOptions extends CallOptions, RoundingOptions {}

export interface AngleOptions extends CallOptions {
  /** In bits. Default 53. The `default` preset serves up to 64. */
  readonly precision?: number;
}

export interface ComplexOptions extends CallOptions {
  /** In bits, for each part. Default 53. */
  readonly precision?: number;
}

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
  /** -1, 0 or 1; NaN if either is NaN. Exact, unless a precision is given to round decimal text to. */
  fcmp(x: FloatLike, y: FloatLike, options?: FloatOptions): Promise<number>;
  /** Each is within 2^(1 - precision). The angle is in radians, and below 2^16384 in size. */
  sincos(angle: FloatLike, options?: AngleOptions): Promise<{ sin: Float; cos: Float }>;
  /** Within 2^(2 - precision), with C99's axes and zeros. */
  atan2(y: FloatLike, x: FloatLike, options?: AngleOptions): Promise<Float>;
  /** Within 2^(1 - precision) of itself. */
  hypot(x: FloatLike, y: FloatLike, options?: AngleOptions): Promise<Float>;
  /** Turns (x, y) anticlockwise. Each part is within 2^(1 - precision) of the vector's length. */
  rotate(
    x: FloatLike,
    y: FloatLike,
    angle: FloatLike,
    options?: AngleOptions,
  ): Promise<{ x: Float; y: Float }>;
  /** Within 2^(1 - precision) times the true result's modulus, as are the five that follow. */
  cadd(x: ComplexLike, y: ComplexLike, options?: ComplexOptions): Promise<Complex>;
  csub(x: ComplexLike, y: ComplexLike, options?: ComplexOptions): Promise<Complex>;
  cmul(x: ComplexLike, y: ComplexLike, options?: ComplexOptions): Promise<Complex>;
  /** x * y + w. */
  cfma(x: ComplexLike, y: ComplexLike, w: ComplexLike, options?: ComplexOptions): Promise<Complex>;
  /** Division by zero gives C99's infinities, not an error. */
  cdiv(x: ComplexLike, y: ComplexLike, options?: ComplexOptions): Promise<Complex>;
  /** The principal root. On the negative real axis, the sign of the zero chooses the side. */
  csqrt(x: ComplexLike, options?: ComplexOptions): Promise<Complex>;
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
  qr(matrix: Matrix, options?: MatrixOptions): Promise<Qr>;
  svd(matrix: Matrix, options?: SvdOptions): Promise<Svd>;
  /** In falling order, in under half the time of `svd`. */
  singularValues(matrix: Matrix, options?: SvdOptions): Promise<number[]>;
  complexSvd(matrix: ComplexMatrix, options?: SvdOptions): Promise<Svd<ComplexNumber>>;
  /** Runs a network that the device holds. */
  evaluate<I extends InputTypes, O extends Outputs, C extends boolean>(
    network: Network<I, O, C>,
    inputs: NetworkInputs<I, C>,
    options?: CallOptions,
  ): Promise<NetworkResults<O, C>>;
  /** Runs one of our own floating units, by its name. */
  evaluate(
    unit: string,
    inputs: Readonly<Record<string, ComplexLike>>,
    options?: CallOptions,
  ): Promise<Record<string, Float | Complex>>;
  /** Runs one of our fixed-point or exact units: `unit`, or `unit.operation` if it has several. */
  call(operation: string, args: readonly bigint[], options?: CallOptions): Promise<bigint[]>;
  /** The shortest x that brings `matrix` x nearest to `target`. */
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
