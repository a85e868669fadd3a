// Chooses what the next reply is about: first the device itself, then faults, then units in turn.

module lh_reporter #(
  parameter  int Units = 1,
  localparam int UnitBits = Units > 1 ? $clog2(Units) : 1
) (
  input  logic                clk_i,
  input  logic                rst_i,
  input  logic [1:0]          fault_i,
  output logic                fault_taken_o,
  // High for each slot that has something to report.
  input  logic [Units-1:0]    due_i,
  // High for a cycle for the slot that is chosen.
  output logic [Units-1:0]    claim_o,
  // High for a cycle to have the reply written; end_i is high for a cycle when it has been.
  output logic                start_o,
  input  logic                end_i,
  // The subject of the reply being written: the device, a fault, or the unit whose bit is high.
  output logic                about_device_o,
  output logic [1:0]          fault_o,
  output logic [Units-1:0]    about_unit_o,
  output logic [UnitBits-1:0] unit_o
);
  // A slot's due flag takes this long to notice a reply about it, and its reply to settle.
  localparam logic [2:0] SettleCycles = 3'd4;

  typedef enum logic [1:0] {Choose, Prepare, Write, Rest} state_e;

  state_e     state_q;
  logic [2:0] wait_q;

  always_ff @(posedge clk_i) begin
    claim_o       <= '0;
    fault_taken_o <= 1'b0;
    start_o       <= state_q == Prepare && wait_q == '0;
    wait_q        <= state_q == Prepare || state_q == Rest ? wait_q - 3'd1 : SettleCycles;

    case (state_q)
      Choose: begin
        if (about_device_o) begin
          state_q <= Prepare;
        end else if (fault_i != lh_pkg::FaultNone) begin
          fault_o       <= fault_i;
          fault_taken_o <= 1'b1;
          state_q       <= Prepare;
        end else if (due_i[unit_o]) begin
          claim_o      <= Units'(1) << unit_o;
          about_unit_o <= Units'(1) << unit_o;
          state_q      <= Prepare;
        end
      end
      Prepare: if (wait_q == '0) state_q <= Write;
      Write: if (end_i) begin
        about_device_o <= 1'b0;
        fault_o        <= lh_pkg::FaultNone;
        about_unit_o   <= '0;
        state_q        <= Rest;
      end
      default: if (wait_q == '0) state_q <= Choose;
    endcase

    if ((state_q == Choose && due_i != '0 && !due_i[unit_o]) || (state_q == Write && end_i)) begin
      unit_o <= unit_o == UnitBits'(Units - 1) ? '0 : unit_o + UnitBits'(1);
    end

    if (rst_i) begin
      state_q        <= Choose;
      claim_o        <= '0;
      start_o        <= 1'b0;
      about_device_o <= 1'b1;
      fault_o        <= lh_pkg::FaultNone;
      about_unit_o   <= '0;
      unit_o         <= '0;
    end
  end
endmodule
