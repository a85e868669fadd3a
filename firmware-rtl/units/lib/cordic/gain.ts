import { generatedModule, type RtlFile } from '../../../verilog.js';
import type { CordicDesign } from './design.js';

/** They leave the gain within a quarter of a unit of 1. */
export const scalingSteps = ({ iterations }: CordicDesign): number => iterations + 1;

export function gainModule(design: CordicDesign): RtlFile {
  const { name, iterations, guardBits, shiftBits } = design;
  return generatedModule(
    `${name}_gain`,
    `Passes on steps whose gain varies, and keeps P, the square of that gain. Then it drives P to 1 by
     factors (1 + d)^2, and has the rotators scale by each 1 + d: a root and two divisions in one.`,
    `(
  input  logic             clk_i,
  input  logic             rst_i,
  input  logic             step_valid_i,
  input  lh_cordic::step_t step_i,
  output logic             step_valid_o,
  output lh_cordic::step_t step_o
);
  localparam int Fraction = ${iterations + guardBits};
  localparam int Shift = ${shiftBits};
  localparam logic [8:0] LastShift = 9'd${scalingSteps(design)};

  typedef enum logic [2:0] {Follow, Settle, Choose, Apply, ApplyAgain} state_e;

  state_e              state_q;
  // P is below 4. The mask has a one for each fraction bit that counts in this step.
  logic [Fraction+1:0] square_q;
  logic [Fraction-1:0] mask_q;
  logic [Shift:0]      by_q;
  logic [8:0]          shift_q;
  logic                adds_q, subtracts_q, above, near;

  assign above = square_q[Fraction+:2] != '0;
  assign near  = !square_q[Fraction+1] && ((square_q[Fraction-1:0] ^ {Fraction{!above}}) & mask_q) == '0;

  always_ff @(posedge clk_i) begin
    step_valid_o <= 1'b0;
    adds_q       <= 1'b0;
    if (adds_q) begin
      square_q <= square_q + ((square_q >> by_q) ^ {(Fraction + 2){subtracts_q}}) + (Fraction + 2)'(subtracts_q);
    end

    case (state_q)
      Follow: if (step_valid_i) begin
        step_valid_o <= 1'b1;
        step_o       <= step_i;
        step_o.last  <= 1'b0;
        by_q         <= {Shift'(step_i.shift), 1'b0};
        adds_q       <= !step_i.zero;
        subtracts_q  <= 1'b0;
        shift_q      <= 9'd1;
        mask_q       <= {1'b1, (Fraction - 1)'(0)};
        if (step_i.shift == '0) square_q <= {2'b01, Fraction'(0)};
        if (step_i.last) state_q <= Settle;
      end
      Choose: begin
        step_valid_o <= 1'b1;
        step_o       <= {shift_q == LastShift, 1'b1, near, above, shift_q};
        by_q         <= (Shift + 1)'(shift_q);
        adds_q       <= !near;
        subtracts_q  <= above;
        shift_q      <= shift_q + 9'd1;
        mask_q       <= {1'b1, mask_q[Fraction-1:1]};
        state_q      <= shift_q == LastShift ? Follow : near ? Choose : Apply;
      end
      Apply: begin
        adds_q  <= 1'b1;
        state_q <= ApplyAgain;
      end
      default: state_q <= Choose;
    endcase

    if (rst_i) begin
      state_q      <= Follow;
      step_valid_o <= 1'b0;
    end
  end`,
  );
}
