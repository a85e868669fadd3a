// Judges a request once its frame has ended: either one unit commits all of it, or none does.

module lh_dispatcher #(
  parameter int Units = 1
) (
  input  logic             clk_i,
  input  logic             rst_i,
  // High for a cycle after a frame, with message_accepted_i if it is to be acted on.
  input  logic             message_end_i,
  input  logic             message_accepted_i,
  // High if the message is whole and its fields are in range.
  input  logic             well_formed_i,
  input  logic [7:0]       unit_i,
  // High for a cycle to ask the slots for room. They answer on fits_i in the next.
  output logic             weigh_o,
  input  logic [Units-1:0] fits_i,
  // High for a cycle for the slot that is to keep the request.
  output logic [Units-1:0] commit_o,
  // High for a cycle as the request is committed or dropped, and after a reset.
  output logic             request_over_o,
  // The first fault not yet reported. It holds until fault_taken_i.
  output logic [1:0]       fault_o,
  input  logic             fault_taken_i
);
  // The last digit needs four cycles to be stored and counted. The next request's first byte is
  // at least ten away, behind a header and the four bytes that the frame receiver holds back.
  logic [3:0]       end_q, accepted_q;
  logic [Units-1:0] addressed;

  assign addressed = Units'(1) << unit_i;
  assign weigh_o   = accepted_q[2];

  always_ff @(posedge clk_i) begin
    end_q          <= {end_q[2:0], message_end_i};
    accepted_q     <= {accepted_q[2:0], message_accepted_i};
    request_over_o <= end_q[3] || rst_i;
    commit_o       <= '0;

    if (fault_taken_i) fault_o <= lh_pkg::FaultNone;
    if (accepted_q[3]) begin
      if (well_formed_i) commit_o <= addressed & fits_i;
      if (fault_o == lh_pkg::FaultNone || fault_taken_i) begin
        fault_o <= !well_formed_i ? lh_pkg::FaultMalformed
                 : addressed == '0 ? lh_pkg::FaultNoSuchUnit
                 : (addressed & fits_i) == '0 ? lh_pkg::FaultOverflow : lh_pkg::FaultNone;
      end
    end

    if (rst_i) begin
      accepted_q <= '0;
      fault_o    <= lh_pkg::FaultNone;
    end
  end
endmodule
