import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildEmulator } from '../../../firmware-rtl/emulator/build.js';
import { generateDesign } from '../../../firmware-rtl/generate.js';
import { namedPreset } from '../../../firmware-rtl/presets.js';
import { unitPortList } from '../../../firmware-rtl/units/lib/hardware.js';
import { loopbackHardware } from '../../../firmware-rtl/units/loopback/echo/rtl.js';
import { generatedModule } from '../../../firmware-rtl/verilog.js';
import { openPreset, quiet } from '../support/devices.js';
import { runJob } from '../support/raw-job.js';

it("has no use of sc_time_stamp(), which macOS's linker would leave undefined", async () => {
  const executable = readFileSync(await buildEmulator(generateDesign(namedPreset('small')), quiet));
  expect([executable.includes('VerilatedContext'), executable.includes('sc_time_stamp')]).toEqual([
    true,
    false,
  ]);
});

it('gives neither the old word nor the new when a RAM is read where it is written', async () => {
  // It writes each digit to address 0, and answers with what a read in the same cycle gave.
  const body = `${unitPortList(8, 8)}
  logic busy_q, z_valid_q;
  assign {job_ready_o, x_ready_o, y_ready_o} = {!busy_q, busy_q && !z_valid_q, 1'b0};
  assign {z_valid_o, z_last_o, z_refused_o, stalled_o} = {z_valid_q, 3'b100};
  lh_ram u_ram (
    .clk_i, .write_addr_i(1'b0), .read_addr_i(1'b0), .write_data_i(x_digit_i), .read_data_o(z_digit_o),
    .write_i(x_valid_i && x_ready_o && x_digit_i != 0), .read_i(x_valid_i && x_ready_o));
  always_ff @(posedge clk_i) begin
    if (job_valid_i) busy_q <= 1'b1;
    if (x_valid_i && x_ready_o) z_valid_q <= 1'b1;
    if (rst_i || (z_valid_q && z_ready_i)) {busy_q, z_valid_q} <= '0;
  end`;
  const files = [generatedModule('collider', 'Reads as it writes.', body)];
  const unit = { ...loopbackHardware(), module: 'collider', operandBits: 8, resultBits: 8, files };
  const preset = { ...namedPreset('loopback'), slots: [{ unit, operandDepth: 4, resultDepth: 4 }] };
  const driver = await openPreset(preset, { flavour: 'brief' });
  const read = async (digit) =>
    (await runJob(driver.connection.unit('loopback'), { operation: 1, x: [digit] })).digits[0];
  await read(5);
  const [colliding, alone] = [await read(6), await read(0)];
  await driver.close();
  expect([5, 6]).not.toContain(colliding);
  expect(alone).toBe(6);
});
