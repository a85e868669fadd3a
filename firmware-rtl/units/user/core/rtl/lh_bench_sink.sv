// One output channel. It keeps each beat in RAM as it is first offered, and holds the core to its
// handshake. A beat that is unasked for, or that has changed, is kept too, as the last.

module lh_bench_sink #(
  parameter int Bits = 8,
  parameter int Depth = 16,
  // With packets, a beat's top bit marks the last of its packet.
  parameter bit HasPackets = 1'b0,
  // A beat may have to wait for ready_i.
  parameter bit Waits = 1'b0
) (
  input  logic                         clk_i,
  input  logic                         read_i,
  input  logic [$clog2(Depth)-1:0]     address_i,
  input  logic [15:0]                  word_index_i,
  output logic [15:0]                  word_o,
  // The clock of all below: see lh_bench_clock_gate.
  input  logic                         run_clk_i,
  // High before each rising edge of the channel's clock.
  input  logic                         tick_i,
  input  lh_bench_pkg::phase_t         phase_i,
  input  logic [31:0]                  cycle_i,
  input  lh_bench_pkg::sink_settings_t settings_i,
  // The items that the inputs so far have asked for.
  input  logic [15:0]                  asked_i,
  // High while the core is in reset.
  input  logic                         in_reset_i,
  input  logic                         valid_i,
  input  logic                         ready_i,
  input  logic [Bits-1:0]              data_i,
  // Low while a waiting beat's data is allowed to change.
  input  logic                         steady_i,
  // A fault that the handshake's own checker sees in this cycle.
  input  logic [2:0]                   fault_i,
  // High in the cycle after a beat has been taken.
  output logic                         moved_o,
  output logic                         finished_o,
  output lh_bench_pkg::sink_report_t   report_o
);
  localparam int Addr = $clog2(Depth);
  localparam int Words = (Bits + 15) / 16;
  // One place is spare, for a beat that has changed.
  localparam int Room = Depth - 1;

  logic                sees, waiting_q, changes, arrives, write_q, unused_inputs;
  logic [2:0]          fault, fault_q;
  logic [15:0]         beats_q, items_q;
  logic [31:0]         cycle_q;
  logic [Addr-1:0]     address_q;
  logic [Bits-1:0]     data_q, stored;
  logic [16*Words-1:0] padded;

  assign unused_inputs = ^{phase_i, settings_i};

  assign sees    = tick_i && phase_i.watching && !in_reset_i && fault_q == lh_bench_pkg::NoFault;
  assign changes = Waits && waiting_q && valid_i && steady_i && data_i != data_q;
  assign arrives = valid_i && !waiting_q;

  always_comb begin
    if (fault_i != lh_bench_pkg::NoFault) fault = fault_i;
    else if (waiting_q && !valid_i) fault = lh_bench_pkg::Dropped;
    else if (changes) fault = lh_bench_pkg::Changed;
    else if (arrives && (!phase_i.running || items_q >= asked_i)) fault = lh_bench_pkg::Unasked;
    else if (arrives && beats_q == 16'(Room)) fault = lh_bench_pkg::Overlong;
    else fault = lh_bench_pkg::NoFault;
  end

  always_ff @(posedge run_clk_i) begin
    moved_o <= sees && valid_i && ready_i;
    write_q <= sees && (arrives || changes);
    if (sees) begin
      waiting_q <= Waits && valid_i && !ready_i;
      data_q    <= data_i;
      address_q <= beats_q[Addr-1:0];
      fault_q   <= fault;
      if (arrives || changes) beats_q <= beats_q + 16'd1;
      if ((arrives && beats_q <= settings_i.mark) || fault != lh_bench_pkg::NoFault) begin
        cycle_q <= cycle_i;
      end
      if (valid_i && ready_i && fault == lh_bench_pkg::NoFault) begin
        if (!HasPackets || data_i[Bits-1]) items_q <= items_q + 16'd1;
      end
    end

    if (phase_i.rewind) waiting_q <= 1'b0;
    // A fault just before a reset in mid-flight keeps its evidence.
    if (phase_i.prepare || (phase_i.rewind && fault_q == lh_bench_pkg::NoFault)) begin
      fault_q <= lh_bench_pkg::NoFault;
      beats_q <= '0;
      items_q <= '0;
      cycle_q <= '0;
    end
  end

  lh_ram #(.Width(Bits), .Depth(Depth)) u_ram (
    .clk_i, .read_i,
    .write_i     (write_q && !read_i),
    .write_addr_i(address_q),
    .write_data_i(data_q),
    .read_addr_i (address_i),
    .read_data_o (stored)
  );

  assign padded     = (16 * Words)'(stored);
  assign word_o     = padded[16*word_index_i+:16];
  assign finished_o = items_q == settings_i.items;
  assign report_o   = {fault_q, beats_q, items_q, cycle_q};
endmodule
