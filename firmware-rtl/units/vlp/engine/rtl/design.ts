import { checkConfig, checkInteger, checkName } from '../../../../config-rules.js';
import { bitsFor } from '../../../../verilog.js';

export interface VlpConfig {
  /** Names the unit and prefixes its modules. Default `vlp`. */
  readonly name?: string;
  /** Bits in a digit. Each half, with a sign, must fit one 18x18 multiplier. */
  readonly digitBits: number;
  /** Digit products a cycle. A lane takes four multipliers, or one if a digit has at most 16 bits. */
  readonly lanes: number;
  /** Digits in each lane's memory. The longest vector has `lanes * rows` digits. */
  readonly rows: number;
}

/** A slice of a number that fits one input of a multiplier. */
export interface Limb {
  readonly low: number;
  readonly bits: number;
  readonly signed: boolean;
}

/** How a quotient or root digit is chosen: round(estimate * scale). */
export interface Selection {
  /** Fraction bits of the residual estimate, and bits of the scale beyond one digit. */
  readonly guardBits: number;
  readonly estimateBits: number;
  readonly scaleBits: number;
  /** Fraction bits kept while the partial products are summed. */
  readonly sumFractionBits: number;
  readonly partials: readonly { readonly estimate: Limb; readonly scale: Limb }[];
  /** A chosen digit is off by at most this much, in units of itself. Always below 1. */
  readonly errorBound: number;
}

/** A configuration with everything that follows from it. */
export interface VlpDesign extends Required<VlpConfig> {
  readonly vectorDigits: number;
  /** The most digits in an operand, or asked of a result. */
  readonly longestStream: number;
  /** Digits that a shortened run keeps beyond its last result digit. */
  readonly guardDigits: number;
  readonly countBits: number;
  readonly rowBits: number;
  readonly laneBits: number;
  /** A residual digit lies in [-2R, 3R), R being the radix. */
  readonly residualBits: number;
  readonly selection: Selection;
}

const MULTIPLIER_BITS = 18;
/** All that a shortened run drops stays below this, in units of its last digit. */
const SHORTENING_ERROR = 2 ** -6;
/** A step drops less than this many units of the second guard digit's predecessor. */
const DROPPED_PER_STEP = 8;

export function designVlp(config: VlpConfig): VlpDesign {
  const { name = 'vlp', digitBits, lanes, rows } = config;
  checkName('name', name);
  checkInteger('digitBits', digitBits, 6, 2 * (MULTIPLIER_BITS - 1));
  checkConfig(
    digitBits % 2 === 0,
    'digitBits',
    'even, so that a digit has two equal halves',
    digitBits,
  );
  // The head reads the residual's three leading digits from the first row.
  checkInteger('lanes', lanes, 3, 64);
  checkInteger('rows', rows, 2, 4096);
  const vectorDigits = lanes * rows;
  checkConfig(vectorDigits <= 2 ** 17, 'lanes * rows', `at most ${2 ** 17}`, vectorDigits);

  const longestStream = 2 * vectorDigits + 2;
  const longestRun = longestStream + 2 + vectorDigits;
  const guardDigits =
    2 + Math.ceil(Math.log2((DROPPED_PER_STEP * longestRun) / SHORTENING_ERROR) / digitBits);
  return {
    name,
    digitBits,
    lanes,
    rows,
    vectorDigits,
    longestStream,
    guardDigits,
    countBits: bitsFor(longestRun + guardDigits),
    rowBits: bitsFor(rows - 1),
    laneBits: bitsFor(lanes - 1),
    residualBits: digitBits + 3,
    selection: designSelection(digitBits),
  };
}

/** The selection with the fewest guard bits that keeps every digit within ±(R - 1). */
function designSelection(digitBits: number): Selection {
  const radix = 2 ** digitBits;
  for (let guardBits = 2; guardBits < digitBits; guardBits++) {
    const selection = selectionWith(digitBits, guardBits);
    // An error of e in one digit leaves at most e * R + e for the next.
    if (selection.errorBound * (radix + 1) <= radix - 1) return selection;
  }
  throw new Error(`no digit selection converges with ${digitBits}-bit digits`);
}

function selectionWith(digitBits: number, guardBits: number): Selection {
  const radix = 2 ** digitBits;
  const estimateBits = digitBits + 1 + guardBits;
  const scaleBits = digitBits + 1 + guardBits;
  const productFractionBits = digitBits + 2 * guardBits;
  const sumFractionBits = guardBits + 4;

  const largest = ({ estimate, scale }: Selection['partials'][number]): number =>
    2 ** (estimate.low + estimate.bits + scale.low + scale.bits - productFractionBits);
  const partials = limbsOf(estimateBits, true).flatMap((estimate) =>
    limbsOf(scaleBits, false).map((scale) => ({ estimate, scale })),
  );
  const sumUnit = 2 ** -sumFractionBits;

  const rounding = 1 / 2;
  // The scale is cut short, and comes from a divisor or root whose tail was not yet known.
  const scaleError = 2 ** -guardBits + 3 / radix;
  // The estimate is cut short, and leaves out the lanes' lower digits and the operand's tail.
  const estimateError = 2 ** -guardBits + 4.2 / (radix - 1) + SHORTENING_ERROR;
  const sumError = partials.reduce((sum, partial) => sum + Math.min(largest(partial), sumUnit), 0);
  return {
    guardBits,
    estimateBits,
    scaleBits,
    sumFractionBits,
    partials: partials.filter((partial) => largest(partial) > sumUnit),
    errorBound: rounding + scaleError + 2 * estimateError + sumError,
  };
}

/** Cuts from the top, so that the leftover limb is the one that matters least. */
function limbsOf(totalBits: number, signed: boolean): Limb[] {
  const limbs: Limb[] = [];
  for (let high = totalBits; high > 0;) {
    const holdsSign = signed && limbs.length === 0;
    const bits = Math.min(high, holdsSign ? MULTIPLIER_BITS : MULTIPLIER_BITS - 1);
    high -= bits;
    limbs.push({ low: high, bits, signed: holdsSign });
  }
  return limbs;
}

export function multipliersOfLane({ digitBits }: VlpDesign): number {
  return digitBits < MULTIPLIER_BITS ? 1 : 4;
}

/** An upper bound: synthesis builds the narrowest partial products from logic. */
export function multipliersOf(design: VlpDesign): number {
  return multipliersOfLane(design) * design.lanes + design.selection.partials.length;
}
