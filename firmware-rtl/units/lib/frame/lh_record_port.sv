// The stream contract for a unit whose jobs have a fixed shape. y is a setting, which is loaded whole.
// x is then one or more records of beats. Each record is answered by digits and then a tail; or, if
// Summed, only the last is. The client never waits: its digits are kept here until z takes them.

module lh_record_port #(
  parameter  int OperandBits = 8,
  parameter  int ResultBits = 8,
  parameter  int Operations = 1,
  parameter  int SettingBits = 1,
  parameter  int SettingBeats = 0,
  parameter  int BeatBits = 1,
  parameter  int RecordBeats = 0,
  parameter  int MostRecords = 1,
  parameter  bit Summed = 1'b0,
  parameter  int DigitBits = 1,
  parameter  int DigitBeats = 0,
  parameter  int TailBits = 1,
  parameter  int TailBeats = 0,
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
  // clear_o comes before each record that is answered, with the setting in place.
  output logic                   clear_o,
  output logic                   first_record_o,
  output logic [7:0]             operation_o,
  output logic [SettingBits-1:0] setting_o,
  output logic                   beat_valid_o,
  output logic [BeatBits-1:0]    beat_o,
  output logic                   ends_record_o,
  output logic                   ends_job_o,
  input  logic                   digit_valid_i,
  input  logic [DigitBits-1:0]   digit_i,
  input  logic                   tail_valid_i,
  input  logic [TailBits-1:0]    tail_i,
  input  logic                   refuse_i,
  // High at least every seventh cycle while the client still has work from the beats so far.
  input  logic                   busy_i
);
  localparam int Left = $clog2(RecordBeats * MostRecords + 2);
  localparam int Count = $clog2((RecordBeats > SettingBeats ? RecordBeats : SettingBeats) + 2);
  localparam int Sent = $clog2(DigitBeats + TailBeats + 2);
  localparam int Address = DigitBeats > 2 ? $clog2(DigitBeats) : 1;
  localparam int Padded = (TailBeats + 1) * ResultBits;

  typedef enum logic [2:0] {Idle, Check, Load, Clear, Run, Refuse} state_e;

  state_e               state_q;
  logic [Left-1:0]      left_q;
  logic [Count-1:0]     count_q;
  logic [Sent-1:0]      given_q, sent_q;
  logic [2:0]           quiet_q;
  logic [4:0]           starved_q;
  logic [DigitBits-1:0] digits[2**Address];
  logic                 fits_q, in_tail_q, loaded, starved, stirs, z_free, closing, sends, ends_record, ends_job;

  function automatic logic [ResultBits-1:0] tail_beat(input logic [Padded-1:0] tail, input logic [Sent-1:0] sent);
    tail_beat = '0;
    for (int i = 0; i < TailBeats; i++) begin
      if (sent == Sent'(DigitBeats + i)) tail_beat = ResultBits'(tail >> (ResultBits * (TailBeats - 1 - i)));
    end
  endfunction

  assign job_ready_o = state_q == Idle && !z_valid_o;
  assign y_ready_o   = state_q == Load;
  assign starved     = x_ready_o && !x_valid_i;
  // An emulator stops its clock in a long stall, so digits that are still on their way interrupt one.
  assign stirs       = &starved_q && !(&quiet_q);
  assign stalled_o   = (y_ready_o && !y_valid_i) || (starved && !stirs) || !z_free;
  assign z_free      = !z_valid_o || z_ready_i;
  assign loaded      = SettingBeats == 0 ? state_q == Check && fits_q
                                         : y_ready_o && y_valid_i && count_q == Count'(SettingBeats - 1);
  assign ends_record = count_q == Count'(RecordBeats - 1);
  assign ends_job    = left_q == Left'(1);
  assign closing     = sent_q == Sent'(DigitBeats + TailBeats - 1);
  // An answer ends only after its record, since the record's last beat may still have it refused.
  assign sends       = state_q == Run && !refuse_i && z_free && (in_tail_q ? tail_valid_i : sent_q != given_q)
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
        first_record_o <= 1'b1;
        fits_q         <= job_operation_i != '0 && job_operation_i <= 8'(Operations) && job_precision_i == '0
                       && job_y_length_i == Length'(SettingBeats)
                       && (MostRecords == 1 ? job_x_length_i == Length'(RecordBeats)
                           : job_x_length_i != '0 && job_x_length_i <= Length'(RecordBeats * MostRecords));
      end
      Check: state_q <= !fits_q ? Refuse : loaded ? Clear : Load;
      Load: if (y_valid_i) begin
        setting_o <= SettingBits'({setting_o, y_digit_i});
        count_q   <= count_q + Count'(1);
        if (loaded) state_q <= Clear;
      end
      Clear: begin
        state_q   <= Run;
        x_ready_o <= RecordBeats != 0;
        in_tail_q <= DigitBeats == 0;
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
          z_digit_o <= in_tail_q ? tail_beat(Padded'(tail_i), sent_q) : ResultBits'(digits[Address'(sent_q)]);
          sent_q    <= sent_q + Sent'(1);
          if (sent_q == Sent'(DigitBeats - 1)) in_tail_q <= 1'b1;
          if (closing) begin
            state_q        <= left_q == '0 ? Idle : Clear;
            first_record_o <= 1'b0;
          end
        end
        if (x_valid_i && x_ready_o) begin
          {beat_o, ends_record_o, ends_job_o} <= {BeatBits'({1'b0, x_digit_i}), ends_record, ends_job};
          left_q    <= left_q - Left'(1);
          count_q   <= ends_record ? '0 : count_q + Count'(1);
          quiet_q   <= '0;
          x_ready_o <= !ends_job && (Summed || !ends_record);
          if (ends_job && !ends_record) state_q <= Refuse;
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
