import { RADIX_2 } from '../../../../protocol/signed-digits.js';
import type { FrameDesignOf } from '../../lib/frame/rtl.js';
import { Circuit, type Stream } from '../../lib/online/circuit.js';
import { coreOf } from '../../lib/online/cores.js';
import { parallelOperands, serialOperands } from '../../lib/operand-wires.js';
import { PAPERS, withHeader } from '../../lib/unit-header.js';
import { recurrenceTerms } from './codec.js';

export const recurrenceDesign: FrameDesignOf = (sizes, format) => {
  const { name, precision, system } = sizes;
  const { unknowns = 0, terms = 0 } = sizes.parameters;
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
  const coefficients = earlier.flatMap((others, i) => others.map((k) => `a${i}_${k}`));
  const constants = earlier.map((_, i) => `c${i}`);
  const circuit = new Circuit(system);
  circuit.write(parallelOperands(coefficients, precision));
  const solved: Stream[] = [];
  for (const [i, constant] of serialOperands(circuit, constants, digits).entries()) {
    // The nearest unknown comes last, so that it passes through one module and not all.
    const add = (sum: Stream, k: number): Stream =>
      circuit.operate(`x${i}_with${k}`, core, [solved[k] ?? sum, sum], [`a${i}_${k}`]);
    solved.push((earlier[i] ?? []).reduce(add, constant));
  }
  const header = {
    algorithm: `Solves a linear recurrence of order ${terms} on-line, for i from 0 to ${unknowns - 1}:

    \tx[i] = c[i] + the sum of a[i][k] x[k], for k from max(0, i - ${terms}) to i - 1

    Each term has a multiply-add, ${core.config.module}. The stream xI_withK is the sum
    for x[I] up to the term in x[K]. Every such sum must stay below 1 in magnitude.`,
    system,
    parallel: 'the coefficients a[i][k], in order of i and then of k',
    beat: 'a digit of each constant, c[0] highest',
    result: 'a digit of each unknown, x[0] highest',
    paper: PAPERS.tenca,
  };
  return withHeader(format, header, circuit.design(circuit.gather(solved), format));
};

export const polynomialDesign: FrameDesignOf = (sizes, format) => {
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
  const addends = Array.from({ length: degree }, (_, index) => `a${degree - 1 - index}`);
  circuit.write(parallelOperands(addends, precision));
  const [x, leading] = serialOperands(circuit, ['x', `a${degree}`], precision) as [Stream, Stream];
  const result = addends.reduce(
    (sum, addend, index) => circuit.operate(`p${degree - 1 - index}`, core, [sum, x], [addend]),
    leading,
  );
  const header = {
    algorithm: `Evaluates a polynomial of degree ${degree} on-line, by Horner's rule:

    \tp[${degree}] = a[${degree}];  p[i] = p[i+1] x + a[i], for i from ${degree - 1} down to 0

    Each step has an AX+B unit, ${core.config.module}, whose residual starts from a[i].
    x and every coefficient must be below 1/2 in magnitude.`,
    system: RADIX_2,
    parallel: `the coefficients below a[${degree}], a[0] lowest`,
    beat: `{x, a[${degree}]}`,
    result: 'p[0]',
    paper: 'Ercegovac and Lang, "On-Line Arithmetic Algorithms and Structures for VLSI"',
  };
  return withHeader(format, header, circuit.design(result, format));
};
