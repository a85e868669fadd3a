// The stream contract for a unit whose jobs have a fixed shape. y is a parallel word, which is loaded whole.
// x is then one or more frames of beats. Each frame is answered by digits and then a trailer; or, if
// Summed, only the last is. The client never waits: its digits are kept here until z takes them.

module lh_frame_port #(
  parameter  int OperandBits = 8,
  parameter  int ResultBits = 8,
  parameter  int Operations = 1,
  parameter  int ParallelBits = 1,
  parameter  int ParallelBeats = 0,
  parameter  int BeatBits = 1,
  parameter  int FrameBeats = 0,
  parameter  int MaxFrames = 1,
  parameter  bit Summed = 1'b0,
  parameter  int DigitBits = 1,
  parameter  int DigitBeats = 0,
  parameter  int TrailerBits = 1,
  parameter  int TrailerBeats = 0,
  localparam int Length = lh_pkg::LengthBits
) (
  input  logic                   clk_i,
  input  logic                   rst_i,
  input  logic                   job_valid_i,
  output logic                   job_ready_o,
  input  logic [7:0]             job_operation_i,
  input  logic [Length-1:0]      job_x_length_i,
  input  logic [Length-1:0]      job_y_length_i,
  input  logic [Length-1:0]      job_precision_i,
  input  logic                   x_valid_i,
  output logic                   x_ready_o,
  input  logic [OperandBits-1:0] x_digit_i,
  input  logic                   y_valid_i,
  output logic                   y_ready_o,
  input  logic [OperandBits-1:0] y_digit_i,
  output logic                   z_valid_o,
  input  logic                   z_ready_i,
  output logic [ResultBits-1:0]  z_digit_o,
  output logic                   z_last_o,
  output logic                   z_refused_o,
  output logic                   stalled_o,
  // clear_o comes before each frame that is answered, with the parallel word in place.
  output logic                   clear_o,
  output logic                   first_frame_o,
  output logic [7:0]             operation_o,
  output logic [ParallelBits-1:0] parallel_o,
  output logic                   beat_valid_o,
  output logic [BeatBits-1:0]    beat_o,
  output logic                   ends_frame_o,
  output logic                   ends_job_o,
  input  logic                   digit_valid_i,
  input  logic [DigitBits-1:0]   digit_i,
  input  logic                   trailer_valid_i,
  input  logic [TrailerBits-1:0]    trailer_i,
  input  logic                   refuse_i,
  // High at least every seventh cycle while the client still has work from the beats so far.
  input  logic                   busy_i
);
  localparam int Left = $clog2(FrameBeats * MaxFrames + 2);
  localparam int Count = $clog2((FrameBeats > ParallelBeats ? FrameBeats : ParallelBeats) + 2);
  localparam int Sent = $clog2(DigitBeats + TrailerBeats + 2);
  localparam int Address = DigitBeats > 2 ? $clog2(DigitBeats) : 1;
  localparam int Padded = (TrailerBeats + 1) * ResultBits;

  typedef enum logic [2:0] {Idle, Check, Load, Clear, Run, Refuse} state_e;

  state_e               state_q;
  logic [Left-1:0]      left_q;
  logic [Count-1:0]     count_q;
  logic [Sent-1:0]      given_q, sent_q;
  logic [2:0]           quiet_q;
  logic [4:0]           starved_q;
  logic [DigitBits-1:0] digits[2**Address];
  logic                 fits_q, in_trailer_q, loaded, starved, stirs, z_free, closing, sends, ends_frame, ends_job;

  function automatic logic [ResultBits-1:0] trailer_beat(input logic [Padded-1:0] trailer, input logic [Sent-1:0] sent);
    trailer_beat = '0;
    for (int i = 0; i < TrailerBeats; i++) begin
      if (sent == Sent'(DigitBeats + i)) trailer_beat = ResultBits'(trailer >> (ResultBits * (TrailerBeats - 1 - i)));
    end
  endfunction

  assign job_ready_o = state_q == Idle && !z_valid_o;
  assign y_ready_o   = state_q == Load;
  assign starved     = x_ready_o && !x_valid_i;
  // An emulator stops its clock in a long stall, so digits that are still on their way interrupt one.
  assign stirs       = &starved_q && !(&quiet_q);
  assign stalled_o   = (y_ready_o && !y_valid_i) || (starved && !stirs) || !z_free;
  assign z_free      = !z_valid_o || z_ready_i;
  assign loaded      = ParallelBeats == 0 ? state_q == Check && fits_q
                                         : y_ready_o && y_valid_i && count_q == Count'(ParallelBeats - 1);
  assign ends_frame = count_q == Count'(FrameBeats - 1);
  assign ends_job    = left_q == Left'(1);
  assign closing     = sent_q == Sent'(DigitBeats + TrailerBeats - 1);
  // An answer ends only after its frame, since the frame's last beat may still have it refused.
  assign sends       = state_q == Run && !refuse_i && z_free && (in_trailer_q ? trailer_valid_i : sent_q != given_q)
                    && !(closing && (x_ready_o || beat_valid_o));

  always_ff @(posedge clk_i) begin
    clear_o      <= rst_i || loaded || (sends && closing && left_q != '0);
    beat_valid_o <= x_valid_i && x_ready_o && !rst_i;
    starved_q    <= starved ? starved_q + 5'd1 : '0;
    if (z_ready_i) z_valid_o <= 1'b0;

    case (state_q)
      Idle: if (job_valid_i && job_ready_o) begin
        state_q        <= Check;
        operation_o    <= job_operation_i;
        left_q         <= Left'(job_x_length_i);
        count_q        <= '0;
        first_frame_o <= 1'b1;
        fits_q         <= job_operation_i != '0 && job_operation_i <= 8'(Operations) && job_precision_i == '0
                       && job_y_length_i == Length'(ParallelBeats)
                       && (MaxFrames == 1 ? job_x_length_i == Length'(FrameBeats)
                           : job_x_length_i != '0 && job_x_length_i <= Length'(FrameBeats * MaxFrames));
      end
      Check: state_q <= !fits_q ? Refuse : loaded ? Clear : Load;
      Load: if (y_valid_i) begin
        parallel_o <= ParallelBits'({parallel_o, y_digit_i});
        count_q   <= count_q + Count'(1);
        if (loaded) state_q <= Clear;
      end
      Clear: begin
        state_q   <= Run;
        x_ready_o <= FrameBeats != 0;
        in_trailer_q <= DigitBeats == 0;
        quiet_q   <= '1;
        {count_q, given_q, sent_q} <= '0;
      end
      Run: begin
        quiet_q <= busy_i || beat_valid_o || z_valid_o ? '0 : quiet_q + 3'(!(&quiet_q));
        if (digit_valid_i && given_q != Sent'(DigitBeats)) begin
          digits[Address'(given_q)] <= digit_i;
          given_q                   <= given_q + Sent'(1);
        end
        if (sends) begin
          {z_valid_o, z_last_o, z_refused_o} <= {1'b1, closing && left_q == '0, 1'b0};
          z_digit_o <= in_trailer_q ? trailer_beat(Padded'(trailer_i), sent_q) : ResultBits'(digits[Address'(sent_q)]);
          sent_q    <= sent_q + Sent'(1);
          if (sent_q == Sent'(DigitBeats - 1)) in_trailer_q <= 1'b1;
          if (closing) begin
            state_q        <= left_q == '0 ? Idle : Clear;
            first_frame_o <= 1'b0;
          end
        end
        if (x_valid_i && x_ready_o) begin
          {beat_o, ends_frame_o, ends_job_o} <= {BeatBits'({1'b0, x_digit_i}), ends_frame, ends_job};
          left_q    <= left_q - Left'(1);
          count_q   <= ends_frame ? '0 : count_q + Count'(1);
          quiet_q   <= '0;
          x_ready_o <= !ends_job && (Summed || !ends_frame);
          if (ends_job && !ends_frame) state_q <= Refuse;
        end
        if (refuse_i) begin
          state_q   <= Refuse;
          x_ready_o <= 1'b0;
        end
      end
      default: if (z_free) begin
        {z_valid_o, z_last_o, z_refused_o} <= '1;
        state_q <= Idle;
      end
    endcase

    if (rst_i) begin
      state_q <= Idle;
      {x_ready_o, z_valid_o} <= '0;
    end
  end
endmodule
