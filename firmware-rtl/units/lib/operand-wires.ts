// Named wires for the operands that lh_frame_port gives side by side.
import { concatenation, lines, logicType } from '../../verilog.js';
import { wordBits } from './frame/format.js';
import type { Circuit, Stream } from './online/circuit.js';
import { wrapped } from './unit-header.js';

/** The names of the real and imaginary parts of these complex values. */
export const complexParts = (names: readonly string[]): string[] =>
  names.flatMap((name) => [`${name}_re`, `${name}_im`]);

/** Declares a wire for each of a signal's equal fields, highest first, under a comment. */
export function namedFields(
  comment: string,
  signal: string,
  names: readonly string[],
  bits: number,
): string {
  const statements = [
    `${logicType(bits)} ${names.join(', ')};`,
    `assign ${concatenation(names)} = ${signal};`,
  ];
  return `${lines([`// ${comment}`, ...statements.map((text) => lines(wrapped(text), 6))])}\n`;
}

export function parallelOperands(names: readonly string[], precision: number): string {
  const comment = `Parallel operands, in two's complement: sign, integer bit and ${precision} fraction bits.`;
  return namedFields(comment, 'parallel', names, wordBits(precision));
}

/** The streams of the operands in a beat. The wire of the operand x is `x_digit`. */
export function serialOperands(
  circuit: Circuit,
  names: readonly string[],
  length: number,
  bits = circuit.system.digitBits,
): Stream[] {
  const wires = names.map((name) => `${name}_digit`);
  circuit.write(namedFields('A digit of each serial operand.', 'beat', wires, bits));
  return circuit
    .lanes(names.length, length, bits)
    .map((lane, index) => ({ ...lane, digit: wires[index] as string }));
}
