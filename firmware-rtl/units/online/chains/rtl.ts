import { MAX_DIGIT_BITS } from '../../../../protocol/digits.js';
import { RADIX_2, realSystem } from '../../../../protocol/signed-digits.js';
import { demandInteger } from '../../../config-rules.js';
import { recordUnit, wordBits, type RecordUnit, type Sizes } from '../../lib/frame/rtl.js';
import { Circuit, type Stream } from '../../lib/online/circuit.js';
import { coreOf } from '../../lib/online/cores.js';
import { digitsFor, settingWords } from '../fixed-point/rtl.js';

/** For each unknown, the earlier ones that it depends on, farthest first. */
export function recurrenceTerms(unknowns: number, terms: number): number[][] {
  return Array.from({ length: unknowns }, (_, index) => {
    const count = Math.min(terms, index);
    return Array.from({ length: count }, (__, term) => index - count + term);
  });
}

/** x[i] = c[i] + the sum of a[i][j] x[j] over the last few j, with a multiply-add for each term. */
export function recurrenceUnit(sizes: Sizes): RecordUnit {
  const { name, precision, radix = 2, unknowns = 2, terms = 1 } = sizes;
  const system = realSystem(radix);
  demandInteger('unknowns', unknowns, 2, Math.floor(MAX_DIGIT_BITS / system.digitBits));
  demandInteger('terms', terms, 1, unknowns - 1);
  const digits = digitsFor(system, precision);
  const core = coreOf({
    module: `${name}_core`,
    system,
    kind: 'multiply_add',
    digits,
    last: digits,
    isFraction: true,
    parallelBits: precision,
  });
  const earlier = recurrenceTerms(unknowns, terms);
  const count = earlier.flat().length;
  const coefficients = settingWords(count, precision);
  const circuit = new Circuit(system);
  const solved: Stream[] = [];
  for (const [index, constant] of circuit.lanes(unknowns, digits).entries()) {
    // The nearest unknown comes last, so that it passes through one module and not all.
    const add = (sum: Stream, other: number): Stream =>
      circuit.operate(
        `x${index}_with${other}`,
        core,
        [solved[other] ?? sum, sum],
        coefficients.splice(0, 1),
      );
    solved.push((earlier[index] ?? []).reduce(add, constant));
  }
  return recordUnit(sizes, {
    purpose: `Solves a linear recurrence of ${unknowns} unknowns and ${terms} terms on-line, in radix ${radix}.
    A beat holds a digit of each constant. Every partial sum must stay below 1.`,
    ...circuit.design(circuit.gather(solved), {
      beatBits: unknowns * system.digitBits,
      recordBeats: digits,
      settingBits: count * wordBits(precision),
    }),
  });
}

/** Horner's rule on a chain of AX+B units. */
export function polynomialUnit(sizes: Sizes): RecordUnit {
  const { name, precision, degree = 1 } = sizes;
  demandInteger('degree', degree, 1, 32);
  const core = coreOf({
    module: `${name}_core`,
    system: RADIX_2,
    kind: 'multiply',
    digits: precision,
    last: precision,
    parallelBits: precision,
  });
  const circuit = new Circuit(RADIX_2);
  const [x, leading] = circuit.lanes(2, precision) as [Stream, Stream];
  const result = settingWords(degree, precision).reduce(
    (sum, addend, index) => circuit.operate(`horner${index}`, core, [sum, x], [addend]),
    leading,
  );
  return recordUnit(sizes, {
    purpose: `A polynomial of degree ${degree}, on-line. A beat holds a digit of x and of the leading coefficient;
    the setting holds the others, highest first. All are below 1/2 in size.`,
    ...circuit.design(result, {
      beatBits: 2 * RADIX_2.digitBits,
      recordBeats: precision,
      settingBits: degree * wordBits(precision),
    }),
  });
}
