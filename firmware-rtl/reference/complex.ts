// Complex arithmetic on finite values, to within a few units of 2^-bits times the result's modulus.
import type { ComplexParts, FloatParts as Value } from '../../protocol/float-parts.js';
import { add, divide, multiply, negate, squareRoot, exponentOf, valueOfInteger } from './floats.js';
import { lengthOf } from './integers.js';

const ZERO = valueOfInteger(0n);

const exactProduct = (x: Value, y: Value): Value => multiply(x, y, Infinity, 'nearest');
const withSign = (value: Value, negative = false): Value => ({ ...value, negative });

/** Sums the terms largest first, which is exact wherever they can cancel. */
function total(bits: number, ...terms: Value[]): Value {
  const room = terms.reduce((sum, { mantissa }) => sum + lengthOf(mantissa), bits);
  const exponent = (term: Value): number =>
    term.kind === 'finite' ? exponentOf(term) : -Number.MAX_VALUE;
  return terms
    .sort((a, b) => exponent(b) - exponent(a))
    .reduce((sum, term) => add(sum, term, room, 'nearest'));
}

export const conjugate = ({ re, im }: ComplexParts): ComplexParts => ({ re, im: negate(im) });
export const negated = ({ re, im }: ComplexParts): ComplexParts => ({
  re: negate(re),
  im: negate(im),
});

export function complexSum(x: ComplexParts, y: ComplexParts, bits: number): ComplexParts {
  return { re: total(bits, x.re, y.re), im: total(bits, x.im, y.im) };
}

export function complexProduct(
  x: ComplexParts,
  y: ComplexParts,
  bits: number,
  w: ComplexParts = { re: ZERO, im: ZERO },
): ComplexParts {
  return {
    re: total(bits, exactProduct(x.re, y.re), negate(exactProduct(x.im, y.im)), w.re),
    im: total(bits, exactProduct(x.re, y.im), exactProduct(x.im, y.re), w.im),
  };
}

export function complexQuotient(x: ComplexParts, y: ComplexParts, bits: number): ComplexParts {
  const { re, im } = complexProduct(x, conjugate(y), bits);
  const norm = complexProduct(y, conjugate(y), bits).re;
  return { re: divide(re, norm, bits, 'nearest'), im: divide(im, norm, bits, 'nearest') };
}

function modulusOf(x: ComplexParts, bits: number): Value {
  return squareRoot(complexProduct(x, conjugate(x), bits).re, bits, 'nearest');
}

/** The principal root of a value that is not zero. */
export function complexRoot(x: ComplexParts, bits: number): ComplexParts {
  const twice = squareRoot(
    exactProduct(total(bits, modulusOf(x, bits), withSign(x.re)), valueOfInteger(2n)),
    bits,
    'nearest',
  );
  const [large, small] = [
    exactProduct(twice, valueOfInteger(1n, -1)),
    divide(withSign(x.im), twice, bits, 'nearest'),
  ];
  const [re, im] = x.re.negative ? [small, large] : [large, small];
  return { re, im: withSign(im, x.im.negative) };
}
