import { DeviceInfo } from '../../protocol/messages.js';
import { checkConfig } from '../config-rules.js';
import { hashOf } from '../hash.js';
import type { Preset } from '../preset.js';
import { jobFormatOf } from '../units/codecs.js';
import type { UnitHardware } from '../units/lib/hardware.js';
import { bitsFor, generatedModule, range, type RtlFile } from '../verilog.js';

/** With its tags, the reply must fit the smallest replay memory. */
const MAX_INFO_BYTES = 2032;
const BYTES_PER_LINE = 32;

export function unitHashOf({ files }: UnitHardware): string {
  return hashOf(files.map(({ text }) => text)).slice(0, 16);
}

export function deviceInfoModule(preset: Preset, rtlHash: string): RtlFile {
  const units = preset.slots.map(({ unit, operandDepth }) => ({
    name: unit.name,
    family: unit.family,
    operandBits: unit.operandBits,
    resultBits: unit.resultBits,
    operandDepth,
    jobDepth: preset.jobDepth,
    parameters: unit.parameters,
    jobFormat: jobFormatOf(unit),
    rtlHash: unitHashOf(unit),
  }));
  const bytes = Buffer.from(DeviceInfo.encode({ preset: preset.name, rtlHash, units }).finish());
  const rule = `at most ${MAX_INFO_BYTES} bytes`;
  checkConfig(bytes.length <= MAX_INFO_BYTES, "the units' description", rule, bytes.length);

  const literals: string[] = [];
  for (let start = 0; start < bytes.length; start += BYTES_PER_LINE) {
    const part = bytes.subarray(start, start + BYTES_PER_LINE);
    literals.push(`${8 * part.length}'h${part.toString('hex')}`);
  }
  const indexBits = bitsFor(bytes.length - 1);
  return generatedModule(
    'lh_device_info',
    'An encoded DeviceInfo, read out once after each reset: the preset, its units and the RTL hash.',
    `(
  input  logic        clk_i,
  input  logic        rst_i,
  output logic [15:0] size_o,
  output logic        valid_o,
  input  logic        ready_i,
  output logic [7:0]  data_o
);
  localparam int Size = ${bytes.length};
  localparam logic [8*Size-1:0] Message = {
    ${literals.join(',\n    ')}
  };

  logic [7:0] rom[Size];
  initial for (int i = 0; i < Size; i++) rom[i] = Message[8*(Size-1-i)+:8];

  logic ${range(indexBits)} index_q;

  assign size_o = 16'(Size);

  // A byte every other cycle is plenty, and keeps the ROM's output out of any loop.
  always_ff @(posedge clk_i) begin
    if (!valid_o) data_o <= rom[index_q];
    valid_o <= !rst_i && !(valid_o && ready_i);
    if (rst_i) index_q <= '0;
    else if (valid_o && ready_i && index_q != ${indexBits}'(Size - 1)) index_q <= index_q + ${indexBits}'(1);
  end`,
  );
}
