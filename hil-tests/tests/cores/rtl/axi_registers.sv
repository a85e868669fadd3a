// Four registers on AXI4-Lite, and at 0x10 a count of cycles. Any other address is an error.

module axi_registers #(
  // 1: a write's data is taken when its address is. 2: read data follows the address while it waits.
  // 3: the strobes are ignored.
  parameter int Fault = 0
) (
  input  logic        aclk,
  input  logic        aresetn,
  input  logic [7:0]  s_awaddr,
  input  logic [2:0]  s_awprot,
  input  logic        s_awvalid,
  output logic        s_awready,
  input  logic [31:0] s_wdata,
  input  logic [3:0]  s_wstrb,
  input  logic        s_wvalid,
  output logic        s_wready,
  output logic [1:0]  s_bresp,
  output logic        s_bvalid,
  input  logic        s_bready,
  input  logic [7:0]  s_araddr,
  input  logic        s_arvalid,
  output logic        s_arready,
  output logic [31:0] s_rdata,
  output logic [1:0]  s_rresp,
  output logic        s_rvalid,
  input  logic        s_rready
);
  localparam logic [1:0] Okay = 2'd0, SlaveError = 2'd2;

  logic [31:0] registers[4], cycles_q;
  logic        unused_prot;

  assign unused_prot = ^s_awprot;
  assign s_awready   = s_awvalid && (s_wvalid || Fault == 1) && !s_bvalid;
  assign s_wready    = s_awready;
  assign s_arready   = !s_rvalid;

  always_ff @(posedge aclk) begin
    cycles_q <= cycles_q + 32'd1;
    if (s_bready) s_bvalid <= 1'b0;
    if (s_awready) begin
      s_bvalid <= 1'b1;
      s_bresp  <= s_awaddr < 8'h10 ? Okay : SlaveError;
      for (int i = 0; i < 4; i++) begin
        if (s_awaddr < 8'h10 && (s_wstrb[i] || Fault == 3))
          registers[s_awaddr[3:2]][8*i+:8] <= s_wdata[8*i+:8];
      end
    end

    if (s_rready) s_rvalid <= 1'b0;
    if (s_arvalid && s_arready) s_rvalid <= 1'b1;
    if (s_arready || Fault == 2) s_rdata <= s_araddr[4] ? cycles_q : registers[s_araddr[3:2]];
    if (s_arready) s_rresp <= s_araddr <= 8'h10 ? Okay : SlaveError;

    if (!aresetn) begin
      {s_bvalid, s_rvalid, cycles_q} <= '0;
      for (int i = 0; i < 4; i++) registers[i] <= '0;
    end
  end
endmodule
