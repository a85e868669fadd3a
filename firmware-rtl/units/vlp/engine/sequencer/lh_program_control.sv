// Runs a program: fetches its instructions, follows its control flow, looks up its registers and
// reads the headers of its inputs from y. lh_operator does the arithmetic.

module lh_program_control (
  input  logic                     clk_i,
  input  logic                     rst_i,
  // High for a cycle to start a job, which has this many words on x and on y.
  input  logic                     start_i,
  input  logic [19:0]              program_words_i,
  input  logic [19:0]              input_words_i,
  // High from the cycle after start_i until the status word has left.
  output logic                     busy_o,
  // High in a cycle that is lost to one of the three streams below.
  output logic                     stalled_o,
  input  logic                     x_valid_i,
  output logic                     x_ready_o,
  input  logic [31:0]              x_digit_i,
  input  logic                     y_valid_i,
  output logic                     y_ready_o,
  input  logic [31:0]              y_digit_i,
  output logic                     z_valid_o,
  input  logic                     z_ready_i,
  output logic [31:0]              z_word_o,
  output logic                     z_last_o,
  // High for a cycle to start the operator on the instruction.
  output logic                     operate_o,
  output lh_seq_pkg::instruction_t instruction_o,
  // High for a cycle when the operator has a status and a result.
  input  logic                     operated_i,
  input  logic [2:0]               status_i,
  input  lh_seq_pkg::value_t       result_i,
  // High during an Output, which borrows the register reader's x stream for operand a.
  output logic                     outputs_o,
  // High in the first cycle of an Output.
  output logic                     output_starts_o,
  input  logic                     word_valid_i,
  output logic                     word_ready_o,
  input  logic [31:0]              word_i
);
  localparam int Pc = $clog2(lh_isa::MaxInstructions);
  localparam logic [19:0] HeaderWords = 20'd3;

  typedef enum logic [3:0] {
    Idle, Vet, Load, Fetch, Fetched, Decode, ReadB, ReadTarget, ReadScratch, Ready, Operate,
    InputHeader, InputWords, Output, Stop
  } state_e;

  state_e             state_q;
  logic [Pc:0]        pc_q, return_q, size_q, jump;
  logic [19:0]        input_left_q;
  logic [63:0]        fetched;
  logic [7:0]         target_q, b_q, register_q;
  logic [1:0]         header_q;
  logic [2:0]         status_q;
  logic               malformed_q, describes_q, declares_q, loaded, sent, output_stalled;
  logic [31:0]        counters[lh_isa::Counters];
  lh_seq_pkg::value_t value;
  logic [15:0]        base, capacity;

  lh_program_memory u_program (
    .clk_i, .x_valid_i, .x_digit_i,
    .load_i       (x_ready_o),
    .size_i       (size_q),
    .loaded_o     (loaded),
    .fetch_i      (state_q == Fetch),
    .pc_i         (pc_q[Pc-1:0]),
    .instruction_o(fetched)
  );

  lh_ram #(.Width($bits(value)), .Depth(lh_isa::Registers)) u_values (
    .clk_i,
    .write_i     (describes_q || declares_q),
    .write_addr_i(target_q),
    .write_data_i(declares_q ? '0 : result_i),
    .read_i      (busy_o),
    .read_addr_i (register_q),
    .read_data_o (value)
  );

  lh_ram #(.Width(32), .Depth(lh_isa::Registers)) u_declarations (
    .clk_i,
    .write_i     (declares_q),
    .write_addr_i(target_q),
    .write_data_i(instruction_o.immediate),
    .read_i      (busy_o),
    .read_addr_i (register_q),
    .read_data_o ({base, capacity})
  );

  lh_program_output u_output (
    .clk_i, .rst_i, .word_valid_i, .word_ready_o, .word_i,
    .z_valid_o, .z_ready_i, .z_word_o, .z_last_o,
    .send_value_i (outputs_o),
    .tag_i        (instruction_o.immediate[23:0]),
    .value_i      (instruction_o.a.value),
    .sent_o       (sent),
    .send_status_i(state_q == Stop),
    .status_word_i({16'(pc_q), 13'b0, status_q}),
    .stalled_o    (output_stalled)
  );

  assign jump      = instruction_o.immediate[Pc:0];
  assign x_ready_o = state_q == Load;
  assign y_ready_o = state_q == InputHeader;
  assign outputs_o = state_q == Output;
  assign stalled_o = (x_ready_o && !x_valid_i) || (y_ready_o && !y_valid_i) || output_stalled;

  function automatic logic [3:0] order_of(input logic [1:0] kind, input logic negative);
    order_of = kind == lh_isa::Nan ? lh_isa::Unordered
             : kind == lh_isa::Zero ? lh_isa::Equal : negative ? lh_isa::Less : lh_isa::Greater;
  endfunction

  task automatic stop(input logic [2:0] cause);
    status_q <= cause;
    state_q  <= Stop;
  endtask

  always_ff @(posedge clk_i) begin
    operate_o       <= 1'b0;
    output_starts_o <= 1'b0;
    describes_q     <= 1'b0;
    declares_q      <= 1'b0;

    case (state_q)
      Idle: begin
        busy_o       <= start_i;
        pc_q         <= '0;
        size_q       <= program_words_i[Pc+1:1];
        input_left_q <= input_words_i;
        malformed_q  <= program_words_i == '0 || program_words_i[0]
                     || program_words_i > 20'(2 * lh_isa::MaxInstructions);
        if (start_i) state_q <= Vet;
      end

      Vet: if (malformed_q) stop(lh_isa::BadProgram);
           else state_q <= Load;

      Load: if (loaded) state_q <= Fetch;

      Fetch: begin
        pc_q    <= pc_q + (Pc + 1)'(1);
        state_q <= Fetched;
        if (pc_q >= size_q) stop(lh_isa::BadProgram);
      end

      Fetched: begin
        {instruction_o.opcode, target_q, register_q, b_q, instruction_o.immediate} <= fetched;
        state_q <= Decode;
      end

      // Here register_q holds the a field. A description arrives two states after it is named.
      Decode: begin
        instruction_o.sign_change <= b_q[1:0];
        register_q                <= b_q;
        header_q                  <= '0;
        state_q                   <= Fetch;
        case (instruction_o.opcode)
          lh_isa::Halt:    stop(lh_isa::Done);
          lh_isa::Declare: declares_q <= 1'b1;
          lh_isa::Count:   counters[register_q[2:0]] <= instruction_o.immediate;
          lh_isa::Loop: begin
            if (counters[register_q[2:0]] == '0) pc_q <= jump;
            counters[register_q[2:0]] <= counters[register_q[2:0]] - 32'd1;
          end
          lh_isa::Call: begin
            counters[register_q[2:0]] <= 32'(instruction_o.immediate[31:16]);
            return_q                  <= pc_q;
            pc_q                      <= jump;
          end
          lh_isa::Return: pc_q <= return_q;
          lh_isa::Branch: begin
            if (target_q[3:0] == '1) pc_q <= jump;
            else state_q <= ReadB;
          end
          default: state_q <= ReadB;
        endcase
      end

      ReadB: begin
        instruction_o.a <= {value, base};
        register_q      <= target_q;
        state_q         <= ReadTarget;
      end
      ReadTarget: begin
        instruction_o.b <= {value, base};
        register_q      <= instruction_o.immediate[7:0];
        state_q         <= ReadScratch;
      end
      ReadScratch: begin
        instruction_o.target_base <= base;
        instruction_o.capacity    <= instruction_o.opcode == lh_isa::Branch ? 16'd1 : capacity;
        state_q                   <= Ready;
      end
      Ready: begin
        instruction_o.scratch_base <= base;
        if (instruction_o.opcode == lh_isa::Output) begin
          output_starts_o <= 1'b1;
          state_q         <= Output;
        end else if (instruction_o.opcode == lh_isa::Input) begin
          input_left_q <= input_left_q - HeaderWords;
          state_q      <= InputHeader;
          if (input_left_q < HeaderWords) stop(lh_isa::BadProgram);
        end else begin
          operate_o <= 1'b1;
          state_q   <= Operate;
        end
      end

      Operate: if (operated_i) begin
        state_q <= Fetch;
        if (status_i != lh_isa::Done) stop(status_i);
        else if (instruction_o.opcode != lh_isa::Branch) describes_q <= 1'b1;
        else if ((order_of(result_i.kind, result_i.negative) & target_q[3:0]) != '0) pc_q <= jump;
      end

      // A header's three words end with the fields of a value_t, in their order.
      InputHeader: if (y_valid_i) begin
        header_q <= header_q + 2'd1;
        case (header_q)
          2'd0: {instruction_o.a.value.kind, instruction_o.a.value.negative} <= y_digit_i[2:0];
          2'd1: instruction_o.a.value.top[47:16] <= y_digit_i;
          default: begin
            {instruction_o.a.value.top[15:0], instruction_o.a.value.words} <= y_digit_i;
            state_q <= InputWords;
          end
        endcase
      end
      InputWords: begin
        input_left_q <= input_left_q - 20'(instruction_o.a.value.words);
        operate_o    <= input_left_q >= 20'(instruction_o.a.value.words);
        state_q      <= Operate;
        if (input_left_q < 20'(instruction_o.a.value.words)) stop(lh_isa::BadProgram);
      end

      Output: if (sent) state_q <= Fetch;

      default: if (z_valid_o && z_ready_i && z_last_o) begin
        busy_o  <= 1'b0;
        state_q <= Idle;
      end
    endcase

    if (rst_i) begin
      state_q <= Idle;
      busy_o  <= 1'b0;
    end
  end
endmodule
