import { invalidArgument } from '../../protocol/errors.js';
import type { FloatParts } from '../../protocol/float-parts.js';
import { guardOperators } from './coercion.js';
import { floatOperand } from './comparable.js';
import { Float, exponentOf, type FloatLike } from './float.js';

/** A complex result, with parts of any length. */
export interface Complex {
  readonly re: Float;
  readonly im: Float;
}

/** A real value, `[re, im]` or `{ re, im }`. */
export type ComplexLike =
  FloatLike | readonly [FloatLike, FloatLike] | { readonly re: FloatLike; readonly im: FloatLike };

/** A complex number whose parts are doubles. */
export interface ComplexNumber {
  readonly re: number;
  readonly im: number;
}

/** Rows of finite entries, all of one length. */
export type ComplexMatrix = readonly (readonly (
  number | readonly [number, number] | ComplexNumber
)[])[];

export function partsOf(value: unknown, role = 'a complex value'): [unknown, unknown] {
  if (typeof value !== 'object' || value instanceof Float) return [value, 0];
  if (Array.isArray(value) && value.length === 2) return [value[0], value[1]];
  if (value !== null && 're' in value && 'im' in value) return [value.re, value.im];
  throw invalidArgument(`${role} must be a real value, [re, im] or { re, im }`);
}

export function complexOperand(value: ComplexLike, precision: number): Complex {
  const [re, im] = partsOf(value) as [FloatLike, FloatLike];
  return { re: floatOperand(re, precision), im: floatOperand(im, precision) };
}

const OPERATOR_GUARD = {
  name: 'a complex value',
  advice: "use its re and im, or a device's cadd, csub, cmul and cdiv",
};

/** A complex value as a caller gets it. */
export const complexResult = ({ re, im }: Complex): Complex =>
  guardOperators({ re, im }, OPERATOR_GUARD);

export function mapParts<T>(
  { re, im }: { readonly re: T; readonly im: T },
  change: (part: T) => Float,
): Complex {
  return { re: change(re), im: change(im) };
}

export const withSign = (value: FloatParts, negative: boolean): Float =>
  new Float({ ...value, negative });

/** The exponent of the larger part, as `exponentOf` gives it. */
export const complexExponentOf = ({ re, im }: Complex): number =>
  Math.max(exponentOf(re), exponentOf(im));

/** value * 2^shift, exactly. */
export const shifted = (value: Complex, shift: number): Complex =>
  mapParts(
    value,
    (part) => new Float({ ...(part as FloatParts), exponent: part.exponent + shift }),
  );
