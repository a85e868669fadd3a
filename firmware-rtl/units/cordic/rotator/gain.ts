import { generatedModule, type RtlFile } from '../../../verilog.js';
import type { CordicDesign } from '../../lib/cordic/design.js';

/** This many scalings bring a variable scale factor within a quarter of an ulp of 1. */
export const scalingSteps = ({ iterations }: CordicDesign): number => iterations + 1;

export function gainModule(design: CordicDesign): RtlFile {
  const { name, iterations, guardBits, shiftBits } = design;
  return generatedModule(
    `${name}_gain`,
    `Compensates the variable scale factor K of redundant CORDIC. It passes each microrotation on, and
     forms P = K^2 as in Ercegovac and Lang, "Redundant and On-Line CORDIC: Application to Matrix
     Triangularization and SVD":

     P <- P + |sigma| * 4^-i * P, from P = 1

     In place of their square root and divisions, radix-2 multiplicative normalisation then drives P
     to 1. The rotators get each factor as a scaling, and so multiply by 1 / K. For j = 1, 2, ...:

     P <- P * (1 + s * 2^-j)^2
     s = 1 if P < 1 - 2^-j;  s = -1 if P >= 1 + 2^-j;  s = 0 otherwise

     The initiation interval of a scaling is one cycle if s = 0, and three otherwise.`,
    `(
  input  logic             clk_i,
  input  logic             rst_i,
  input  logic             step_valid_i,  // High while step_i is a microrotation.
  input  lh_cordic::step_t step_i,
  output logic             step_valid_o,  // High while step_o is a microrotation or a scaling.
  output lh_cordic::step_t step_o
);
  // P is unsigned. It has the rotators' fraction bits, guard bits included.
  localparam int Fraction = ${iterations} + ${guardBits};
  // P is at most 1.647^2 = 2.72, which takes two integer bits.
  localparam int Wide = Fraction + 2;
  localparam logic [Wide-1:0] One = Wide'(1) << Fraction;
  // The bits of a step's shift that this width needs.
  localparam int Shift = ${shiftBits};
  localparam int StepShift = lh_cordic::ShiftBits;
  // The last j, which leaves K within a quarter of an ulp of 1.
  localparam logic [Shift-1:0] LastShift = Shift'(${scalingSteps(design)});

  typedef enum logic [2:0] {
    Follow,     // Pass microrotations on.
    Settle,     // Add the last microrotation's term to P.
    Select,     // Select s, and send its scaling.
    Apply,      // Multiply P by 1 + s * 2^-j.
    ApplyAgain  // Multiply P by it a second time.
  } state_e;

  state_e              state_q;
  logic [Wide-1:0]     p_q;
  logic [Shift-1:0]    j_q;
  logic [Fraction-1:0] mask_q;      // Ones in P's first j fraction bits.
  logic                update_q;    // High to add P >> p_shift_q to P.
  logic                subtract_q;  // High to subtract it instead.
  logic [Shift:0]      p_shift_q;   // 2 * i, which takes one more bit than a step's shift; or j.
  logic                above;       // High if P >= 1.
  logic                near;        // High if s = 0: P is 1.00...0 or 0.11...1 to j bits.

  assign above = p_q[Wide-1:Fraction] != '0;
  assign near  = !p_q[Wide-1] && ((p_q[Fraction-1:0] ^ {Fraction{!above}}) & mask_q) == '0;

  always_ff @(posedge clk_i) begin
    step_valid_o <= 1'b0;
    update_q     <= 1'b0;
    if (update_q) p_q <= p_q + ((p_q >> p_shift_q) ^ {Wide{subtract_q}}) + Wide'(subtract_q);

    case (state_q)
      Follow: if (step_valid_i) begin
        step_valid_o <= 1'b1;
        step_o       <= step_i;
        step_o.last  <= 1'b0;
        p_shift_q    <= {step_i.shift[Shift-1:0], 1'b0};
        update_q     <= !step_i.zero;
        subtract_q   <= 1'b0;
        j_q          <= Shift'(1);
        mask_q       <= {1'b1, (Fraction - 1)'(0)};
        // Only a rotation's first step has no shift.
        if (step_i.shift == '0) p_q <= One;
        if (step_i.last) state_q <= Settle;
      end
      Select: begin
        step_valid_o <= 1'b1;
        step_o       <= {/*last*/ j_q == LastShift, /*scales*/ 1'b1, /*zero*/ near,
                         /*negative*/ above, StepShift'(j_q)};
        p_shift_q    <= {1'b0, j_q};
        update_q     <= !near;
        subtract_q   <= above;
        j_q          <= j_q + Shift'(1);
        mask_q       <= {1'b1, mask_q[Fraction-1:1]};
        state_q      <= j_q == LastShift ? Follow : near ? Select : Apply;
      end
      Apply: begin
        update_q <= 1'b1;
        state_q  <= ApplyAgain;
      end
      default: state_q <= Select;  // Settle and ApplyAgain.
    endcase

    if (rst_i) begin
      state_q      <= Follow;
      step_valid_o <= 1'b0;
    end
  end`,
  );
}
