// Gives a job's result: the beats of each sink in turn, and then the report. Each of these goes
// most significant word first, and is padded at the top to whole words.

module lh_bench_unloader #(
  parameter int                  Sinks = 1,
  parameter int                  ReportBits = 32,
  // The words in a beat of each sink, 16 bits for each.
  parameter logic [16*Sinks-1:0] BeatWords = '1
) (
  input  logic                  clk_i,
  input  logic                  rst_i,
  input  logic                  start_i,
  // The beats that each sink holds, 16 bits for each.
  input  logic [16*Sinks-1:0]   beats_i,
  input  logic [ReportBits-1:0] report_i,
  // High while the sinks are to read address_o. Each gives the word word_index_o of that beat.
  output logic                  read_o,
  output logic [15:0]           address_o,
  output logic [15:0]           word_index_o,
  input  logic [16*Sinks-1:0]   words_i,
  output logic                  valid_o,
  input  logic                  ready_i,
  output logic [15:0]           word_o,
  output logic                  last_o
);
  localparam int ReportWords = (ReportBits + 15) / 16;

  logic                      in_report_q;
  logic [3:0]                sink_q;
  logic [16*ReportWords-1:0] report;

  assign report = (16 * ReportWords)'(report_i);
  assign word_o = in_report_q ? report[16*word_index_o+:16] : words_i[16*sink_q+:16];
  assign last_o = in_report_q && word_index_o == '0;

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      read_o    <= 1'b1;
      sink_q    <= '0;
      address_o <= '0;
    end else if (valid_o && ready_i) begin
      word_index_o <= word_index_o - 16'd1;
      if (word_index_o == '0) begin
        valid_o     <= 1'b0;
        in_report_q <= 1'b0;
        address_o   <= address_o + 16'd1;
      end
    end else if (read_o && !valid_o) begin
      // The RAM reads the next beat in this cycle.
      if (address_o != beats_i[16*sink_q+:16]) begin
        valid_o      <= 1'b1;
        word_index_o <= BeatWords[16*sink_q+:16] - 16'd1;
      end else if (sink_q != 4'(Sinks - 1)) begin
        sink_q    <= sink_q + 4'd1;
        address_o <= '0;
      end else begin
        read_o       <= 1'b0;
        valid_o      <= 1'b1;
        in_report_q  <= 1'b1;
        word_index_o <= 16'(ReportWords - 1);
      end
    end

    if (rst_i) begin
      read_o      <= 1'b0;
      valid_o     <= 1'b0;
      in_report_q <= 1'b0;
    end
  end
endmodule
