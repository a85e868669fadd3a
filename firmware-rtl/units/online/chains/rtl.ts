import { RADIX_2 } from '../../../../protocol/signed-digits.js';
import type { FrameFormat, Sizes } from '../../lib/frame/format.js';
import { parallelWords, type FrameDesign } from '../../lib/frame/rtl.js';
import { Circuit, type Stream } from '../../lib/online/circuit.js';
import { coreOf } from '../../lib/online/cores.js';
import { recurrenceTerms } from './codec.js';

/** x[i] = c[i] + the sum of a[i][j] x[j] over the last few j, with a multiply-add for each term. */
export function recurrenceDesign(sizes: Sizes, format: FrameFormat): FrameDesign {
  const { name, precision, system } = sizes;
  const { radix, unknowns = 0, terms = 0 } = sizes.parameters;
  const digits = format.frameBeats;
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
  const coefficients = parallelWords(count, precision);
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
  return {
    purpose: `Solves a linear recurrence of ${unknowns} unknowns and ${terms} terms on-line, in radix ${radix}.
    A beat holds a digit of each constant. Every partial sum must stay below 1.`,
    ...circuit.design(circuit.gather(solved), format),
  };
}

/** Horner's rule on a chain of AX+B units. */
export function polynomialDesign(sizes: Sizes, format: FrameFormat): FrameDesign {
  const { name, precision } = sizes;
  const { degree = 0 } = sizes.parameters;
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
  const result = parallelWords(degree, precision).reduce(
    (sum, addend, index) => circuit.operate(`horner${index}`, core, [sum, x], [addend]),
    leading,
  );
  return {
    purpose: `A polynomial of degree ${degree}, on-line. A beat holds a digit of x and of the leading coefficient;
    the parallel word holds the others, highest first. All are below 1/2 in size.`,
    ...circuit.design(result, format),
  };
}
