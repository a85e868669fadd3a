// The complex functions on any operands. Infinities, NaNs and zeros follow Annex G of C99.
import type { ComplexParts, FloatParts as Value } from '../../protocol/float-parts.js';
import {
  complexProduct,
  complexQuotient,
  complexRoot,
  complexSum,
  conjugate,
  negated,
} from './complex.js';
import { multiply, valueOfInteger } from './floats.js';

const [ZERO, ONE] = [valueOfInteger(0n), valueOfInteger(1n)];
const INFINITY: Value = { ...ZERO, kind: 'infinite' };
const NAN: Value = { ...ZERO, kind: 'nan' };

const has = ({ re, im }: ComplexParts, kind: Value['kind']): boolean =>
  [re.kind, im.kind].includes(kind);
const isAll = ({ re, im }: ComplexParts, kind: Value['kind']): boolean =>
  re.kind === kind && im.kind === kind;
const isFinitePair = (z: ComplexParts): boolean => !has(z, 'infinite') && !has(z, 'nan');
const copySign = (magnitude: Value, { negative }: Value): Value => ({ ...magnitude, negative });
const eachPart = ({ re, im }: ComplexParts, change: (part: Value) => Value): ComplexParts => ({
  re: change(re),
  im: change(im),
});
const scaledBy = (z: ComplexParts, factor: Value): ComplexParts =>
  eachPart(z, (part) => multiply(part, factor, 1, 'nearest'));

/** G.3: one infinite part makes an infinity, whatever the other is. This is its direction. */
const boxed = (z: ComplexParts): ComplexParts =>
  eachPart(z, (part) => copySign(part.kind === 'infinite' ? ONE : ZERO, part));

/** G.5.1: an infinity times anything but zero is an infinity. */
function product(x: ComplexParts, y: ComplexParts, bits: number): ComplexParts {
  const plain = complexProduct(x, y, bits);
  if (!isAll(plain, 'nan') || !(has(x, 'infinite') || has(y, 'infinite'))) return plain;
  const tamed = (z: ComplexParts): ComplexParts =>
    has(z, 'infinite') ? boxed(z) : eachPart(z, (part) => (part.kind === 'nan' ? ZERO : part));
  return scaledBy(complexProduct(tamed(x), tamed(y), bits), INFINITY);
}

/** G.5.1: nonzero / zero and infinite / finite are infinities, and finite / infinite is a zero. */
function quotient(x: ComplexParts, y: ComplexParts, bits: number): ComplexParts {
  if (isAll(y, 'zero')) return scaledBy(x, copySign(INFINITY, y.re));
  const plain = complexQuotient(x, y, bits);
  if (!isAll(plain, 'nan')) return plain;
  if (has(x, 'infinite') && isFinitePair(y))
    return scaledBy(complexProduct(boxed(x), conjugate(y), bits), INFINITY);
  // Adding -0 leaves the sign of a zero as it is.
  if (has(y, 'infinite') && isFinitePair(x))
    return scaledBy(
      complexProduct(x, conjugate(boxed(y)), bits, negated({ re: ZERO, im: ZERO })),
      ZERO,
    );
  return plain;
}

/** G.6.4.2, which lists the upper half-plane; the root of a conjugate is the root's conjugate. */
function root(z: ComplexParts, bits: number): ComplexParts {
  const { re, im } = z;
  if (im.negative) return conjugate(root(conjugate(z), bits));
  if (isAll(z, 'zero')) return { re: ZERO, im: ZERO };
  if (isFinitePair(z)) return complexRoot(z, bits);
  if (im.kind === 'infinite') return { re: INFINITY, im: INFINITY };
  if (re.kind !== 'infinite') return { re: NAN, im: NAN };
  const other = im.kind === 'nan' ? NAN : ZERO;
  return re.negative ? { re: other, im: INFINITY } : { re: INFINITY, im: other };
}

/** A finite result is within a few units of 2^-bits times its modulus. */
export const COMPLEX_REFERENCES = {
  cadd: ([x, y], bits) => complexSum(x, y, bits),
  csub: ([x, y], bits) => complexSum(x, negated(y), bits),
  cmul: ([x, y], bits) => product(x, y, bits),
  cfma: ([x, y, w], bits) =>
    [x, y].every(isFinitePair)
      ? complexProduct(x, y, bits, w)
      : complexSum(product(x, y, bits), w, bits),
  cdiv: ([x, y], bits) => quotient(x, y, bits),
  csqrt: ([x], bits) => root(x, bits),
} satisfies Record<
  string,
  (args: readonly [ComplexParts, ComplexParts, ComplexParts], bits: number) => ComplexParts
>;
