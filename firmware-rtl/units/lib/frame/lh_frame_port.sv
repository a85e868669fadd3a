// The stream contract for a unit whose jobs have a fixed shape. The stream y brings the parallel
// operands, which are loaded whole. The stream x then brings one or more frames of beats. The
// response to each frame, on z, is DigitBeats digits and then a trailer. If Summed, only the last
// frame has a response. The datapath gets no backpressure: its digits wait here until z takes them.

module lh_frame_port #(
  // The widths of the streams: x and y, and z.
  parameter  int OperandBits = 8,
  parameter  int ResultBits = 8,
  // A job's operation code is from 1 to Operations.
  parameter  int Operations = 1,
  // The width of all the parallel operands, and the beats of y that they take.
  parameter  int ParallelBits = 1,
  parameter  int ParallelBeats = 0,
  // The bits used of a beat of x, the beats in a frame, and the most frames in a job.
  parameter  int BeatBits = 1,
  parameter  int FrameBeats = 0,
  parameter  int MaxFrames = 1,
  parameter  bit Summed = 1'b0,
  // The width of digit_i, and the digits in a response.
  parameter  int DigitBits = 1,
  parameter  int DigitBeats = 0,
  // The width of the trailer, and the beats of z that it takes.
  parameter  int TrailerBits = 1,
  parameter  int TrailerBeats = 0,
  localparam int LengthBits = lh_pkg::LengthBits
) (
  // The stream contract, which docs/rtl.md states port by port.
  input  logic                    clk_i,
  input  logic                    rst_i,
  input  logic                    job_valid_i,
  output logic                    job_ready_o,
  input  logic [7:0]              job_operation_i,
  input  logic [LengthBits-1:0]   job_x_length_i,
  input  logic [LengthBits-1:0]   job_y_length_i,
  input  logic [LengthBits-1:0]   job_precision_i,
  input  logic                    x_valid_i,
  output logic                    x_ready_o,
  input  logic [OperandBits-1:0]  x_digit_i,
  input  logic                    y_valid_i,
  output logic                    y_ready_o,
  input  logic [OperandBits-1:0]  y_digit_i,
  output logic                    z_valid_o,
  input  logic                    z_ready_i,
  output logic [ResultBits-1:0]   z_digit_o,
  output logic                    z_last_o,
  output logic                    z_refused_o,
  output logic                    stalled_o,

  // High for a cycle after a reset, and before each frame (if Summed, before the first only).
  // Before a frame, parallel_o is already loaded.
  output logic                    clear_o,
  // High from the start of a job until its first response ends.
  output logic                    first_frame_o,
  // The job's operation code and parallel operands. They hold still from clear_o on.
  output logic [7:0]              operation_o,
  output logic [ParallelBits-1:0] parallel_o,
  // High for one cycle when beat_o holds the next beat of x.
  output logic                    beat_valid_o,
  output logic [BeatBits-1:0]     beat_o,
  // High while beat_o holds the last beat of a frame, and the last of the job.
  output logic                    ends_frame_o,
  output logic                    ends_job_o,
  // High when digit_i holds the next result digit. Any past DigitBeats are dropped.
  input  logic                    digit_valid_i,
  input  logic [DigitBits-1:0]    digit_i,
  // High while trailer_i holds the trailer, which is read after the last digit is sent.
  input  logic                    trailer_valid_i,
  input  logic [TrailerBits-1:0]  trailer_i,
  // High to end the job with a refusal.
  input  logic                    refuse_i,
  // High at least every seventh cycle while the datapath still has work from the beats so far.
  input  logic                    busy_i
);
  // Each counter holds its largest value, and has a bit even if that is zero.
  localparam int LeftBits = $clog2(FrameBeats * MaxFrames + 2);
  localparam int CountBits = $clog2((FrameBeats > ParallelBeats ? FrameBeats : ParallelBeats) + 2);
  localparam int SentBits = $clog2(DigitBeats + TrailerBeats + 2);
  localparam int AddressBits = DigitBeats > 2 ? $clog2(DigitBeats) : 1;
  // The trailer in whole beats, with one to spare so that the width is never zero.
  localparam int PaddedBits = (TrailerBeats + 1) * ResultBits;
  // The datapath is at rest once busy_i has been low for 2^QuietBits - 1 cycles.
  localparam int QuietBits = 3;
  // Until then, stalled_o falls once in every 2^StarvedBits cycles of waiting for x.
  localparam int StarvedBits = 5;

  typedef enum logic [2:0] {Idle, Check, Load, Clear, Run, Refuse} state_e;

  state_e                 state_q;
  // The beats of x that the job has left, and those taken of this frame or of y.
  logic [LeftBits-1:0]    left_q;
  logic [CountBits-1:0]   count_q;
  // The digits that the datapath has given, and the beats of the response that have been sent.
  logic [SentBits-1:0]    given_q, sent_q;
  logic [QuietBits-1:0]   quiet_q;
  logic [StarvedBits-1:0] starved_q;
  logic [DigitBits-1:0]   digits[2**AddressBits];
  // The job's request has a shape that the unit takes.
  logic                   fits_q;
  logic                   in_trailer_q, loaded, starved, breaks_stall, z_free, closing, sends;
  logic                   ends_frame, ends_job;
  // A beat of x may be wider than BeatBits, and the beats of y wider in all than ParallelBits.
  logic [OperandBits-1:0] unused_x_digit, unused_y_padding_q;

  // The trailer is sent highest beat first.
  function automatic logic [ResultBits-1:0] trailer_beat(
    input logic [PaddedBits-1:0] trailer, input logic [SentBits-1:0] sent
  );
    trailer_beat = '0;
    for (int i = 0; i < TrailerBeats; i++) begin
      if (sent == SentBits'(DigitBeats + i)) begin
        trailer_beat = ResultBits'(trailer >> (ResultBits * (TrailerBeats - 1 - i)));
      end
    end
  endfunction

  assign unused_x_digit = x_digit_i;

  assign job_ready_o  = state_q == Idle && !z_valid_o;
  assign y_ready_o    = state_q == Load;
  assign starved      = x_ready_o && !x_valid_i;
  // An emulator stops its clock in a long stall, so a datapath with digits in flight breaks one.
  assign breaks_stall = &starved_q && !(&quiet_q);
  assign stalled_o    = (y_ready_o && !y_valid_i) || (starved && !breaks_stall) || !z_free;
  assign z_free       = !z_valid_o || z_ready_i;
  assign loaded       = ParallelBeats == 0 ? state_q == Check && fits_q
                      : y_ready_o && y_valid_i && count_q == CountBits'(ParallelBeats - 1);
  assign ends_frame   = count_q == CountBits'(FrameBeats - 1);
  assign ends_job     = left_q == LeftBits'(1);
  assign closing      = sent_q == SentBits'(DigitBeats + TrailerBeats - 1);
  // A response ends only after its frame, since the frame's last beat may still cause a refusal.
  assign sends        = state_q == Run && !refuse_i && z_free
                     && (in_trailer_q ? trailer_valid_i : sent_q != given_q)
                     && !(closing && (x_ready_o || beat_valid_o));

  always_ff @(posedge clk_i) begin
    clear_o      <= rst_i || loaded || (sends && closing && left_q != '0);
    beat_valid_o <= x_valid_i && x_ready_o && !rst_i;
    starved_q    <= starved ? starved_q + StarvedBits'(1) : '0;
    if (z_ready_i) z_valid_o <= 1'b0;

    case (state_q)
      Idle: if (job_valid_i && job_ready_o) begin
        state_q       <= Check;
        operation_o   <= job_operation_i;
        left_q        <= LeftBits'(job_x_length_i);
        count_q       <= '0;
        first_frame_o <= 1'b1;
        fits_q <= job_operation_i != '0 && job_operation_i <= 8'(Operations)
               && job_precision_i == '0 && job_y_length_i == LengthBits'(ParallelBeats)
               && (MaxFrames == 1 ? job_x_length_i == LengthBits'(FrameBeats)
                   : job_x_length_i != '0 && job_x_length_i <= LengthBits'(FrameBeats * MaxFrames));
      end
      Check: state_q <= !fits_q ? Refuse : loaded ? Clear : Load;
      Load: if (y_valid_i) begin
        {unused_y_padding_q, parallel_o} <= {parallel_o, y_digit_i};
        count_q <= count_q + CountBits'(1);
        if (loaded) state_q <= Clear;
      end
      Clear: begin
        state_q      <= Run;
        x_ready_o    <= FrameBeats != 0;
        in_trailer_q <= DigitBeats == 0;
        quiet_q      <= '1;
        {count_q, given_q, sent_q} <= '0;
      end
      Run: begin
        quiet_q <= busy_i || beat_valid_o || z_valid_o ? '0 : quiet_q + QuietBits'(!(&quiet_q));
        if (digit_valid_i && given_q != SentBits'(DigitBeats)) begin
          digits[AddressBits'(given_q)] <= digit_i;
          given_q                       <= given_q + SentBits'(1);
        end
        if (sends) begin
          {z_valid_o, z_last_o, z_refused_o} <= {1'b1, closing && left_q == '0, 1'b0};
          z_digit_o <= in_trailer_q ? trailer_beat(PaddedBits'(trailer_i), sent_q)
                                    : ResultBits'(digits[AddressBits'(sent_q)]);
          sent_q    <= sent_q + SentBits'(1);
          if (sent_q == SentBits'(DigitBeats - 1)) in_trailer_q <= 1'b1;
          if (closing) begin
            state_q       <= left_q == '0 ? Idle : Clear;
            first_frame_o <= 1'b0;
          end
        end
        if (x_valid_i && x_ready_o) begin
          {beat_o, ends_frame_o, ends_job_o} <= {x_digit_i[BeatBits-1:0], ends_frame, ends_job};
          left_q    <= left_q - LeftBits'(1);
          count_q   <= ends_frame ? '0 : count_q + CountBits'(1);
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
