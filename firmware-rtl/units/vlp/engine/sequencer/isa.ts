import {
  COUNTERS,
  GUARD_WORDS,
  KINDS,
  MAX_INSTRUCTIONS,
  Opcode,
  Order,
  REGISTERS,
  ROUNDINGS,
  Status,
} from '../../../../../protocol/instructions.js';
import { VlpOperation } from '../../../../../protocol/messages.js';
import { lines, type RtlFile } from '../../../../verilog.js';

export function isaPackage(): RtlFile {
  const group = (bits: number, values: Record<string, number>): string =>
    lines(
      Object.entries(values).map(
        ([name, value]) => `localparam logic [${bits - 1}:0] ${name} = ${bits}'d${value};`,
      ),
    );
  const rounding = (name: (typeof ROUNDINGS)[number]): number => ROUNDINGS.indexOf(name);
  const kind = (name: (typeof KINDS)[number]): number => KINDS.indexOf(name);

  return {
    name: 'lh_isa.sv',
    text: `// The program sequencer's instruction set.

package lh_isa;
  localparam int Registers = ${REGISTERS};
  localparam int Counters = ${COUNTERS};
  localparam int MaxInstructions = ${MAX_INSTRUCTIONS};
  localparam int GuardWords = ${GUARD_WORDS};

  ${group(8, Opcode)}

  ${group(3, Status)}

  ${group(4, Order)}

  ${group(3, { Nearest: rounding('nearest'), TowardZero: rounding('zero'), Up: rounding('up'), Down: rounding('down'), Away: rounding('away') })}

  // The upper bit marks the kinds that are not numbers of any size.
  ${group(2, { Zero: kind('zero'), Finite: kind('finite'), Infinite: kind('infinite'), Nan: kind('nan') })}

  ${group(3, {
    EngineMultiply: VlpOperation.VLP_MULTIPLY,
    EngineDivideShort: VlpOperation.VLP_DIVIDE_SHORT,
    EngineDivideExact: VlpOperation.VLP_DIVIDE_EXACT,
    EngineRootShort: VlpOperation.VLP_ROOT_SHORT,
    EngineRootExact: VlpOperation.VLP_ROOT_EXACT,
  })}
endpackage
`,
  };
}
