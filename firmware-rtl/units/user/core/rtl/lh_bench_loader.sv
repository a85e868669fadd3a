// Takes a job's words: the burst's settings, and then the beats of each source in turn. Each of
// these comes most significant word first, and is padded at the top to whole words.

module lh_bench_loader #(
  parameter int                    Sources = 1,
  parameter int                    SettingBits = 32,
  // Of the widest beat.
  parameter int                    BeatBits = 32,
  // The words in a beat of each source, 16 bits for each.
  parameter logic [16*Sources-1:0] BeatWords = '1
) (
  input  logic                   clk_i,
  input  logic                   rst_i,
  input  logic                   start_i,
  input  logic                   valid_i,
  output logic                   ready_o,
  input  logic [15:0]            word_i,
  output logic [SettingBits-1:0] settings_o,
  // The beats of each source, 16 bits for each, from settings_o.
  input  logic [16*Sources-1:0]  beats_i,
  // High for the source that is to keep beat_o.
  output logic [Sources-1:0]     write_o,
  output logic [15:0]            address_o,
  output logic [BeatBits-1:0]    beat_o,
  // High for a cycle once the last beat is in its RAM.
  output logic                   loaded_o
);
  localparam int SettingWords = (SettingBits + 15) / 16;

  logic        in_settings_q, in_beats_q, source_full;
  logic [3:0]  source_q;
  logic [15:0] word_q, beat_q;

  assign source_full = beat_q == beats_i[16*source_q+:16];
  assign ready_o     = in_settings_q || (in_beats_q && !source_full);

  always_ff @(posedge clk_i) begin
    write_o  <= '0;
    loaded_o <= 1'b0;

    if (start_i) begin
      in_settings_q <= 1'b1;
      source_q      <= '0;
      word_q        <= 16'd1;
      beat_q        <= '0;
    end else if (in_settings_q && valid_i) begin
      settings_o <= SettingBits'({settings_o, word_i});
      word_q     <= word_q + 16'd1;
      if (word_q == 16'(SettingWords)) begin
        in_settings_q <= 1'b0;
        in_beats_q    <= 1'b1;
        word_q        <= 16'd1;
      end
    end else if (in_beats_q && source_full) begin
      beat_q <= '0;
      if (source_q == 4'(Sources - 1)) begin
        in_beats_q <= 1'b0;
        loaded_o   <= 1'b1;
      end else begin
        source_q <= source_q + 4'd1;
      end
    end else if (in_beats_q && valid_i) begin
      beat_o <= BeatBits'({beat_o, word_i});
      word_q <= word_q + 16'd1;
      if (word_q == BeatWords[16*source_q+:16]) begin
        write_o   <= Sources'(1) << source_q;
        address_o <= beat_q;
        beat_q    <= beat_q + 16'd1;
        word_q    <= 16'd1;
      end
    end

    if (rst_i) begin
      in_settings_q <= 1'b0;
      in_beats_q    <= 1'b0;
      loaded_o      <= 1'b0;
    end
  end
endmodule
