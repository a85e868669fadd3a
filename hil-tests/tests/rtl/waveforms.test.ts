// What the emulator records of a core. The bench here is the least that the recorder takes for one.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { namedPreset } from '../../../firmware-rtl/presets.js';
import { unitPortList } from '../../../firmware-rtl/units/lib/hardware.js';
import { loopbackHardware } from '../../../firmware-rtl/units/loopback/echo/rtl.js';
import { generatedModule } from '../../../firmware-rtl/verilog.js';
import { scratchFolder } from '../support/command.js';
import { openPreset } from '../support/devices.js';
import { runJob } from '../support/raw-job.js';
import { readVcd } from '../support/vcd.js';

const folder = scratchFolder();
const [SOUND, FATAL, SPINS, LOOPS] = [1, 2, 3, 4];

// It counts its clock's edges, so `count_q` is n in cycle n. Its flaws show when that is 7.
const counter = `module counter (input logic clk, rst, input logic [7:0] flaw, output logic [299:0] wide);
  int   count_q = 0, odd;
  logic loop;
  inner u_core (.x(count_q[0]), .y());
  assign wide = {count_q, 268'b0};
  assign loop = count_q == 7 && flaw == ${LOOPS} && !loop;
  always @(posedge clk) begin
    count_q <= rst ? 0 : count_q + 1 + int'(loop);
    if (count_q == 7 && flaw == ${FATAL}) $fatal(1, "seven");
    if (count_q == 7 && flaw == ${SPINS}) begin
      for (odd = count_q; odd != 0; odd += 2) if (odd == 2) $display("never");
    end
  end
endmodule
module inner (input logic x, output logic y);
  assign y = !x;
endmodule
`;

// A job runs the core for as many cycles as its precision.
const control = `(input logic clk_i, rst_i, start_i, input logic [19:0] cycles_i, output logic active_o);
  logic [19:0] left_q = '0;
  assign active_o = left_q != '0;
  always @(posedge clk_i) left_q <= rst_i ? '0 : start_i ? cycles_i : left_q - 20'(active_o);`;

const adapter = `${unitPortList(8, 8)}
  logic       active, busy_q;
  logic [7:0] flaw_q;
  counter u_core (.clk(clk_i || !(active || rst_i)), .rst(rst_i), .flaw(flaw_q), .wide());
  lh_bench_control u_control (
    .clk_i, .rst_i, .start_i(job_valid_i && !busy_q), .cycles_i(job_precision_i), .active_o(active));
  assign {job_ready_o, x_ready_o, y_ready_o} = {!busy_q, 2'b0};
  assign {z_valid_o, z_digit_o, z_last_o, z_refused_o, stalled_o} = {busy_q && !active, 11'b100};
  always_ff @(posedge clk_i) begin
    if (job_valid_i && !busy_q) {busy_q, flaw_q} <= {1'b1, job_operation_i};
    if (rst_i || (z_valid_o && z_ready_i)) busy_q <= 1'b0;
  end`;

const unit = {
  ...loopbackHardware(),
  ...{ family: 'core', module: 'adapter', operandBits: 8, resultBits: 8 },
  files: [
    { name: 'counter.sv', text: counter, origin: 'counter.sv' },
    generatedModule('lh_bench_control', 'Times a job.', control),
    generatedModule('adapter', 'Runs the counter.', adapter),
  ],
};
const preset = { ...namedPreset('loopback'), slots: [{ unit, operandDepth: 4, resultDepth: 4 }] };

/** Records jobs of these many cycles. Returns the file, and the error that stopped them, if any. */
async function record(name, lengths, { operation = SOUND, recordUntil } = {}) {
  const path = join(folder, name);
  const driver = await openPreset(preset, { flavour: 'waveform', record: path, recordUntil });
  try {
    for (const precision of lengths)
      await runJob(driver.connection.unit('core'), {
        operation,
        precision,
        x: [],
        maxCycles: 200_000,
      });
    return { path };
  } catch (error) {
    return { path, error };
  } finally {
    await driver.close();
  }
}

const countsIn = ({ moments }) =>
  moments.map(({ time, values }) => [time, values['counter.clk'], values['counter.count_q']]);
/** Those of `length` cycles from `first` on. */
const countsOf = (first, length) =>
  Array.from({ length }, (_, index) => first + index).flatMap((cycle) => [
    [10 * cycle, 1n, BigInt(cycle)],
    [10 * cycle + 5, 0n, BigInt(cycle)],
  ]);

/** The times in an FST's header, and its timescale's exponent. The writer fills them in as it closes. */
function fstSpan(path) {
  const file = readFileSync(path);
  expect([file[0], file.readBigUInt64BE(1)]).toEqual([0, 329n]);
  return [Number(file.readBigUInt64BE(9)), Number(file.readBigUInt64BE(17)), file.readInt8(73)];
}

it('holds the core alone, and its jobs with no gap between them', async () => {
  const vcd = readVcd((await record('jobs.vcd', [3, 1, 5])).path);
  expect(vcd.names.sort()).toEqual(
    ['clk', 'count_q', 'flaw', 'loop', 'odd', 'rst', 'u_core.x', 'u_core.y', 'wide'].map(
      (name) => `counter.${name}`,
    ),
  );
  expect(vcd.timescale).toBe('1ns');
  expect(countsIn(vcd)).toEqual(countsOf(0, 9));
});

it.each([
  [FATAL, /counter\.sv:9: Assertion failed.*seven \(at the edge that ends cycle 7 of/, 9],
  [SPINS, /a clock cycle never ends/, 8],
  [LOOPS, /combinational loop/, 7],
])('is complete when flaw %i stops the emulator', async (operation, message, cycles) => {
  const [vcd, fst] = await Promise.all(
    ['stopped.vcd', 'stopped.fst'].map((name) => record(name, [20], { operation })),
  );
  expect(vcd.error.message).toMatch(message);
  expect(countsIn(readVcd(vcd.path))).toEqual(countsOf(0, cycles));
  expect(fstSpan(fst.path)).toEqual([0, 10 * cycles - 5, -9]);
});

it('keeps the first 100,000 cycles, or those that end 1,000 after a chosen one', async () => {
  const spanWith = async (recordUntil) =>
    fstSpan((await record('late.fst', [130_000], { recordUntil })).path);
  expect(await spanWith(50)).toEqual([0, 999_995, -9]);
  expect(await spanWith(120_000)).toEqual([210_000, 1_209_995, -9]);
});
