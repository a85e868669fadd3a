// A memory of rows, and the commands that load them, store them and pass them through the rotators.
// Two rows go through in groups of Lanes pairs. The first group follows the angle unit as it works,
// and the others have its steps replayed. A name ending in a number belongs to that stage of a read.

module lh_row_engine #(
  parameter  int Word = 16,
  parameter  int Words = 64,
  parameter  int Lanes = 1,
  // From fetch_o to result_i.
  parameter  int FetchCycles = 1,
  localparam int Lane = Lanes > 1 ? $clog2(Lanes) : 1
) (
  input  logic                                 clk_i,
  // From and to lh_word_port.
  input  logic                                 open_i,
  input  logic                                 more_i,
  output logic                                 take_word_o,
  output logic                                 take_command_o,
  input  logic [Word-1:0]                      word_i,
  input  logic [8*lh_cordic::CommandBytes-1:0] command_i,
  output logic                                 give_o,
  output logic                                 end_o,
  output logic                                 refuse_o,
  input  logic                                 done_i,
  // The pair goes to a rotator, to the angle unit, or to both. y_o is also the word to give.
  output logic                                 load_o,
  output logic [Lane-1:0]                      lane_o,
  output logic                                 aim_o,
  output logic                                 by_angle_o,
  output logic [Word-1:0]                      x_o,
  output logic [Word-1:0]                      y_o,
  output logic                                 start_o,
  output logic                                 replay_o,
  input  logic                                 turned_i,
  input  logic [Word-1:0]                      angle_i,
  // A lane, and then a bit that chooses its y.
  output logic [Lane:0]                        fetch_o,
  input  logic [Word-1:0]                      result_i
);
  localparam int Addr = $clog2(Words);

  typedef enum logic [3:0] {
    Next, Command, Decode, Load, Store, Stored, Angle, Gather, Turning, Scatter, Settle, Answered, Over
  } state_e;

  state_e                 state_q;
  logic [7:0]             code_q;
  logic [15:0]            count_q, stride_q;
  // Each pair of addresses changes places after every word, so that only the first is ever used.
  logic [16:0]            read_q, other_read_q;
  logic [Addr-1:0]        write_q, other_write_q, addr1_q, write_addr_q;
  logic [Lane:0]          place_q, last_place_q, place1_q, place2_q;
  logic [2:1]             read_valid_q;
  logic [3:1]             group_ends_q;
  logic [FetchCycles-1:0] fetching_q;
  logic                   first_q, final_q, stray_q, writes_q, group_ends;
  logic [Word-1:0]        stored2, written_q;

  lh_ram #(.Width(Word), .Depth(Words)) u_rows (
    .clk_i,
    .write_i     (writes_q && !stray_q),
    .write_addr_i(write_addr_q),
    .write_data_i(written_q),
    .read_i      (read_valid_q[1]),
    .read_addr_i (addr1_q),
    .read_data_o (stored2)
  );

  assign group_ends = place_q[0] && (final_q || place_q[Lane:1] == Lane'(Lanes - 1));
  assign fetch_o    = place_q;

  task automatic step_along;
    addr1_q <= read_q[Addr-1:0];
    if (read_q[16:Addr] != '0) stray_q <= 1'b1;
  endtask

  task automatic count_down;
    count_q <= count_q - 16'd1;
    final_q <= count_q == 16'd2;
  endtask

  always_ff @(posedge clk_i) begin
    {take_word_o, take_command_o, give_o, end_o, refuse_o} <= '0;
    {load_o, aim_o, start_o, replay_o, writes_q}           <= '0;

    if (open_i) begin
      read_valid_q <= {read_valid_q[1], state_q == Store || state_q == Gather};
      group_ends_q <= {group_ends_q[2:1], state_q == Gather && group_ends};
      fetching_q   <= FetchCycles'({fetching_q, state_q == Scatter});
      place1_q     <= place_q;
      place2_q     <= place1_q;

      if (read_valid_q[2]) begin
        {x_o, y_o} <= {y_o, stored2};
        lane_o     <= place2_q[Lane:1];
        give_o     <= state_q == Stored;
        load_o     <= place2_q[0];
        aim_o      <= first_q && !by_angle_o && place2_q == (Lane + 1)'(1);
      end
      if (group_ends_q[3]) {start_o, replay_o, first_q} <= {first_q, !first_q, 1'b0};

      if (fetching_q[FetchCycles-1]) begin
        {writes_q, write_addr_q, written_q} <= {1'b1, write_q, result_i};
        {write_q, other_write_q}            <= {other_write_q, write_q + Addr'(stride_q)};
      end

      case (state_q)
        Next: begin
          {refuse_o, end_o, take_command_o} <= {stray_q, !stray_q && !more_i, !stray_q && more_i};
          state_q <= stray_q || !more_i ? Over : Command;
        end
        Command: if (done_i) begin
          {code_q, read_q[15:0], other_read_q[15:0], count_q, stride_q} <= command_i;
          {read_q[16], other_read_q[16]} <= '0;
          state_q <= Decode;
        end
        Decode: begin
          {write_q, other_write_q} <= {read_q[Addr-1:0], other_read_q[Addr-1:0]};
          place_q    <= '0;
          first_q    <= 1'b1;
          final_q    <= count_q == 16'd1;
          by_angle_o <= code_q == lh_cordic::Turn;
          case (count_q == '0 ? 8'd0 : code_q)
            lh_cordic::Load:   {state_q, take_word_o} <= {Load, 1'b1};
            lh_cordic::Store:  state_q <= Store;
            lh_cordic::Givens: state_q <= Gather;
            lh_cordic::Turn:   {state_q, take_word_o} <= {Angle, 1'b1};
            default:           {state_q, refuse_o} <= {Over, 1'b1};
          endcase
        end

        Load: if (done_i) begin
          step_along;
          count_down;
          {writes_q, write_addr_q, written_q} <= {1'b1, read_q[Addr-1:0], word_i};
          read_q <= read_q + 17'(stride_q);
          if (final_q) state_q <= Next;
          else take_word_o <= 1'b1;
        end

        Store: begin
          step_along;
          read_q  <= read_q + 17'(stride_q);
          state_q <= Stored;
        end
        Stored: if (done_i) begin
          count_down;
          state_q <= final_q ? Next : Store;
        end

        Angle: if (done_i) begin
          {aim_o, y_o} <= {1'b1, word_i};
          state_q      <= Gather;
        end
        Gather: begin
          step_along;
          {read_q, other_read_q} <= {other_read_q, read_q + 17'(stride_q)};
          place_q      <= group_ends ? '0 : place_q + (Lane + 1)'(1);
          last_place_q <= place_q;
          if (place_q[0]) count_down;
          if (group_ends) state_q <= Turning;
        end
        Turning: if (turned_i) state_q <= Scatter;
        Scatter: begin
          place_q <= place_q == last_place_q ? '0 : place_q + (Lane + 1)'(1);
          if (place_q == last_place_q) state_q <= Settle;
        end
        Settle: if (fetching_q == '0) begin
          if (count_q != '0) state_q <= Gather;
          else if (by_angle_o) state_q <= Next;
          else {state_q, give_o, y_o} <= {Answered, 1'b1, angle_i};
        end
        Answered: if (done_i) state_q <= Next;
        default: ;
      endcase
    end else begin
      state_q <= Next;
      {read_valid_q, group_ends_q, fetching_q, stray_q} <= '0;
    end
  end
endmodule
