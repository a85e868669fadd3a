import { fieldBits } from '../../protocol/digits.js';
import type { Preset, Slot } from '../preset.js';
import { portName, unitPorts } from '../units/lib/hardware.js';
import { bitsFor, generatedModule, lines, range, type RtlFile } from '../verilog.js';

/** Result bytes in a full reply. Larger frames waste less of the link, and cost more to resend. */
const CHUNK_BYTES = 512;

export function coreModule(preset: Preset): RtlFile {
  const units = preset.slots.length;
  return generatedModule(
    'longhand_core',
    'Everything between the link and the units of one preset. It takes a byte every cycle.',
    `(
  input  logic       clk_i,
  input  logic       rst_i,
  input  logic       rx_valid_i,
  input  logic [7:0] rx_data_i,
  output logic       tx_valid_o,
  input  logic       tx_ready_i,
  output logic [7:0] tx_data_o,
  // Low for 64 cycles on end means that nothing more happens until the host sends a byte.
  output logic       active_o
);
  localparam int Units = ${units};

  logic       restart, line_idle, request_valid, request_end, request_accepted;
  logic       reply_valid, reply_ready, reply_end, fault_taken;
  logic [7:0] request_data, reply_data;
  logic [1:0] fault;

  lh_link_layer #(.ReplayBytes(${preset.replayBytes})) u_link (
    .clk_i, .rst_i, .rx_valid_i, .rx_data_i, .tx_valid_o, .tx_ready_i, .tx_data_o,
    .restart_o         (restart),
    .line_idle_o       (line_idle),
    .request_valid_o   (request_valid),
    .request_data_o    (request_data),
    .request_end_o     (request_end),
    .request_accepted_o(request_accepted),
    .reply_valid_i     (reply_valid),
    .reply_ready_o     (reply_ready),
    .reply_data_i      (reply_data),
    .reply_end_i       (reply_end)
  );

  logic                                x_byte_valid, y_byte_valid, cancel, weigh, request_over;
  logic [7:0]                          request_byte, operation, stall_seed;
  logic [lh_pkg::LengthBits-1:0]       x_length, y_length, precision;
  logic [15:0]                         x_filler, y_filler;
  logic [$clog2(lh_pkg::JobDepth)-1:0] cancel_index;
  logic [Units-1:0]                    fits, commit;

  lh_requests #(.Units(Units)) u_requests (
    .clk_i,
    .rst_i         (restart),
    .valid_i       (request_valid),
    .data_i        (request_data),
    .end_i         (request_end),
    .accepted_i    (request_accepted),
    .x_byte_valid_o(x_byte_valid),
    .y_byte_valid_o(y_byte_valid),
    .byte_o        (request_byte),
    .operation_o   (operation),
    .x_length_o    (x_length),
    .y_length_o    (y_length),
    .precision_o   (precision),
    .stall_seed_o  (stall_seed),
    .x_filler_o    (x_filler),
    .y_filler_o    (y_filler),
    .cancel_o      (cancel),
    .job_o         (cancel_index),
    .weigh_o       (weigh),
    .fits_i        (fits),
    .commit_o      (commit),
    .request_over_o(request_over),
    .fault_o       (fault),
    .fault_taken_i (fault_taken)
  );

  logic [Units-1:0] active, due, claim, byte_valid, byte_ready, reply_over;
  logic ${range(bitsFor(units - 1)).padEnd(11)} reported;
  logic [15:0]      x_taken[Units], y_taken[Units], byte_count[Units];
  logic [1:0]       outcome[Units];
  logic [31:0]      cycles[Units], waited[Units];
  logic [7:0]       result_byte[Units];

  lh_replies #(.Units(Units)) u_replies (
    .clk_i,
    .rst_i        (restart),
    .fault_i      (fault),
    .fault_taken_o(fault_taken),
    .due_i        (due),
    .claim_o      (claim),
    .byte_ready_o (byte_ready),
    .reply_over_o (reply_over),
    .unit_o       (reported),
    .x_taken_i    (x_taken[reported]),
    .y_taken_i    (y_taken[reported]),
    .outcome_i    (outcome[reported]),
    .cycles_i     (cycles[reported]),
    .waited_i     (waited[reported]),
    .byte_count_i (byte_count[reported]),
    .byte_valid_i (byte_valid[reported]),
    .byte_i       (result_byte[reported]),
    .valid_o      (reply_valid),
    .ready_i      (reply_ready),
    .data_o       (reply_data),
    .end_o        (reply_end)
  );

  always_ff @(posedge clk_i) begin
    active_o <= active != '0 || rx_valid_i || tx_valid_o || (reply_valid && reply_ready);
  end

  ${preset.slots.map(slotInstance).join('\n\n  ')}`,
  );
}

function slotInstance(slot: Slot, index: number): string {
  const { unit, operandDepth, resultDepth } = slot;
  const chunkDigits = Math.min(
    Math.floor((8 * CHUNK_BYTES) / fieldBits(unit.resultBits)),
    resultDepth / 2,
  );
  const ports = unitPorts(unit.operandBits, unit.resultBits).map((port) => ({
    ...port,
    wire: `unit${index}_${port.signal}`,
    slotPort: `unit_${port.signal}_${port.direction === 'input' ? 'o' : 'i'}`,
  }));
  const connect = (connections: string[]): string => connections.join(',\n    ');

  return `// Unit ${index}: ${unit.name}.
  ${lines(ports.map(({ bits, wire }) => `logic ${(bits > 1 ? range(bits) : '').padEnd(6)} ${wire};`))}

  lh_slot #(
    .OperandBits (${unit.operandBits}),
    .ResultBits  (${unit.resultBits}),
    .OperandDepth(${operandDepth}),
    .ResultDepth (${resultDepth}),
    .ChunkDigits (${chunkDigits})
  ) u_slot${index} (
    .clk_i,
    .rst_i(restart),
    .active_o(active[${index}]),
    .x_byte_valid_i(x_byte_valid),
    .y_byte_valid_i(y_byte_valid),
    .request_byte_i(request_byte),
    .operation_i(operation),
    .x_length_i(x_length),
    .y_length_i(y_length),
    .precision_i(precision),
    .stall_seed_i(stall_seed),
    .x_filler_i(x_filler),
    .y_filler_i(y_filler),
    .cancel_i(cancel),
    .cancel_index_i(cancel_index),
    .weigh_i(weigh),
    .fits_o(fits[${index}]),
    .commit_i(commit[${index}]),
    .request_over_i(request_over),
    .line_idle_i(line_idle),
    .due_o(due[${index}]),
    .claim_i(claim[${index}]),
    .x_taken_o(x_taken[${index}]),
    .y_taken_o(y_taken[${index}]),
    .outcome_o(outcome[${index}]),
    .cycles_o(cycles[${index}]),
    .waited_o(waited[${index}]),
    .byte_count_o(byte_count[${index}]),
    .byte_valid_o(byte_valid[${index}]),
    .byte_ready_i(byte_ready[${index}]),
    .byte_o(result_byte[${index}]),
    .reply_over_i(reply_over[${index}]),
    ${connect(ports.map(({ slotPort, wire }) => `.${slotPort}(${wire})`))}
  );

  ${unit.module} u_unit${index} (
    .clk_i,
    ${connect(ports.map((port) => `.${portName(port)}(${port.wire})`))}
  );`;
}
