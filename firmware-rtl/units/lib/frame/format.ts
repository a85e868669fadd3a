// The jobs of units behind lh_frame_port. y holds the parallel operands, and x one or more frames of
// beats. Each frame, or each job if it is summed, is answered by beats of digits and then a trailer.
import { MAX_DIGIT_BITS } from '../../../../protocol/digits.js';
import { RADIX_2J, realSystem, type DigitSystem } from '../../../../protocol/signed-digits.js';
import { kindOf, type UnitIdentity } from '../../../../protocol/unit-info.js';

export const MIN_PRECISION = 8;
export const MAX_PRECISION = 256;

/** The fields of a format that a codec chooses, each with its default. */
const DEFAULTS = {
  operations: 1,
  parallelBits: 0,
  beatBits: 0,
  frameBeats: 0,
  maxFrames: 1,
  summed: false,
  digitBits: 0,
  digitBeats: 0,
  trailerBits: 0,
  /** The position of the first result digit: 1 for a fraction, and less if it has integer digits. */
  firstPosition: 1,
  /** No sound unit takes more cycles to begin its response. It only sets the driver's deadline. */
  maxLatency: 1024,
};

export type FrameFields = Partial<Readonly<typeof DEFAULTS>>;

export interface FrameFormat extends Required<FrameFields> {
  /** The widths of the unit's streams, and the beats that the two words take on them. */
  readonly operandBits: number;
  readonly resultBits: number;
  readonly parallelBeats: number;
  readonly trailerBeats: number;
}

/** Wide enough for a beat. A stream that carries a long word and no beats is as wide as can be. */
function streamBits(beatBits: number, wordBits: number): number {
  return Math.max(2, beatBits, Math.min(wordBits, beatBits > 0 ? 16 : MAX_DIGIT_BITS));
}

export function frameFormat(fields: FrameFields): FrameFormat {
  const given = { ...DEFAULTS, ...fields };
  const operandBits = streamBits(given.beatBits, given.parallelBits);
  const resultBits = streamBits(given.digitBits, given.trailerBits);
  const parallelBeats = Math.ceil(given.parallelBits / operandBits);
  const trailerBeats = Math.ceil(given.trailerBits / resultBits);
  return { ...given, operandBits, resultBits, parallelBeats, trailerBeats };
}

export interface FrameRequest {
  readonly parallel?: bigint;
  readonly beats?: readonly number[];
}

export interface FrameResponse {
  readonly beats: number[];
  readonly trailer: bigint;
}

/** A unit's name and sizes. `parameters` holds all that the device reports, the precision included. */
export interface Sizes extends UnitIdentity {
  /** The unit's kind less its family, as in `multiply`. */
  readonly operator: string;
  /** The bits of a value, or of each part of a complex one. */
  readonly precision: number;
  /** Radix 2j in the RCNS family, and otherwise its `radix`, or 2. */
  readonly system: DigitSystem;
}

export function sizesOf({ name, family, parameters }: UnitIdentity): Sizes {
  const { precision = 0, radix = 2 } = parameters;
  const system = family === 'rcns' ? RADIX_2J : realSystem(radix);
  const operator = kindOf(name).slice(family.length + 1);
  return { name, family, parameters, precision, system, operator };
}

/** The same entry for each of several kinds. */
export const alike = <T>(kinds: readonly string[], entry: T): Record<string, T> =>
  Object.fromEntries(kinds.map((kind) => [kind, entry]));

/** The digits that hold a fixed-point operand. In radix 2j, one part ends a position before the other. */
export function digitsFor({ radixBits, isComplex }: DigitSystem, precision: number): number {
  return Math.ceil(precision / radixBits) + Number(isComplex);
}

/** A parallel word has two bits above its point, since an imaginary part may reach 2. */
export const wordBits = (fractionBits: number): number => fractionBits + 2;
