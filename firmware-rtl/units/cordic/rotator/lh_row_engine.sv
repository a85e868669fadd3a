// A memory of words, and the controller that runs a CORDIC unit's commands on it (docs/cordic.md).
// A command is {code, a, b, count, stride}. It names the vectors at a + k * stride and at
// b + k * stride, for k < count. Load and Store move vector a. Givens (vectoring mode) and Turn
// (rotation mode) rotate each pair (a[k], b[k]) in place, in groups of Lanes pairs:
//
//   Gather -> Rotate -> Scatter -> Drain -> Gather the next group, or finish
//
// The first group follows the angle unit as it works, and the others have its steps replayed.
// A word's slot in its group is {lane, is y}. A digit in a name is the stage of the read pipeline:
// the RAM has the address in stage 1 and gives the word in stage 2, and the pair leaves in stage 3.

module lh_row_engine #(
  parameter  int Word = 16,        // Bits of a word in memory.
  parameter  int Words = 64,       // Words of memory: a power of two.
  parameter  int Lanes = 1,        // Rotators.
  parameter  int FetchCycles = 1,  // The latency from fetch_o to result_i.
  localparam int Lane = Lanes > 1 ? $clog2(Lanes) : 1
) (
  input  logic                clk_i,

  // The client's side of lh_word_port, which describes these. The word to send is y_o.
  input  logic                active_i,  // Low is this module's synchronous reset.
  input  logic                more_i,
  output logic                receive_word_o,
  output logic                receive_command_o,
  input  logic [Word-1:0]     word_i,
  input  lh_cordic::command_t command_i,
  output logic                send_o,
  output logic                end_o,
  output logic                refuse_o,
  input  logic                done_i,

  // The angle unit and the rotators.
  output logic                load_rotator_o,   // High to load the pair into rotator lane_o.
  output logic [Lane-1:0]     lane_o,
  output logic                load_angles_o,    // High to load the pair into the angle unit.
  output logic                rotation_mode_o,  // High during Turn, and low during Givens.
  output logic [Word-1:0]     x_o,              // The pair's word of vector a.
  output logic [Word-1:0]     y_o,              // Its word of b, or an angle, or a word to send.
  output logic                start_o,          // High for a cycle to start the angle unit.
  output logic                replay_o,         // High for a cycle to replay its steps.
  input  logic                rotated_i,        // High for a cycle when the rotators are done.
  input  logic [Word-1:0]     angle_i,          // The angle that vectoring mode found.
  output logic [Lane:0]       fetch_o,          // The slot whose result is wanted.
  input  logic [Word-1:0]     result_i          // That result, FetchCycles later.
);
  localparam int Addr = $clog2(Words);
  // Bits of each of a command's a, b, count and stride.
  localparam int Field = 16;
  // An address has a carry bit too, so that a stride cannot wrap it back into the memory unseen.
  localparam int Pointer = Field + 1;
  localparam int Slot = Lane + 1;
  // No command has this code.
  localparam logic [7:0] Invalid = 8'd0;

  typedef enum logic [3:0] {
    Next,       // Request a command, or end the job.
    Command,    // Wait for the command.
    Decode,     // Start the command, or refuse it.
    Load,       // Write each word that is received.
    Store,      // Read a word.
    SendWord,   // Wait until that word is sent.
    Angle,      // Wait for the angle of a Turn.
    Gather,     // Read a group into the rotators, a word a cycle.
    Rotate,     // Wait for the rotators.
    Scatter,    // Fetch the group's results, a word a cycle.
    Drain,      // Wait until the last result has come.
    SendAngle,  // Wait until the angle of a Givens is sent.
    Finished    // Wait for active_i to fall.
  } state_e;

  state_e                 state_q;
  logic [7:0]             code_q;
  logic [Field-1:0]       count_q, stride_q;
  // The pointers into a and b change places after each word, so one adder serves both.
  logic [Pointer-1:0]     read_q, other_read_q;
  logic [Addr-1:0]        write_q, other_write_q;
  logic [Addr-1:0]        addr1_q, write_addr_q;
  logic [Word-1:0]        read_data2, write_data_q;
  logic                   write_valid_q;
  logic [Slot-1:0]        slot_q, last_slot_q, slot1_q, slot2_q;
  logic [2:1]             read_valid_q;    // Bit s is high while stage s holds a read.
  logic                   group_ends;      // High while slot_q is the last of its group.
  logic [3:1]             group_ends_q;    // Bit s is high while stage s holds that slot.
  logic [FetchCycles:0]   fetching;        // Bit s is high s cycles after a fetch.
  logic [FetchCycles-1:0] fetching_q;
  logic                   first_group_q;   // High until the command's first group has started.
  logic                   last_element_q;  // High while count_q = 1.
  logic                   out_of_range_q;  // High after an address beyond the memory.

  lh_ram #(.Width(Word), .Depth(Words)) u_rows (
    .clk_i,
    .write_i     (write_valid_q && !out_of_range_q),
    .write_addr_i(write_addr_q),
    .write_data_i(write_data_q),
    .read_i      (read_valid_q[1]),
    .read_addr_i (addr1_q),
    .read_data_o (read_data2)
  );

  assign group_ends = slot_q[0] && (last_element_q || slot_q[Lane:1] == Lane'(Lanes - 1));
  assign fetch_o    = slot_q;
  assign fetching   = {fetching_q, state_q == Scatter};

  task automatic issue_address;
    addr1_q <= read_q[Addr-1:0];
    if (read_q[Pointer-1:Addr] != '0) out_of_range_q <= 1'b1;
  endtask

  task automatic count_down;
    count_q        <= count_q - Field'(1);
    last_element_q <= count_q == Field'(2);
  endtask

  always_ff @(posedge clk_i) begin
    {receive_word_o, receive_command_o, send_o, end_o, refuse_o}      <= '0;
    {load_rotator_o, load_angles_o, start_o, replay_o, write_valid_q} <= '0;

    if (active_i) begin
      read_valid_q <= {read_valid_q[1], state_q == Store || state_q == Gather};
      group_ends_q <= {group_ends_q[2:1], state_q == Gather && group_ends};
      fetching_q   <= fetching[FetchCycles-1:0];
      slot1_q      <= slot_q;
      slot2_q      <= slot1_q;

      if (read_valid_q[2]) begin
        {x_o, y_o}     <= {y_o, read_data2};
        lane_o         <= slot2_q[Lane:1];
        send_o         <= state_q == SendWord;
        load_rotator_o <= slot2_q[0];
        // Vectoring mode works on the command's first pair, which is whole at slot 1.
        load_angles_o  <= first_group_q && !rotation_mode_o && slot2_q == Slot'(1);
      end
      if (group_ends_q[3]) begin
        {start_o, replay_o, first_group_q} <= {first_group_q, !first_group_q, 1'b0};
      end

      if (fetching[FetchCycles]) begin
        {write_valid_q, write_addr_q, write_data_q} <= {1'b1, write_q, result_i};
        // A part-select, not a cast: Yosys would give the sum all the bits of stride_q.
        {write_q, other_write_q} <= {other_write_q, write_q + stride_q[Addr-1:0]};
      end

      case (state_q)
        Next: begin
          refuse_o          <= out_of_range_q;
          end_o             <= !out_of_range_q && !more_i;
          receive_command_o <= !out_of_range_q && more_i;
          state_q           <= out_of_range_q || !more_i ? Finished : Command;
        end
        Command: if (done_i) begin
          {code_q, read_q[Field-1:0], other_read_q[Field-1:0], count_q, stride_q} <= command_i;
          {read_q[Field], other_read_q[Field]} <= '0;
          state_q <= Decode;
        end
        Decode: begin
          {write_q, other_write_q} <= {read_q[Addr-1:0], other_read_q[Addr-1:0]};
          slot_q          <= '0;
          first_group_q   <= 1'b1;
          last_element_q  <= count_q == Field'(1);
          rotation_mode_o <= code_q == lh_cordic::Turn;
          case (count_q == '0 ? Invalid : code_q)
            lh_cordic::Load:   {state_q, receive_word_o} <= {Load, 1'b1};
            lh_cordic::Store:  state_q <= Store;
            lh_cordic::Givens: state_q <= Gather;
            lh_cordic::Turn:   {state_q, receive_word_o} <= {Angle, 1'b1};
            default:           {state_q, refuse_o} <= {Finished, 1'b1};
          endcase
        end

        Load: if (done_i) begin
          issue_address;
          count_down;
          {write_valid_q, write_addr_q, write_data_q} <= {1'b1, read_q[Addr-1:0], word_i};
          read_q <= read_q + Pointer'(stride_q);
          if (last_element_q) state_q <= Next;
          else receive_word_o <= 1'b1;
        end

        Store: begin
          issue_address;
          read_q  <= read_q + Pointer'(stride_q);
          state_q <= SendWord;
        end
        SendWord: if (done_i) begin
          count_down;
          state_q <= last_element_q ? Next : Store;
        end

        Angle: if (done_i) begin
          {load_angles_o, y_o} <= {1'b1, word_i};
          state_q              <= Gather;
        end
        Gather: begin
          issue_address;
          {read_q, other_read_q} <= {other_read_q, read_q + Pointer'(stride_q)};
          slot_q      <= group_ends ? '0 : slot_q + Slot'(1);
          last_slot_q <= slot_q;
          if (slot_q[0]) count_down;
          if (group_ends) state_q <= Rotate;
        end
        Rotate: if (rotated_i) state_q <= Scatter;
        Scatter: begin
          slot_q <= slot_q == last_slot_q ? '0 : slot_q + Slot'(1);
          if (slot_q == last_slot_q) state_q <= Drain;
        end
        Drain: if (fetching_q == '0) begin
          if (count_q != '0) state_q <= Gather;
          else if (rotation_mode_o) state_q <= Next;
          else {state_q, send_o, y_o} <= {SendAngle, 1'b1, angle_i};
        end
        SendAngle: if (done_i) state_q <= Next;
        default: ;
      endcase
    end else begin
      state_q <= Next;
      {read_valid_q, group_ends_q, fetching_q, out_of_range_q} <= '0;
    end
  end
endmodule
