// Loads a program from the x stream and runs it: control flow, the registers' descriptions, and
// the values that come in on y and go out on z. lh_operator does the arithmetic.

module lh_program_runner #(
  parameter int Addr = 10
) (
  input  logic            clk_i,
  input  logic            rst_i,
  input  logic            start_i,
  input  logic [19:0]     program_words_i,
  input  logic [19:0]     input_words_i,
  output logic            busy_o,
  output logic            stalled_o,
  input  logic            x_valid_i,
  output logic            x_ready_o,
  input  logic [31:0]     x_digit_i,
  input  logic            y_valid_i,
  output logic            y_ready_o,
  input  logic [31:0]     y_digit_i,
  output logic            z_valid_o,
  input  logic            z_ready_i,
  output logic [31:0]     z_word_o,
  output logic            z_last_o,
  output logic            operate_o,
  output logic [7:0]      opcode_o,
  output logic [1:0]      sign_change_o,
  output logic [31:0]     immediate_o,
  output lh_isa::value_t  a_o,
  output lh_isa::value_t  b_o,
  output logic [Addr-1:0] a_base_o,
  output logic [Addr-1:0] b_base_o,
  output logic [Addr-1:0] target_base_o,
  output logic [15:0]     capacity_o,
  output logic [Addr-1:0] scratch_base_o,
  input  logic            operated_i,
  input  logic [2:0]      status_i,
  input  lh_isa::value_t  result_i,
  // Output borrows the reader's x stream, for register a.
  output logic            outputs_o,
  output logic            output_starts_o,
  input  logic            word_valid_i,
  output logic            word_ready_o,
  input  logic [31:0]     word_i
);
  localparam int Pc = $clog2(lh_isa::MostInstructions);

  typedef enum logic [4:0] {
    Idle, Vet, Load, Fetch, Fetched, Decode, ReadB, ReadTarget, ReadScratch, Ready, Operate,
    InputHeader, InputWords, OutputHeader, OutputWords, Stop, Stopping
  } state_e;

  state_e          state_q;
  logic [Pc:0]     pc_q, return_q, size_q;
  logic [19:0]     input_left_q;
  logic [31:0]     first_word_q;
  logic [63:0]     instruction;
  logic [7:0]      target_q, b_q, register_q;
  logic [1:0]      header_q;
  logic [15:0]     words_left_q;
  logic [2:0]      status_q;
  logic            malformed_q, second_word_q, describes_q, declares_q, z_free;
  logic [31:0]     counters[lh_isa::Counters];
  lh_isa::value_t  value;
  logic [Addr-1:0] base;
  logic [15:0]     capacity;

  lh_ram #(.Width(64), .Depth(lh_isa::MostInstructions)) u_program (
    .clk_i,
    .write_i     (x_valid_i && x_ready_o && second_word_q),
    .write_addr_i(pc_q[Pc-1:0]),
    .write_data_i({first_word_q, x_digit_i}),
    .read_i      (state_q == Fetch),
    .read_addr_i (pc_q[Pc-1:0]),
    .read_data_o (instruction)
  );

  lh_ram #(.Width(lh_isa::ValueBits), .Depth(lh_isa::Registers)) u_values (
    .clk_i,
    .write_i     (describes_q || declares_q),
    .write_addr_i(target_q),
    .write_data_i(declares_q ? '0 : result_i),
    .read_i      (busy_o),
    .read_addr_i (register_q),
    .read_data_o (value)
  );

  lh_ram #(.Width(Addr + 16), .Depth(lh_isa::Registers)) u_places (
    .clk_i,
    .write_i     (declares_q),
    .write_addr_i(target_q),
    .write_data_i({immediate_o[16+:Addr], immediate_o[15:0]}),
    .read_i      (busy_o),
    .read_addr_i (register_q),
    .read_data_o ({base, capacity})
  );

  // The link's handshake stops here, and does not reach back to the registers' reader.
  logic        sending_q, last_q, takes;
  logic [31:0] word_q;

  lh_skid #(.Width(33)) u_z (
    .clk_i, .rst_i,
    .valid_i(sending_q),
    .ready_o(takes),
    .data_i ({last_q, word_q}),
    .valid_o(z_valid_o),
    .ready_i(z_ready_i),
    .data_o ({z_last_o, z_word_o})
  );

  assign z_free        = !sending_q || takes;
  assign x_ready_o     = state_q == Load;
  assign y_ready_o     = state_q == InputHeader;
  assign outputs_o     = state_q == OutputHeader || state_q == OutputWords;
  assign word_ready_o  = state_q == OutputWords && z_free;
  assign sign_change_o = b_q[1:0];
  assign stalled_o     = (x_ready_o && !x_valid_i) || (y_ready_o && !y_valid_i)
                      || (!z_free && (outputs_o || state_q == Stop))
                      || (state_q == Stopping && z_valid_o && !z_ready_i);

  function automatic logic [3:0] order_of(input logic [1:0] kind, input logic negative);
    order_of = kind == lh_isa::Nan ? lh_isa::Unordered
             : kind == lh_isa::Zero ? lh_isa::Equal : negative ? lh_isa::Less : lh_isa::Greater;
  endfunction

  task automatic stop(input logic [2:0] cause);
    status_q <= cause;
    state_q  <= Stop;
  endtask

  task automatic send(input logic [31:0] word, input logic last);
    sending_q <= 1'b1;
    word_q    <= word;
    last_q    <= last;
  endtask

  always_ff @(posedge clk_i) begin
    operate_o       <= 1'b0;
    output_starts_o <= 1'b0;
    describes_q     <= 1'b0;
    declares_q      <= 1'b0;
    if (takes) sending_q <= 1'b0;

    case (state_q)
      Idle: begin
        busy_o        <= start_i;
        pc_q          <= '0;
        size_q        <= program_words_i[Pc+1:1];
        input_left_q  <= input_words_i;
        second_word_q <= 1'b0;
        malformed_q   <= program_words_i == '0 || program_words_i[0]
                      || program_words_i > 20'(2 * lh_isa::MostInstructions);
        if (start_i) state_q <= Vet;
      end

      Vet: if (malformed_q) stop(lh_isa::BadProgram);
           else state_q <= Load;

      Load: if (x_valid_i) begin
        first_word_q  <= x_digit_i;
        second_word_q <= !second_word_q;
        if (second_word_q) begin
          pc_q <= pc_q + (Pc + 1)'(1);
          if (pc_q + (Pc + 1)'(1) == size_q) begin
            pc_q    <= '0;
            state_q <= Fetch;
          end
        end
      end

      Fetch: begin
        pc_q    <= pc_q + (Pc + 1)'(1);
        state_q <= Fetched;
        if (pc_q >= size_q) stop(lh_isa::BadProgram);
      end

      Fetched: begin
        {opcode_o, target_q, register_q, b_q, immediate_o} <= instruction;
        state_q <= Decode;
      end

      // Here register_q holds the a field. A description arrives two states after it is named.
      Decode: begin
        register_q <= b_q;
        header_q   <= '0;
        state_q    <= Fetch;
        case (opcode_o)
          lh_isa::Halt:    stop(lh_isa::Done);
          lh_isa::Declare: declares_q <= 1'b1;
          lh_isa::Count:   counters[register_q[2:0]] <= immediate_o;
          lh_isa::Loop: begin
            if (counters[register_q[2:0]] == '0) pc_q <= immediate_o[Pc:0];
            counters[register_q[2:0]] <= counters[register_q[2:0]] - 32'd1;
          end
          lh_isa::Call: begin
            counters[register_q[2:0]] <= 32'(immediate_o[31:16]);
            return_q           <= pc_q;
            pc_q               <= immediate_o[Pc:0];
          end
          lh_isa::Return: pc_q <= return_q;
          lh_isa::Branch: begin
            if (target_q[3:0] == '1) pc_q <= immediate_o[Pc:0];
            else state_q <= ReadB;
          end
          default: state_q <= ReadB;
        endcase
      end

      ReadB: begin
        a_o        <= value;
        a_base_o   <= base;
        register_q <= target_q;
        state_q    <= ReadTarget;
      end
      ReadTarget: begin
        b_o        <= value;
        b_base_o   <= base;
        register_q <= immediate_o[7:0];
        state_q    <= ReadScratch;
      end
      ReadScratch: begin
        target_base_o <= base;
        capacity_o    <= opcode_o == lh_isa::Branch ? 16'd1 : capacity;
        state_q       <= Ready;
      end
      Ready: begin
        scratch_base_o <= base;
        words_left_q   <= a_o.words;
        if (opcode_o == lh_isa::Output) begin
          output_starts_o <= 1'b1;
          state_q         <= OutputHeader;
        end else if (opcode_o == lh_isa::Input) begin
          input_left_q <= input_left_q - 20'd3;
          state_q      <= InputHeader;
          if (input_left_q < 20'd3) stop(lh_isa::BadProgram);
        end else begin
          operate_o <= 1'b1;
          state_q   <= Operate;
        end
      end

      Operate: if (operated_i) begin
        state_q <= Fetch;
        if (status_i != lh_isa::Done) stop(status_i);
        else if (opcode_o != lh_isa::Branch) describes_q <= 1'b1;
        else if ((order_of(result_i.kind, result_i.negative) & target_q[3:0]) != '0) pc_q <= immediate_o[Pc:0];
      end

      // Three words describe a value: its tag, kind and sign; then its top and its number of words.
      InputHeader: if (y_valid_i) begin
        header_q <= header_q + 2'd1;
        a_o      <= lh_isa::ValueBits'({a_o, y_digit_i});
        if (header_q == 2'd2) state_q <= InputWords;
      end
      InputWords: begin
        input_left_q <= input_left_q - 20'(a_o.words);
        operate_o    <= input_left_q >= 20'(a_o.words);
        state_q      <= Operate;
        if (input_left_q < 20'(a_o.words)) stop(lh_isa::BadProgram);
      end

      OutputHeader: if (z_free) begin
        header_q <= header_q + 2'd1;
        send(header_q == 2'd0 ? {immediate_o[23:0], 5'b0, a_o.kind, a_o.negative}
           : header_q == 2'd1 ? a_o.top[47:16] : {a_o.top[15:0], a_o.words}, 1'b0);
        if (header_q == 2'd2) state_q <= words_left_q == '0 ? Fetch : OutputWords;
      end
      OutputWords: if (z_free && word_valid_i) begin
        send(word_i, 1'b0);
        words_left_q <= words_left_q - 16'd1;
        if (words_left_q == 16'd1) state_q <= Fetch;
      end

      Stop: if (z_free) begin
        send({16'(pc_q), 13'b0, status_q}, 1'b1);
        state_q <= Stopping;
      end
      default: if (z_valid_o && z_ready_i && z_last_o) begin
        busy_o  <= 1'b0;
        state_q <= Idle;
      end
    endcase

    if (rst_i) begin
      state_q   <= Idle;
      busy_o    <= 1'b0;
      sending_q <= 1'b0;
    end
  end
endmodule
