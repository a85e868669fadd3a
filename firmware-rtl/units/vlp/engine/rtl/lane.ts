import { generatedModule, type RtlFile } from '../../../../verilog.js';
import { multipliersOfLane, type VlpDesign } from './design.js';

export function laneModule(design: VlpDesign): RtlFile {
  const { name, digitBits, rows, rowBits } = design;
  return generatedModule(
    `${name}_lane`,
    `One lane: multiplies a signed digit by one digit of a vector and adds it to the residual.
     A name ending in a number belongs to that stage of the pipeline.`,
    `#(
  localparam int Digit = ${digitBits},
  localparam int Half = Digit / 2,
  localparam int Rows = ${rows},
  localparam int RowBits = ${rowBits}
) (
  input  logic                    clk_i,
  // Whether each stage holds work. Idle stages keep still, which saves power and emulation time.
  input  logic [5:1]              busy_i,
  input  logic                    vector_write_i,
  input  logic [RowBits:0]        vector_write_addr_i,
  input  logic [Digit:0]          vector_write_digit_i,
  input  logic [RowBits:0]        vector_addr1_i,
  input  logic signed [Digit:0]   scalar3_i,
  input  logic [RowBits-1:0]      residual_row3_i,
  input  logic                    residual_live4_i,
  input  logic                    first_product5_i,
  output logic signed [Digit+2:0] residual5_o,
  // The sum of the residual digit and one or two products, as high * R + low.
  output logic signed [Digit+1:0] high6_o,
  output logic [Digit-1:0]        low6_o,
  input  logic                    residual_write6_i,
  input  logic [RowBits-1:0]      residual_row6_i,
  input  logic [Digit+2:0]        residual_digit6_i
);
  // Sums are held as an upper part and the lowest half digit, so that neither passes 64 bits.
  localparam int Upper = Digit + Half + 2;

  logic [Digit:0]          vector2, vector3_q;
  logic [Digit+2:0]        residual4;
  logic signed [Upper-1:0] product_upper5_q, sum_upper6_q;
  logic [Half-1:0]         product_lower5_q, sum_lower6_q;

  // Both vectors share one memory; the lowest address bit chooses between them.
  lh_ram #(.Width(Digit + 1), .Depth(2 * Rows)) u_vectors (
    .clk_i,
    .write_i     (vector_write_i),
    .write_addr_i(vector_write_addr_i),
    .write_data_i(vector_write_digit_i),
    .read_i      (busy_i[1]),
    .read_addr_i (vector_addr1_i),
    .read_data_o (vector2)
  );

  lh_ram #(.Width(Digit + 3), .Depth(Rows)) u_residual (
    .clk_i,
    .write_i     (residual_write6_i),
    .write_addr_i(residual_row6_i),
    .write_data_i(residual_digit6_i),
    .read_i      (busy_i[3]),
    .read_addr_i (residual_row3_i),
    .read_data_o (residual4)
  );

  ${multipliersOfLane(design) === 1 ? NARROW_PRODUCT : WIDE_PRODUCT}

  always_ff @(posedge clk_i) begin
    if (busy_i[2]) vector3_q <= vector2;
    if (busy_i[4]) residual5_o <= residual_live4_i ? residual4 : '0;
  end

  logic [Half:0]           sum_lower5;
  logic signed [Upper-1:0] base_upper5;

  assign sum_lower5  = {1'b0, first_product5_i ? residual5_o[Half-1:0] : sum_lower6_q}
                     + {1'b0, product_lower5_q};
  assign base_upper5 = first_product5_i ? Upper'($signed(residual5_o[Digit+2:Half])) : sum_upper6_q;

  always_ff @(posedge clk_i) begin
    if (busy_i[5]) begin
      sum_lower6_q <= sum_lower5[Half-1:0];
      sum_upper6_q <= base_upper5 + product_upper5_q + Upper'(sum_lower5[Half]);
    end
  end

  assign high6_o = sum_upper6_q[Upper-1:Half];
  assign low6_o  = {sum_upper6_q[Half-1:0], sum_lower6_q};`,
  );
}

const NARROW_PRODUCT = `logic signed [2*Digit+1:0] product4_q;

  always_ff @(posedge clk_i) begin
    if (busy_i[3]) product4_q <= (2 * Digit + 2)'(scalar3_i) * (2 * Digit + 2)'($signed(vector3_q));
    if (busy_i[4]) {product_upper5_q, product_lower5_q} <= product4_q;
  end`;

const WIDE_PRODUCT = `// A digit's upper half is signed and its lower half is not; each fits one multiplier input.
  // Synthesis trims the sign extension to 64 bits, and emulation is quickest at that width.
  logic signed [63:0] scalar_upper3, scalar_lower3, vector_upper3, vector_lower3;

  assign scalar_upper3 = 64'($signed(scalar3_i[Digit:Half]));
  assign scalar_lower3 = 64'(scalar3_i[Half-1:0]);
  assign vector_upper3 = 64'($signed(vector3_q[Digit:Half]));
  assign vector_lower3 = 64'(vector3_q[Half-1:0]);

  logic signed [Digit+1:0] upper_upper4_q, upper_lower4_q, lower_upper4_q;
  logic [Digit-1:0]        lower_lower4_q;

  always_ff @(posedge clk_i) begin
    if (busy_i[3]) begin
      upper_upper4_q <= (Digit + 2)'(scalar_upper3 * vector_upper3);
      upper_lower4_q <= (Digit + 2)'(scalar_upper3 * vector_lower3);
      lower_upper4_q <= (Digit + 2)'(scalar_lower3 * vector_upper3);
      lower_lower4_q <= Digit'(scalar_lower3 * vector_lower3);
    end

    if (busy_i[4]) begin
      product_upper5_q <= $signed({upper_upper4_q, lower_lower4_q[Digit-1:Half]})
                        + Upper'(upper_lower4_q) + Upper'(lower_upper4_q);
      product_lower5_q <= lower_lower4_q[Half-1:0];
    end
  end`;
