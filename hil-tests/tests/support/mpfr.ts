import { init } from 'gmp-wasm';
import { Float } from '../../../host/numbers/float.js';

const { binding: mpfr } = await init();
const MODES = { nearest: 0, zero: 1, up: 2, down: 3, away: 4 };

function withNumbers(precisions, use) {
  const numbers = precisions.map((precision) => {
    const number = mpfr.mpfr_t();
    mpfr.mpfr_init2(number, precision);
    return number;
  });
  try {
    return use(...numbers);
  } finally {
    for (const number of numbers) {
      mpfr.mpfr_clear(number);
      mpfr.mpfr_t_free(number);
    }
  }
}

function set(number, text, rounding = 'nearest') {
  const pointer = mpfr.malloc_cstr(text);
  if (mpfr.mpfr_set_str(number, pointer, 0, MODES[rounding]) !== 0)
    throw new Error(`MPFR cannot read ${text}`);
  mpfr.free(pointer);
}

/** The number's digits in a base, and the power of that base just above the first. */
function digitsOf(number, base, count, rounding) {
  const exponent = mpfr.malloc(4);
  const pointer = mpfr.mpfr_get_str(0, exponent, base, count, number, MODES[rounding]);
  const digits = Buffer.from(mpfr.mem.subarray(pointer, mpfr.mem.indexOf(0, pointer))).toString();
  const top = mpfr.memView.getInt32(exponent, true);
  mpfr.mpfr_free_str(pointer);
  mpfr.free(exponent);
  return { digits, top };
}

function toFloat(number) {
  const { digits, top } = digitsOf(number, 16, 0, 'nearest');
  return Float.from(
    digits.includes('@')
      ? digits.replaceAll('@', '')
      : digits.replace(/^(-?)(.*)/, (_, sign, hex) => `${sign}0x0.${hex}p${4 * top}`),
  );
}

const lengthOf = (value) => value.mantissa.toString(2).length;

/** MPFR's own result for add, sub, mul, div or sqrt, as exact text. */
export function mpfrResult(op, x, y, { precision, rounding }) {
  return withNumbers([precision, lengthOf(x), lengthOf(y)], (z, a, b) => {
    set(a, String(x));
    set(b, String(y));
    mpfr[`mpfr_${op}`](z, ...(op === 'sqrt' ? [a] : [a, b]), MODES[rounding]);
    return String(toFloat(z));
  });
}

export function mpfrParse(text, { precision, rounding }) {
  return withNumbers([precision], (number) => {
    set(number, text, rounding);
    return String(toFloat(number));
  });
}

export function mpfrDecimal(value, count, rounding) {
  return withNumbers([lengthOf(value)], (number) => {
    set(number, String(value));
    return digitsOf(number, 10, count, rounding);
  });
}

/** MPFR's sin, cos, atan2 or hypot of exact operands, to `precision` bits. */
export function mpfrFunction(name, operands, precision) {
  return withNumbers([precision, ...operands.map(lengthOf)], (z, ...args) => {
    args.forEach((arg, index) => set(arg, String(operands[index])));
    mpfr[`mpfr_${name}`](z, ...args, MODES.nearest);
    return toFloat(z);
  });
}
