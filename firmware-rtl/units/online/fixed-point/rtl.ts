import type { FrameDesignOf } from '../../lib/frame/rtl.js';
import { Circuit } from '../../lib/online/circuit.js';
import { coreOf } from '../../lib/online/cores.js';
import type { CoreKind } from '../../lib/online/operators.js';
import { complexParts, parallelOperands, serialOperands } from '../../lib/operand-wires.js';
import { PAPERS, withHeader } from '../../lib/unit-header.js';

const FORMULAS: Record<CoreKind, string> = {
  add: 'x + y',
  multiply: 'x y',
  square: 'x^2',
  conjugate: 'x conj(x)',
  constant: 'c x',
  multiply_add: 'c x + y',
  divide: 'x / y',
  root: 'sqrt(x)',
};

/** One fixed-point operator as a unit. The constant c, if it has one, is the parallel word. */
export const fixedDesign: FrameDesignOf = (sizes, format) => {
  const { name, precision, system } = sizes;
  const kind = sizes.operator as CoreKind;
  const digits = format.frameBeats;
  const hasConstant = format.parallelBits > 0;
  const constant = !hasConstant ? [] : system.isComplex ? complexParts(['c']) : ['c'];
  const core = coreOf({
    module: `${name}_core`,
    system,
    kind,
    digits,
    last: format.firstPosition + format.digitBeats - 1,
    parallelBits: hasConstant ? precision : undefined,
  });
  const circuit = new Circuit(system);
  const serial = ['x', 'y'].slice(0, core.operands);
  if (hasConstant) circuit.write(parallelOperands(constant, precision));
  const result = circuit.operate('result', core, serialOperands(circuit, serial, digits), constant);
  const header = {
    algorithm: `z = ${FORMULAS[kind]}, on-line, for fractions of ${digits} digits. Zeros follow the operands' last digits.
    ${core.config.module} states the recurrence and the selection function.`,
    system,
    parallel: constant.join(', then '),
    beat: `a digit of ${serial.join(', then of ')}`,
    result: 'z',
    paper: system.isComplex ? PAPERS.mcIlhenny : hasConstant ? PAPERS.tenca : PAPERS.tu,
  };
  return withHeader(format, header, circuit.design(result, format));
};
