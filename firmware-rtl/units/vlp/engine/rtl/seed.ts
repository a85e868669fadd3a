import { bitsFor, generatedModule, type RtlFile } from '../../../../verilog.js';
import type { VlpDesign } from './design.js';

export function seedModule(design: VlpDesign): RtlFile {
  const { name, digitBits, selection } = design;
  return generatedModule(
    `${name}_seed`,
    `Works out the scale, a bit a cycle: 1 / D from the divisor's first two digits, or 1 / 2Y from
     the radicand's first three. For a root it also gives Y's first two digits, which selection
     cannot, because Y is still changing too much.`,
    `#(
  localparam int Digit = ${digitBits},
  localparam int Scale = ${selection.scaleBits},
  // Two digits, and a bit to round them by.
  localparam int Root = 2 * Digit + 1,
  localparam int Count = ${bitsFor(2 * digitBits + 1)}
) (
  input  logic             clk_i,
  input  logic             clear_i,
  input  logic             is_root_i,
  // High for a cycle with each leading digit. Work starts with the one that push_last_i marks.
  input  logic             push_i,
  input  logic             push_last_i,
  input  logic [Digit-1:0] digit_i,
  output logic             busy_o,
  output logic [Scale-1:0] scale_o,
  output logic [Digit-1:0] first_root_digit_o,
  output logic [Digit-1:0] second_root_digit_o
);
  typedef enum logic [2:0] {Collect, FindRoot, Prepare, Invert, Settle} state_e;

  // The selector needs this long to use a new scale.
  localparam int SettleCycles = 2;

  state_e             state_q;
  logic [Count-1:0]   left_q;
  logic [3*Digit-1:0] leading_q;
  logic [Root-1:0]    root_q;
  logic [Root:0]      root_rest_q;
  logic [Scale-1:0]   divisor_q, divisor_rest_q;

  // One step of a restoring square root or division: the new rest, then the result bit.
  function automatic logic [Root+1:0] root_step(input logic [Root+2:0] rest,
                                                input logic [Root-1:0] root);
    logic [Root+2:0] trial;
    trial     = rest - {1'b0, root, 2'b01};
    root_step = trial[Root+2] ? {rest[Root:0], 1'b0} : {(Root + 1)'(trial), 1'b1};
  endfunction

  function automatic logic [Scale:0] divide_step(input logic [Scale:0] rest,
                                                 input logic [Scale-1:0] divisor);
    logic [Scale:0] trial;
    trial       = rest - {1'b0, divisor};
    divide_step = trial[Scale] ? {rest[Scale-1:0], 1'b0} : {trial[Scale-1:0], 1'b1};
  endfunction

  assign first_root_digit_o  = root_q[2*Digit:Digit+1];
  assign second_root_digit_o = root_q[Digit:1];

  always_ff @(posedge clk_i) begin
    if (busy_o) left_q <= left_q - Count'(1);

    case (state_q)
      Collect: if (push_i) begin
        leading_q   <= {leading_q[2*Digit-1:0], digit_i};
        root_q      <= '0;
        root_rest_q <= '0;
        left_q      <= Count'(Root - 1);
        busy_o      <= push_last_i;
        if (push_last_i) state_q <= is_root_i ? FindRoot : Prepare;
      end
      FindRoot: begin
        {root_rest_q, root_q[0]} <= root_step({root_rest_q, leading_q[3*Digit-1-:2]}, root_q);
        root_q[Root-1:1]         <= root_q[Root-2:0];
        leading_q                <= leading_q << 2;
        if (left_q == '0) state_q <= Prepare;
      end
      Prepare: begin
        // Y is below 1/2, so 2Y starts at its second bit, and rounding Y cannot overflow.
        divisor_q      <= is_root_i ? root_q[Root-2-:Scale] : leading_q[2*Digit-1-:Scale];
        root_q         <= root_q + Root'(1);
        // Dividing all ones, rather than a power of two, keeps 1 / (1/2) just below 2.
        divisor_rest_q <= {1'b0, {(Scale - 1){1'b1}}};
        left_q         <= Count'(Scale - 1);
        state_q        <= Invert;
      end
      Invert: begin
        {divisor_rest_q, scale_o[0]} <= divide_step({divisor_rest_q, 1'b1}, divisor_q);
        scale_o[Scale-1:1]           <= scale_o[Scale-2:0];
        if (left_q == '0) begin
          left_q  <= Count'(SettleCycles);
          state_q <= Settle;
        end
      end
      default: if (left_q == '0) begin
        busy_o  <= 1'b0;
        state_q <= Collect;
      end
    endcase

    if (clear_i) begin
      busy_o  <= 1'b0;
      state_q <= Collect;
    end
  end`,
  );
}
