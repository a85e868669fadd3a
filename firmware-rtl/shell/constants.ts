import { FrameKind, PROTOCOL_VERSION, Slip } from '../../protocol/frames.js';
import { Fault, LENGTH_BITS, Outcome } from '../../protocol/messages.js';
import { lines, pascalCase, type RtlFile } from '../verilog.js';

/**
 * No field of a bundle depends combinationally on a reader of that bundle. Verilator schedules a
 * struct as one signal, and would see a loop.
 */
const BUNDLES = `// Received bytes, which come ahead of the verdict on them. They have no backpressure.
  typedef struct packed {
    logic       valid;  // High when data holds a byte
    logic [7:0] data;
    logic       ended;  // High for a cycle after the last byte
    logic       good;   // High with ended if the bytes are to be acted on
  } received_t;

  // A frame that is all header.
  typedef struct packed {
    logic [3:0]  kind;
    logic [31:0] fields;
  } answer_t;

  // The payload of a unit's job stream.
  typedef struct packed {
    logic [7:0]            operation;  // In a request, 0 means that there is no job
    logic [LengthBits-1:0] x_length;
    logic [LengthBits-1:0] y_length;
    logic [LengthBits-1:0] precision;
  } job_t;

  // The request being received. Every slot listens, and only the one addressed commits.
  typedef struct packed {
    job_t                        job;
    logic [7:0]                  stall_seed;    // For the stall injector; 0 for no stalls
    logic [15:0]                 x_filler;      // Digits of any value to add after those sent
    logic [15:0]                 y_filler;
    logic                        cancel;        // High if the request cancels a job
    logic [$clog2(JobDepth)-1:0] cancel_index;  // The low bits of that job's number
    logic                        x_byte_valid;  // High when data is a byte of x's digits
    logic                        y_byte_valid;
    logic [7:0]                  data;
    logic                        weigh;         // High for a cycle to ask whether the request fits
    logic                        over;          // High for a cycle as it is committed or dropped
  } request_t;

  // What a job cost.
  typedef struct packed {
    logic [31:0] cycles;  // Cycles in which the unit worked
    logic [31:0] waited;  // Cycles that it lost to a stream
  } cost_t;

  // What a slot has to say in a reply. The cost is apart, as emulation is slower beyond 64 bits.
  typedef struct packed {
    logic [15:0] x_taken;     // Operand digits taken so far, modulo 2^16
    logic [15:0] y_taken;
    logic [1:0]  outcome;     // Pending unless this reply ends a job
    logic [15:0] byte_count;  // Bytes of result digits in this reply
    logic        byte_valid;  // High when data holds the next of them
    logic [7:0]  data;
  } report_t;

  // What a slot offers its unit, apart from the digits, whose width varies.
  typedef struct packed {
    logic job_valid;
    job_t job;
    logic x_valid;
    logic y_valid;
  } offer_t;

  // Which of those offers the unit is ready for.
  typedef struct packed {
    logic job_ready;
    logic x_ready;
    logic y_ready;
  } intake_t;`;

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
    text: `// The protocol's constants and its CRC, and the port bundles of the shell.

package lh_pkg;
  localparam int LengthBits = ${LENGTH_BITS};
  localparam int JobDepth = ${jobDepth};
  ${declare(4, 'Version', PROTOCOL_VERSION)}

  ${group(8, 'Slip', Slip)}

  ${group(4, 'Frame', FrameKind)}

  ${group(2, '', schemaEnum(Outcome))}

  ${group(2, '', schemaEnum(Fault))}

  ${BUNDLES}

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
