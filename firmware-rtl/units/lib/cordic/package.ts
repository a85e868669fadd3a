import { COMMAND_BYTES, RowCommand } from '../../../../protocol/rotations.js';
import { lines, type RtlFile } from '../../../verilog.js';

export function cordicPackage(): RtlFile {
  return {
    name: 'lh_cordic.sv',
    text: `// What the CORDIC units share.

package lh_cordic;
  localparam int CommandBytes = ${COMMAND_BYTES};
  ${lines(Object.entries(RowCommand).map(([name, code]) => `localparam logic [7:0] ${name} = 8'd${code};`))}

  // What an angle unit tells the rotators. With d = 2^-shift, or minus that, or zero, a step is
  // (x, y) <- (x + d * y, y - d * x), which turns clockwise; or if it scales, (x + d * x, y + d * y).
  localparam int StepBits = 13;
  typedef struct packed {
    logic       last;
    logic       scales;
    logic       zero;
    logic       negative;
    logic [8:0] shift;
  } step_t;
endpackage
`,
  };
}
