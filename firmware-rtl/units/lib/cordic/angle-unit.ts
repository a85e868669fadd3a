import type { RtlFile } from '../../../verilog.js';
import { guardParameter, wordParameter, type CordicDesign } from './design.js';

export interface AngleUnit {
  readonly files: RtlFile[];
  /** The steps that it sends for one rotation. */
  readonly steps: number;
}

/** The ports that every angle unit has, and the parameters that follow them. */
export const angleUnitPorts = (design: CordicDesign): string => `#(
  ${wordParameter(design)}
) (
  input  logic             clk_i,
  input  logic             rst_i,
  input  logic             load_i,           // High to take rotation_mode_i, x_i and y_i.
  input  logic             rotation_mode_i,  // High for rotation mode, and low for vectoring mode.
  input  logic [Word-1:0]  x_i,              // The vector's x. Rotation mode ignores it.
  input  logic [Word-1:0]  y_i,              // Its y; or in rotation mode an angle, within pi / 2.
  input  logic             start_i,          // High for a cycle, at least one cycle after load_i.
  output logic             step_valid_o,     // High while step_o is a step. It cannot be stalled.
  output lh_cordic::step_t step_o,
  output logic [Word-1:0]  angle_o           // In vectoring mode atan(y / x), after the last step.
);
  ${guardParameter(design)}
  localparam int Fraction = ${design.iterations} + Guard;
  localparam int StepShift = lh_cordic::ShiftBits;`;
