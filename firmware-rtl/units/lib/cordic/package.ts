import { COMMAND_BYTES, RowCommand } from '../../../../protocol/rotations.js';
import { range, type RtlFile } from '../../../verilog.js';

/** The kind of step that a row of a redundant angle unit's table sends to the rotators. */
export const Sends = { Nothing: 0, Sigma: 1, Radix4: 2, Scaling: 3 } as const;

/** An enumeration, since lint would object to a localparam that one design does not use. */
function enumeration(
  type: string,
  bits: number,
  prefix: string,
  codes: Record<string, number>,
): string {
  const items = Object.entries(codes).map(([name, code]) => `${prefix}${name} = ${bits}'d${code}`);
  return `typedef enum logic ${range(bits)} {
    ${items.join(',\n    ')}
  } ${type};`;
}

export function cordicPackage(): RtlFile {
  return {
    name: 'lh_cordic.sv',
    text: `// The types and codes that the CORDIC units share.

package lh_cordic;
  // A command is a one-byte code, and then a, b, count and stride in two bytes each.
  localparam int CommandBytes = ${COMMAND_BYTES};
  typedef logic [8*CommandBytes-1:0] command_t;
  ${enumeration('code_e', 8, '', RowCommand)}

  // A step, which an angle unit sends to the rotators. With sigma in {-1, 0, 1} and
  // d = sigma * 2^-shift, it is one of:
  //
  //   a microrotation, clockwise by atan(d):  (x, y) <- (x + d * y, y - d * x)
  //   a scaling by 1 + d:                     (x, y) <- (x + d * x, y + d * y)
  //
  // The widest unit's shifts are a little over 256.
  localparam int ShiftBits = 9;
  typedef struct packed {
    logic                 last;      // High in a rotation's last step.
    logic                 scales;    // High for a scaling, and low for a microrotation.
    logic                 zero;      // High if sigma = 0.
    logic                 negative;  // High if sigma = -1. It is ignored if zero is high.
    logic [ShiftBits-1:0] shift;
  } step_t;
  // The width of step_t: four flags and the shift.
  localparam int StepBits = 4 + ShiftBits;

  // The kind of step that a row of a redundant angle unit's table sends: none, a microrotation by
  // sigma, a microrotation by a radix-4 digit of the tail, or a scaling.
  ${enumeration('sends_e', 2, 'Sends', Sends)}

  // The phases of an SVD round. Bit 1 is low in vectoring mode, and high in rotation mode.
  ${enumeration('phase_e', 2, 'Phase', { Sum: 0, Difference: 1, Left: 2, Right: 3 })}
endpackage
`,
  };
}
