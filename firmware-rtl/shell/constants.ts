import { FrameKind, PROTOCOL_VERSION, Slip } from '../../protocol/frames.js';
import { Fault, LENGTH_BITS, Outcome } from '../../protocol/messages.js';
import { lines, type RtlFile } from '../verilog.js';

export function constantsPackage(jobDepth: number): RtlFile {
  const declare = (bits: number, name: string, value: number): string =>
    `localparam logic [${bits - 1}:0] ${name} = ${bits}'h${value.toString(16)};`;
  const group = (bits: number, prefix: string, values: Record<string, number>): string =>
    lines(Object.entries(values).map(([name, value]) => declare(bits, prefix + name, value)));
  const schemaEnum = (values: object): Record<string, number> =>
    Object.fromEntries(
      Object.entries(values).map(([name, value]) => [pascalCase(name), Number(value)]),
    );

  return {
    name: 'lh_pkg.sv',
    text: `// The protocol's constants and its CRC.

package lh_pkg;
  localparam int LengthBits = ${LENGTH_BITS};
  localparam int JobDepth = ${jobDepth};
  ${declare(4, 'Version', PROTOCOL_VERSION)}

  ${group(8, 'Slip', Slip)}

  ${group(4, 'Frame', FrameKind)}

  ${group(2, '', schemaEnum(Outcome))}

  ${group(2, '', schemaEnum(Fault))}

  // The CRC-32 of Ethernet and zlib, advanced by one byte.
  function automatic logic [31:0] crc32_step(input logic [31:0] crc, input logic [7:0] data);
    logic [31:0] state;
    state = crc ^ 32'(data);
    for (int i = 0; i < 8; i++) state = (state >> 1) ^ ({32{state[0]}} & 32'hedb88320);
    crc32_step = state;
  endfunction
endpackage
`,
  };
}

function pascalCase(name: string): string {
  return name.toLowerCase().replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase());
}
