import {
  logModulus,
  logSum,
  type BallArithmetic,
  type Enclosure,
} from '../../../reference/balls.js';
import { add, divide, multiply, squareRoot, valueOfInteger } from '../../../reference/floats.js';
import {
  mirrored,
  product,
  type Formula,
  type Formulas,
  type Vector,
} from '../../lib/network/formulas.js';

/**
 * (cos θ, sin θ) for tan 2θ = slope and |θ| ≤ π/4, by the half-angle identities. The bounds are of first
 * order in u = 2^-precision. A unit's tan θ has at most the slope's relative error and 2.75u more. Its
 * cosine takes sin²θ of that and of u/2, and adds 2.5u; its sine takes at most all of it, and adds 3.5u.
 */
function halfAngle(balls: BallArithmetic, slope: Enclosure): Vector {
  // The slope's square is the first value on a unit's way that can leave the exponents' range.
  const square = balls.mul(slope, slope);
  if (typeof slope === 'string') return [slope, slope];
  if (typeof square === 'string') return [square, square];

  const rounding = [balls.bits, 'nearest'] as const;
  const [zero, one, two] = [valueOfInteger(0n), valueOfInteger(1n), valueOfInteger(2n)];
  const secant = squareRoot(add(one, square.centre.re, ...rounding), ...rounding);
  const cos2 = divide(one, secant, ...rounding);
  const sin2 = multiply(slope.centre.re, cos2, ...rounding);
  const cos = squareRoot(divide(add(one, cos2, ...rounding), two, ...rounding), ...rounding);
  const sin = divide(sin2, multiply(two, cos, ...rounding), ...rounding);
  const [cosine, sine] = [
    { re: cos, im: zero },
    { re: sin, im: zero },
  ];

  const u = (count: number): number => Math.log2(count) - balls.format.precision;
  const slopeError = sin.kind === 'zero' ? -Infinity : slope.logRadius - logModulus(slope.centre);
  const tanError = logSum(slopeError, u(2.75));
  const cosError = logSum(2 * logModulus(sine) + logSum(tanError, u(0.5)), u(2.5));
  const { mayLeaveRange } = square;
  return [
    { centre: cosine, logRadius: logModulus(cosine) + cosError, mayLeaveRange },
    { centre: sine, logRadius: logModulus(sine) + logSum(tanError, u(3.5)), mayLeaveRange },
  ];
}

/**
 * Lᵀ [a b; c d] R is diagonal if L and R turn by σ − δ and σ + δ, where tan 2σ = (b + c) / (d − a) and
 * tan 2δ = (c − b) / (a + d). The cell adds 2^-500 to both divisors.
 */
const svdCell: Formula['outputs'] = (balls, [a, b, c, d]) => {
  const turnOf = (rise: Enclosure, run: Enclosure): Vector =>
    halfAngle(balls, balls.div(rise, balls.add(run, balls.constant(1n, -500))));
  const sigma = turnOf(balls.add(b, c), balls.sub(d, a));
  const delta = turnOf(balls.sub(c, b), balls.add(a, d));
  const [left, right] = [
    product(balls, sigma, mirrored(balls, delta)),
    product(balls, sigma, delta),
  ];
  // A row times [cos sin; -sin cos] is a complex product.
  const [top, bottom] = [product(balls, [a, b], right), product(balls, [c, d], right)];
  const [p] = product(balls, [top[0], bottom[0]], left);
  const [, q] = product(balls, [top[1], bottom[1]], left);
  return { p, q, c1: left[0], s1: left[1], c2: right[0], s2: right[1] };
};

export default { online_svd_cell: { inputs: 'abcd', outputs: svdCell } } satisfies Formulas;
