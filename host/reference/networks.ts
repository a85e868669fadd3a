// What a network may give: for each node, its true value and how far the operators can be from it.
import type { Graph, Node } from '../../firmware-rtl/units/network/graph.js';
import type { FloatParts as Value } from '../numbers/float.js';
import {
  complexProduct,
  complexQuotient,
  complexRoot,
  complexSum,
  conjugate,
  negated,
  type Pair,
} from './complex.js';
import { round, topOf, valueOfInteger } from './floats.js';

/** A disc that holds the result. Sizes are kept as logarithms to base 2, since doubles would overflow. */
export interface Disc {
  readonly centre: Pair;
  readonly logRadius: number;
  /** If the disc comes near zero: the least size that a result can have without being zero. */
  readonly logFloor?: number;
}

/** `open` means that the errors so far decide the result: a divisor may be zero, say. */
export type Verdict = Disc | 'nan' | 'out of range' | 'open';

export interface Limits {
  readonly precision: number;
  readonly mostExponent: number;
}

const ZERO = valueOfInteger(0n);
/** An exponent is within this of the logarithm of its value's size. */
const EXPONENT_SLACK = 3;

function logOf(value: Value): number {
  if (value.kind !== 'finite') return -Infinity;
  const top = topOf(value);
  return top - 52 + Math.log2(Number(value.mantissa << BigInt(52 - top + value.exponent)));
}

function logSum(...logs: number[]): number {
  const most = Math.max(...logs);
  return most === -Infinity
    ? most
    : most + Math.log2(logs.reduce((sum, log) => sum + 2 ** (log - most), 0));
}

export const logModulus = ({ re, im }: Pair): number => logSum(2 * logOf(re), 2 * logOf(im)) / 2;

export const logDistance = (x: Pair, y: Pair): number => logModulus(complexSum(x, negated(y), 64));

const isZero = ({ centre, logRadius }: Disc): boolean =>
  Math.max(logModulus(centre), logRadius) === -Infinity;

/** Of the least size in the disc; NaN unless that is at least half its centre's. */
function logLeast({ centre, logRadius }: Disc): number {
  const share = 2 ** (logRadius - logModulus(centre));
  return share <= 0.5 ? logModulus(centre) + Math.log2(1 - share) : NaN;
}

/** The exact operation on the discs. */
function apply(node: Node, x: Disc, y: Disc, isComplex: boolean, bits: number): Verdict {
  const [xSize, ySize] = [logModulus(x.centre), logModulus(y.centre)];
  switch (node.op) {
    case 'add':
      return {
        centre: complexSum(x.centre, y.centre, bits),
        logRadius: logSum(x.logRadius, y.logRadius),
      };
    case 'multiply':
      return {
        centre: complexProduct(x.centre, y.centre, bits),
        logRadius: logSum(x.logRadius + ySize, y.logRadius + xSize, x.logRadius + y.logRadius),
      };
    case 'divide':
      if (Number.isNaN(logLeast(y))) return 'open';
      return {
        centre: complexQuotient(x.centre, y.centre, bits),
        logRadius: logSum(x.logRadius, y.logRadius + xSize - ySize) - logLeast(y),
      };
    case 'root': {
      const { re, im } = x.centre;
      if (isZero(x)) return x;
      if (Number.isNaN(logLeast(x))) return 'open';
      if (re.negative && !isComplex) return 'nan';
      if (re.negative && x.logRadius > -Infinity && x.logRadius >= logOf(im)) return 'open';
      // A network has no signed zeros, so the cut belongs to the upper half-plane.
      const centre = complexRoot({ re, im: im.kind === 'zero' ? ZERO : im }, bits);
      return { centre, logRadius: x.logRadius - 1 - logLeast(x) / 2 };
    }
    case 'scale': {
      const factor = { re: valueOfInteger(1n, node.shift), im: ZERO };
      return {
        centre: complexProduct(x.centre, factor, bits),
        logRadius: x.logRadius + node.shift,
      };
    }
    case 'conjugate':
      return { ...x, centre: conjugate(x.centre) };
    default:
      return node.op === 'negate' || x.centre.re.negative ? { ...x, centre: negated(x.centre) } : x;
  }
}

const floorOf = (disc: Disc): number => disc.logFloor ?? (isZero(disc) ? Infinity : logLeast(disc));

/** What cancellation leaves is zero, or at least the last digit of the smaller operand. */
function floorAfter(node: Node, x: Disc, y: Disc, precision: number): number {
  switch (node.op) {
    case 'add':
      return Math.min(floorOf(x), floorOf(y)) - 2 * precision;
    case 'multiply':
      return floorOf(x) + floorOf(y);
    case 'divide':
      return floorOf(x) - logSum(logModulus(y.centre), y.logRadius);
    default:
      return floorOf(x) + (node.op === 'scale' ? node.shift : 0);
  }
}

const ROUNDING_OPS = ['add', 'multiply', 'divide', 'root'];

/** The verdict on every node, given the inputs in their order. */
export function referenceNetwork(
  graph: Graph,
  inputs: readonly Verdict[],
  { precision, mostExponent }: Limits,
): Verdict[] {
  const bits = 2 * precision + 64;
  const waiting = [...inputs];
  const verdicts: Verdict[] = [];
  const judge = (node: Node): Verdict => {
    if (node.op === 'input') return waiting.shift() ?? 'nan';
    if (node.op === 'constant') {
      const re = valueOfInteger(node.value.value, node.value.exponent);
      const isCut = round(re, precision, 'zero') !== re;
      return { centre: { re, im: ZERO }, logRadius: isCut ? logOf(re) - precision : -Infinity };
    }
    const [x = 'nan', y = x] = node.operands.map((index) => verdicts[index]);
    if (x === 'nan' || y === 'nan' || (node.op === 'divide' && typeof y !== 'string' && isZero(y)))
      return 'nan';
    if (x === 'open' || y === 'open') return 'open';
    if (typeof x === 'string' || typeof y === 'string')
      return node.op === 'divide' && typeof y !== 'string' && Number.isNaN(logLeast(y))
        ? 'open'
        : 'out of range';

    const exact = apply(node, x, y, graph.system.isComplex, bits);
    if (typeof exact === 'string' || isZero(exact)) return exact;
    const largest = logSum(logModulus(exact.centre), exact.logRadius);
    const logRadius = ROUNDING_OPS.includes(node.op)
      ? logSum(exact.logRadius, largest - precision)
      : exact.logRadius;
    const disc = {
      centre: {
        re: round(exact.centre.re, bits, 'nearest'),
        im: round(exact.centre.im, bits, 'nearest'),
      },
      logRadius,
    };
    const logFloor = Number.isNaN(logLeast(disc)) ? floorAfter(node, x, y, precision) : undefined;
    const beyond = Math.max(largest, -(logFloor ?? logLeast(disc))) - mostExponent;
    if (beyond < -EXPONENT_SLACK) return { ...disc, logFloor };
    return beyond > 2 * EXPONENT_SLACK && logFloor === undefined ? 'out of range' : 'open';
  };
  for (const node of graph.nodes) verdicts.push(judge(node));
  return verdicts;
}
