// Descriptions of the cores in rtl/. Each takes its parameters, and any fields to change.
import { bytes, defineCore, float16, float32, float64, sint, uint } from 'longhand-fpga/harness';

const describe =
  (module, fields) =>
  (name, parameters = {}, changes = {}) =>
    defineCore({
      module,
      name,
      definedIn: import.meta.url,
      sources: [`rtl/${module}.sv`],
      parameters,
      ...fields,
      ...changes,
    });

export const VALID_PIPELINE = {
  kind: 'pipeline',
  validIn: 'in_valid',
  validOut: 'out_valid',
  enable: 'ce',
};

export const pipeline = describe('pipeline', {
  clock: 'clk',
  reset: { port: 'rst' },
  handshake: VALID_PIPELINE,
  inputs: { a: uint(16), b: uint(16) },
  outputs: { y: uint(16) },
  reference: ({ a, b }) => ({ y: (a * b + a) & 0xffffn }),
});

export const joiner = describe('joiner', {
  clock: 'clk',
  reset: { port: 'rst_n', activeLow: true },
  handshake: {
    kind: 'valid-ready',
    channels: ['a', 'b', 'sum', 'difference'].map((port) => ({
      valid: `${port}_valid`,
      ready: `${port}_ready`,
      ports: [port],
    })),
  },
  inputs: { a: sint(8), b: sint(8) },
  outputs: { sum: sint(9), difference: sint(9) },
  reference: ({ a, b }) => ({ sum: a + b, difference: a - b }),
});

function cobs(packet) {
  const blocks = [[]];
  for (const [index, byte] of packet.entries()) {
    if (byte !== 0) blocks.at(-1).push(byte);
    if (byte === 0 || (blocks.at(-1).length === 254 && index < packet.length - 1)) blocks.push([]);
  }
  return blocks.flatMap((block) => [block.length + 1, ...block]);
}

export const encoder = describe('cobs_encoder', {
  clock: 'aclk',
  reset: { port: 'aresetn', activeLow: true },
  handshake: {
    kind: 'valid-ready',
    channels: ['s_axis_t', 'm_axis_t'].map((prefix) => ({
      valid: `${prefix}valid`,
      ready: `${prefix}ready`,
      last: `${prefix}last`,
      ports: [`${prefix}data`],
    })),
  },
  inputs: { s_axis_tdata: bytes({ most: 600 }) },
  outputs: { m_axis_tdata: bytes() },
  reference: ({ s_axis_tdata }) => ({ m_axis_tdata: cobs(s_axis_tdata) }),
});

export const packetSum = describe('packet_sum', {
  clock: 'clk',
  reset: 'rst',
  handshake: {
    kind: 'valid-ready',
    channels: [
      ...['s', 'm'].map((side) => ({
        valid: `${side}_valid`,
        ready: `${side}_ready`,
        last: `${side}_last`,
        keep: `${side}_keep`,
        bytesPerBeat: 4,
        ports: [`${side}_data`],
      })),
      { valid: 'sum_valid', ports: ['sum'] },
    ],
  },
  inputs: { s_data: bytes({ most: 100 }) },
  outputs: { m_data: bytes({ most: 100 }), sum: uint(16) },
  reference: ({ s_data }) => ({
    sum: s_data.reduce((total, byte) => total + byte, 0),
    m_data: s_data.map((byte) => ~byte),
  }),
});

export const START_DONE = { kind: 'start-done', start: 'start', done: 'done' };

export const counter = describe('counter', {
  clock: 'clk',
  reset: 'rst',
  handshake: START_DONE,
  inputs: { word: uint(16) },
  outputs: { ones: uint(5) },
  reference: ({ word }) => ({ ones: word.toString(2).replaceAll('0', '').length }),
});

export const shapes = describe('shapes', {
  handshake: { kind: 'combinational' },
  tie: { 'mode[3:2]': 1 },
  inputs: { a: uint(4096), b: uint(4096), choices: uint(24), 'mode[1:0]': uint(2, { most: 2n }) },
  outputs: { sum: uint(4097), 'chosen[15:8]': uint(8), 'chosen[2]': uint(1) },
  reference: ({ a, b, choices, 'mode[1:0]': mode }) => ({
    sum: a + b,
    'chosen[15:8]': (choices >> (16n - 8n * mode)) & 0xffn,
    'chosen[2]': true,
  }),
});

export const SECOND_CLOCK = { port: 'read_clk', reset: { port: 'read_rst_n', activeLow: true } };

export const crossing = describe('crossing', {
  clock: 'write_clk',
  reset: 'write_rst',
  secondClock: SECOND_CLOCK,
  handshake: {
    kind: 'valid-ready',
    channels: [
      { valid: 'write', ready: '!full', ports: ['write_data'] },
      { valid: '!empty', ready: 'read', ports: ['read_data'], clock: 'read_clk' },
    ],
  },
  inputs: { write_data: uint(12) },
  outputs: { read_data: uint(12) },
  reference: ({ write_data }) => ({ read_data: write_data }),
});

export const GATED_FIFO = {
  kind: 'valid-ready',
  channels: [
    { valid: 'write', ready: '!full', validAfterReady: true, ports: ['write_data'] },
    {
      valid: '!empty',
      ready: 'read',
      readyAfterValid: true,
      ports: ['read_data'],
      clock: 'read_clk',
    },
  ],
};

export const axi = describe('axi_registers', {
  clock: 'aclk',
  reset: { port: 'aresetn', activeLow: true },
  tie: { s_awprot: 0 },
  handshake: { kind: 'axi4-lite', prefix: 's_', addressBits: 8 },
  registers: [{ address: 0, count: 4 }],
});

export const wishboneHandshake = (more = {}) => ({
  kind: 'wishbone',
  addressBits: 5,
  dataBits: 16,
  ports: {
    ...{ cyc: 'cyc_i', stb: 'stb_i', we: 'we_i', adr: 'adr_i', sel: 'sel_i' },
    ...{ datIn: 'dat_i', datOut: 'dat_o', ack: 'ack_o', err: 'err_o', ...more },
  },
});

export const wishbone = describe('wishbone_memory', {
  clock: 'clk_i',
  reset: 'rst_i',
  handshake: wishboneHandshake(),
  registers: [{ address: 0, count: 16, step: 1 }],
});

export const FORMATS = {
  binary16: { type: float16(), ExponentBits: 5, FractionBits: 10 },
  binary32: { type: float32(), ExponentBits: 8, FractionBits: 23 },
  binary64: { type: float64(), ExponentBits: 11, FractionBits: 52 },
};

export function multiplier(format, Fault = 0) {
  const { type, ...widths } = FORMATS[format];
  return defineCore({
    module: 'float_multiplier',
    definedIn: import.meta.url,
    sources: ['rtl/float_multiplier.sv'],
    parameters: { ...widths, Fault },
    clock: 'clk',
    reset: { port: 'rst' },
    handshake: { kind: 'pipeline', validIn: 'in_valid', validOut: 'out_valid' },
    inputs: { a: type, b: type },
    outputs: { product: type },
    reference: ({ a, b }) => ({ product: a * b }),
  });
}

/** Between them, these use every part of the bench. */
export const EVERY_KIND = [
  pipeline('pipeline'),
  joiner('joiner'),
  packetSum('packet_sum'),
  counter('counter'),
  shapes('shapes'),
  crossing('crossing', {}, { handshake: GATED_FIFO }),
  axi('axi'),
  wishbone('wishbone'),
];
