import {
  EXTRA_ITERATIONS,
  INTEGER_BITS,
  WIDEST_CORDIC,
  WORD_EXPONENT_BITS,
} from '../../../../protocol/rotations.js';
import {
  checkConfig,
  checkInteger,
  checkKnownKeys,
  checkName,
  checkPowerOfTwo,
} from '../../../config-rules.js';
import { bitsFor } from '../../../verilog.js';
import {
  constantFactorSchedule,
  variableFactorSchedule,
  worstResidualAngle,
  type Iteration,
} from './schedule.js';

interface Parts {
  readonly angles: 'conventional' | 'normalising' | 'constant' | 'variable';
  readonly rotator: 'plain' | 'carry-save' | 'on-line';
  readonly floats?: boolean;
}

const VARIANTS = {
  constant: { angles: 'constant', rotator: 'carry-save' },
  conventional: { angles: 'conventional', rotator: 'plain' },
  normalising: { angles: 'normalising', rotator: 'plain' },
  hybrid: { angles: 'conventional', rotator: 'plain', floats: true },
  variable: { angles: 'variable', rotator: 'carry-save' },
  floating: { angles: 'variable', rotator: 'carry-save', floats: true },
  unrolled: { angles: 'variable', rotator: 'on-line' },
} as const satisfies Record<string, Parts>;

export type CordicVariant = keyof typeof VARIANTS;
export const CORDIC_VARIANTS = Object.keys(VARIANTS) as CordicVariant[];

export interface CordicConfig {
  /** Names the unit and prefixes its modules. Default `cordic`. */
  readonly name?: string;
  /** The precision that it serves, from 16 to 256 bits. */
  readonly width: number;
  /** Default `constant`. */
  readonly variant?: CordicVariant;
  /** Pairs that are rotated at once. Default 1. */
  readonly rotators?: number;
  /** Words of memory for rows. Default 64. */
  readonly memoryWords?: number;
  /** For `constant`: the fraction bits of the estimate that selects sigma. Default 4. */
  readonly estimateBits?: number;
  /** For `constant`: the iterations between two correcting ones. Default: `estimateBits`. */
  readonly repeatEvery?: number;
}

const KEYS = ['name', 'width', 'variant', 'rotators', 'memoryWords', 'estimateBits', 'repeatEvery'];

/** A configuration with everything that follows from it. */
export interface CordicDesign extends Required<CordicConfig>, Parts {
  /** The number of iterations, which is also that of a word's fraction bits. */
  readonly iterations: number;
  readonly exponentBits: number;
  /** The datapath's fraction bits beyond a word's. */
  readonly guardBits: number;
  /** The bits of a step's shift. */
  readonly shiftBits: number;
  /** The iterations of a redundant angle unit. */
  readonly schedule: readonly Iteration[];
}

export function designCordic(config: CordicConfig): CordicDesign {
  checkKnownKeys('a CORDIC unit', config, KEYS);
  const { name = 'cordic', width, variant = 'constant', rotators = 1, memoryWords = 64 } = config;
  const { estimateBits = 4, repeatEvery = estimateBits } = config;
  checkName('name', name);
  checkInteger('width', width, 16, WIDEST_CORDIC);
  checkConfig(
    Object.hasOwn(VARIANTS, variant),
    'variant',
    `one of ${CORDIC_VARIANTS.join(', ')}`,
    variant,
  );
  checkInteger('rotators', rotators, 1, 32);
  checkPowerOfTwo('memoryWords', memoryWords, 64, 32_768);
  checkInteger('estimateBits', estimateBits, 3, 8);
  checkInteger('repeatEvery', repeatEvery, 1, width);

  const parts: Parts = VARIANTS[variant];
  const iterations = width + EXTRA_ITERATIONS;
  const schedule =
    parts.angles === 'constant'
      ? constantFactorSchedule(iterations, repeatEvery)
      : variableFactorSchedule(iterations);
  const left = worstResidualAngle(schedule, estimateBits) * 2 ** iterations;
  const rule = `small enough to mend the guesses of ${estimateBits}-bit estimates, but the worst angle left is ${left.toPrecision(3)} units of the last place, not 2`;
  checkConfig(left <= 2, 'repeatEvery', rule, repeatEvery);
  return {
    ...{ name, width, variant, rotators, memoryWords, estimateBits, repeatEvery },
    ...parts,
    iterations,
    schedule,
    exponentBits: parts.floats ? WORD_EXPONENT_BITS : 0,
    guardBits: Math.ceil(Math.log2(iterations)) + 2,
    // The finest scaling shifts by at most iterations + 4, so this has two to spare.
    shiftBits: bitsFor(iterations + 6),
  };
}

/** Declares `Word`, with the number format. */
export const wordParameter = ({ iterations }: CordicDesign): string =>
  `// A word is in two's complement, with ${INTEGER_BITS} integer bits, the sign included, and ${iterations} fraction bits.
  localparam int Word = ${INTEGER_BITS} + ${iterations}`;

/** Declares `Guard`, with its reason. */
export const guardParameter = ({ iterations, guardBits }: CordicDesign): string =>
  `// Guard bits below a word's last place: ceil(log2(${iterations})), since the iterations' truncation errors
  // add up; one since a step can lose two units; and one for the scalings and repeated iterations.
  localparam int Guard = ${guardBits};`;
