// A combinational core whose ports are wide, packed, unpacked and left open.

module shapes #(
  parameter int Width = 4096,
  // 1: no carry passes the middle.
  parameter int Fault = 0
) (
  input  logic [Width-1:0] a,
  input  logic [Width-1:0] b,
  input  logic [7:0]       choices[3],
  input  logic [3:0]       mode,
  output logic [Width:0]   sum,
  output logic [1:0][7:0]  chosen,
  output logic             spare
);
  localparam int Half = Width / 2;

  logic [Half:0] low;

  assign low    = {1'b0, a[Half-1:0]} + {1'b0, b[Half-1:0]};
  assign sum    = Fault == 1 ? {1'b0, a} + {1'b0, b} - {Half'(0), low[Half], Half'(0)} : {1'b0, a} + {1'b0, b};
  assign spare  = mode[3];
  assign chosen[0] = {5'd0, mode[2:0]};

  // A value outside the type's range must never be driven, even as noise.
  always_comb begin
    // verilator lint_off CASEINCOMPLETE
    unique case (mode[1:0])
      2'd0: chosen[1] = choices[0];
      2'd1: chosen[1] = choices[1];
      2'd2: chosen[1] = choices[2];
    endcase
  end
endmodule
