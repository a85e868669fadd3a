// IEEE 754 arithmetic on BigInt, with a choice of the faults that float units have.
// It shares nothing with the generators whose strength it measures.
import { referenceIsqrt } from '../../../firmware-rtl/reference/integers.js';

export const SOFT_FORMATS = {
  16: { precision: 11, minUlp: -24, maxUlp: 5 },
  32: { precision: 24, minUlp: -149, maxUlp: 104 },
  64: { precision: 53, minUlp: -1074, maxUlp: 971 },
};

const abs = (value) => (value < 0n ? -value : value);
const lengthOf = (value) => abs(value).toString(2).length;
const low = (value, bits) => BigInt.asUintN(Math.max(0, bits), value);
const view = new DataView(new ArrayBuffer(8));

/** A finite value that is not zero, as m * 2^e with an m of exactly `precision` bits. A bigint is its own m. */
function unpack(value, { precision }) {
  if (typeof value === 'bigint') return { m: value, e: 0 };
  view.setFloat64(0, Math.abs(value));
  const bits = view.getBigUint64(0);
  const field = Number(bits >> 52n);
  const whole = low(bits, 52) | (field > 0 ? 1n << 52n : 0n);
  const surplus = lengthOf(whole) - precision;
  const m = whole >> BigInt(surplus);
  return { m: value < 0 ? -m : m, e: Math.max(field, 1) - 1075 + surplus };
}

const times = (x, y) => ({ m: x.m * y.m, e: x.e + y.e });

function plus(x, y) {
  const e = Math.min(x.e, y.e);
  return { m: (x.m << BigInt(x.e - e)) + (y.m << BigInt(y.e - e)), e };
}

/** Exact results. Quotients and roots have `extra` bits more than the format, and then a remainder. */
const EXACT = {
  add: ([a, b]) => plus(a, b),
  multiply: ([a, b]) => times(a, b),
  fma: ([a, b, c]) => plus(times(a, b), c),
  convert: ([a]) => a,
  divide([a, b], precision, extra) {
    const shift = precision + extra;
    const scaled = a.m << BigInt(shift);
    return { m: scaled / b.m, e: a.e - b.e - shift, hasRemainder: scaled % b.m !== 0n };
  },
  root([a], precision, extra) {
    const shift = precision + 2 * extra + ((a.e + precision) & 1);
    const scaled = a.m << BigInt(shift);
    const m = referenceIsqrt(scaled);
    return { m, e: (a.e - shift) / 2, hasRemainder: m * m !== scaled };
  },
};

/** An exact result, cut where the format rounds it. `rest` is what lies below the guard bit. */
function cut({ m, e, hasRemainder = false }, { precision, minUlp }) {
  const normalUlp = e + lengthOf(m) - precision;
  const ulp = Math.max(normalUlp, minUlp);
  const restBits = ulp - e - 1;
  const withGuard = abs(m) >> BigInt(restBits);
  const [kept, guard] = [withGuard >> 1n, (withGuard & 1n) === 1n];
  const rest = low(abs(m), restBits);
  return {
    sign: m < 0n ? -1 : 1,
    kept,
    guard,
    rest,
    restBits,
    hasRemainder,
    ulp,
    denormalised: ulp - normalUlp,
  };
}

function round(parts, { precision, maxUlp }, fault) {
  const { sign, kept, guard, restBits, denormalised, ulp } = parts;
  let { rest, hasRemainder } = parts;
  const isSubnormal = denormalised > 0;
  if (fault === 'sticky lost on subnormals' && isSubnormal) [rest, hasRemainder] = [0n, false];
  if (fault === 'denormalising drops bits') rest = low(rest, restBits - denormalised);
  if (fault === 'denormalising drops the old sticky' && isSubnormal)
    [rest, hasRemainder] = [rest - low(rest, restBits - denormalised), false];
  if (fault === 'sticky lacks its lowest bit') rest &= ~1n;
  if (fault === 'remainder ignored') hasRemainder = false;
  const tiesAway = fault === 'ties away' || (fault === 'ties away on subnormals' && isSubnormal);
  const roundsUp = guard && (rest !== 0n || hasRemainder || tiesAway || (kept & 1n) === 1n);
  let units = Number(kept) + Number(roundsUp);
  const carries = units === 2 ** precision;
  if (carries && fault === 'rounding carry lost') units /= 2;
  if (carries && ulp === maxUlp && fault === 'no overflow after rounding') units--;
  if (isSubnormal && units === 2 ** (precision - 1) && fault === 'never rounds up to normal')
    units--;
  if (ulp > maxUlp || (ulp === maxUlp && units === 2 ** precision)) return sign * Infinity;
  return sign * units * 2 ** (ulp >> 1) * 2 ** (ulp - (ulp >> 1));
}

/** The cut result of finite operands that are not zero; otherwise, and for a negative root, undefined. */
export function unrounded(op, operands, format, resultFormat = format) {
  if (operands.some((x) => x === 0 || !Number.isFinite(Number(x)))) return undefined;
  if (op === 'root' && operands[0] < 0) return undefined;
  // With so many extra bits, only the nearest of near-ties hang on the remainder.
  const extra = format.precision - 3;
  const exact = EXACT[op](
    operands.map((x) => unpack(x, format)),
    format.precision,
    extra,
  );
  return exact.m === 0n ? 'cancelled' : cut(exact, resultFormat);
}

/** The result of what `unrounded` gave, from a unit with this fault or with none. */
export function rounded(parts, format, fault = undefined) {
  if (parts === 'cancelled') return fault === 'exact zero sum is negative' ? -0 : 0;
  return round(parts, format, fault);
}
