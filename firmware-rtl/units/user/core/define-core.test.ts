import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../../hil-tests/tests/support/command.js';
import { folderOf } from '../../../../hil-tests/tests/support/files.js';
import { defineCore } from './define-core.js';
import { coreHardware } from './hardware.js';
import { sweep } from './sweep.js';
import { bytes, float32, uint } from './value-types.js';

const folder = folderOf(scratchFolder(), {
  'adder.sv': `module adder #(parameter WIDTH = 8) (
    input clk, rst, start,
    input [WIDTH-1:0] addend,
    output done, output [WIDTH-1:0] total);
  endmodule`,
});

const COMMON = {
  module: 'adder',
  definedIn: `${folder}/adder.core.ts`,
  sources: ['adder.sv'],
  clock: 'clk',
  reset: 'rst',
};
const START_DONE = { kind: 'start-done', start: 'start', done: 'done' };
const STREAM = {
  ...COMMON,
  handshake: START_DONE,
  inputs: { addend: uint(8) },
  outputs: { total: uint(8) },
  reference: ({ addend }) => ({ total: addend }),
};
const stream = (changes) => ({ ...STREAM, ...changes });
const pipeline = (fields) => stream({ handshake: { kind: 'pipeline', ...fields } });
const startDone = (fields) => stream({ handshake: { ...START_DONE, ...fields } });

const [SOURCE, SINK] = [
  { valid: 'start', ports: ['addend'] },
  { valid: 'done', ports: ['total'] },
];
const channels = (list, changes = {}) =>
  stream({ handshake: { kind: 'valid-ready', channels: list }, ...changes });
const source = (fields, changes = {}) => channels([{ ...SOURCE, ...fields }, SINK], changes);
const PACKETS = { inputs: { addend: bytes() } };

function manyChannels(role, other) {
  const ports = Array.from({ length: 17 }, (_, index) => `p${index}`);
  const types = Object.fromEntries(ports.map((port) => [port, uint(1)]));
  return channels([other, ...ports.map((port) => ({ valid: 'v', ports: [port] }))], {
    [role]: types,
  });
}

const axi = (fields, changes = {}) => ({
  ...COMMON,
  handshake: { kind: 'axi4-lite', addressBits: 8, ...fields },
  ...changes,
});
const WISHBONE = Object.fromEntries(
  ['cyc', 'stb', 'we', 'adr', 'datIn', 'datOut', 'ack'].map((role) => [role, role]),
);
const wishbone = (ports, fields = {}) =>
  axi({ kind: 'wishbone', ports: { ...WISHBONE, ...ports }, ...fields });
const register = (fields) => axi({}, { registers: [{ address: 0, ...fields }] });
const secondClock = (fields) => stream({ secondClock: { port: 'clk2', ...fields } });

const REFUSALS = {
  'a core': [
    ['a core must be an object', undefined],
    ['got refrence; did you mean "reference"?', stream({ refrence: 1 })],
    ['module must be a plain Verilog name', stream({ module: 'a b' })],
    ["a core's name must be a lower-case letter", stream({ name: 'Adder' })],
    ['definedIn must be import.meta.url', stream({ definedIn: 7 })],
    ['sources must be', stream({ sources: 'adder.sv' })],
    ['timeoutCycles must be a whole number from 1', stream({ timeoutCycles: 0 })],
    ['bufferBeats must be a power of two', stream({ bufferBeats: 100 })],
    ["the handshake's kind must be one of", stream({ handshake: undefined })],
    ['a key of a core on a bus must be', axi({}, { inputs: STREAM.inputs })],
    ['a key of a core that is on no bus must be', stream({ registers: [] })],
    ['reference must be a function', stream({ reference: undefined })],
    ['assume must be a function', stream({ assume: true })],
    ['errorBound must be a bigint', stream({ errorBound: 1 })],
    ['errorBound must be a bigint of 0 or more', stream({ errorBound: -1n })],
    ['a float type takes { ulps }', stream({ errorBound: 1n, outputs: { total: float32() } })],
    ['corners must be a list', stream({ corners: { addend: 1n } })],
    ['tie must be an object', stream({ tie: 0 })],
    ['the tie of mode must be a whole number', stream({ tie: { mode: 0.5 } })],
    ['a tied port must be written with no "!"', stream({ tie: { '!mode': 0 } })],
  ],
  'a stream': [
    ['inputs must be an object with a type for at least one port', stream({ inputs: {} })],
    ['total in outputs must be a type', stream({ outputs: { total: 8 } })],
    ['a port must be the name of a port', stream({ inputs: { 'addend[0:7]': uint(8) } })],
    ['addend, which has the type bytes, must be', stream(PACKETS)],
    ['a key of a combinational handshake', startDone({ kind: 'combinational' })],
    ['did you mean "latency"?', pipeline({ latncy: 1 })],
    ['latency must be a whole number from 0 to 1000', pipeline({ latency: 1001 })],
    ['given a latency, or both validIn and validOut', pipeline({ validIn: 'start' })],
    ['or both validIn and validOut; got kind, validOut', pipeline({ validOut: 'done' })],
    ['enable must be the name of a port', pipeline({ latency: 1, enable: true })],
    ['did you mean "holdStart"?', startDone({ holdstart: true })],
    ['done must be the name of a port', startDone({ done: undefined })],
  ],
  'a channel': [
    ['a key of a valid-ready handshake', startDone({ kind: 'valid-ready' })],
    ['channels must be a list', channels(SOURCE)],
    ['did you mean "ready"?', source({ redy: 'r' })],
    ["a channel's ports must be a list of names", source({ ports: 'addend' })],
    ['neither inputs nor outputs; did you mean "addend"?', source({ ports: ['adend'] })],
    ['all inputs or all outputs', source({ ports: ['addend', 'total'] })],
    ['the ready of addend must be the name of a port', source({ validAfterReady: true })],
    [
      'validAfterReady must be on a channel of inputs',
      channels([SOURCE, { ...SINK, validAfterReady: true }]),
    ],
    ['readyAfterValid must be on a channel of outputs', source({ readyAfterValid: true })],
    ['total must be carried by exactly one channel; got 0', channels([SOURCE])],
    ['total must be carried by exactly one channel; got 2', channels([SOURCE, SINK, SINK])],
    ['the number of input channels must be', manyChannels('inputs', SINK)],
    ['the number of output channels must be', manyChannels('outputs', SOURCE)],
    ["a channel's valid must be the name of a port", source({ valid: undefined })],
    ["a channel's clock must be one of clk", source({ clock: 'clk2' })],
    ['bytesPerBeat must be a whole number', source({ last: 'l', bytesPerBeat: 0 }, PACKETS)],
    ['given last, if it has keep or bytesPerBeat', source({ keep: 'k' })],
    ['addend, in a channel with last, must be of the type bytes', source({ last: 'l' })],
    [
      'the channel of a, b must be given one port',
      source({ last: 'l', ports: ['a', 'b'] }, { inputs: { a: bytes(), b: bytes() } }),
    ],
  ],
  'a bus': [
    ['did you mean "prefix"?', axi({ prefx: 's_' })],
    ['a key of a wishbone handshake', wishbone({}, { prefix: 'wb_' })],
    ['addressBits must be a whole number from 1 to 64', axi({ addressBits: undefined })],
    ['dataBits must be a whole number from 8 to 1024', axi({ dataBits: 2048 })],
    ['dataBits must be a multiple of 8', axi({ dataBits: 12 })],
    ['did you mean "awvalid"?', axi({ ports: { awvald: 'v' } })],
    ['rdata must be the name of a port', axi({ ports: { rdata: null } })],
    ['the ports of Wishbone must be an object', axi({ kind: 'wishbone' })],
    ['did you mean "stall"?', wishbone({ stal: 's' })],
    ['ack must be the name of a port', wishbone({ ack: undefined })],
  ],
  'a clock': [
    ["clock must be the name of the clock's port", stream({ clock: undefined, reset: undefined })],
    [
      "the name of the clock's port; got undefined",
      stream({ clock: undefined, handshake: { kind: 'combinational' } }),
    ],
    ['clock must be written with no "!"', stream({ clock: '!clk' })],
    ['did you mean "activeLow"?', stream({ reset: { port: 'rst', activelow: true } })],
    ["a reset's port must be the name of a port", stream({ reset: { activeLow: true } })],
    ["a reset's cycles must be a whole number", stream({ reset: { port: 'rst', cycles: 0 } })],
    ['did you mean "ratio"?', secondClock({ ration: 2 })],
    ["secondClock's port must be the name of a port", secondClock({ port: undefined })],
    [
      'must be one of port, activeLow; got cycles',
      secondClock({ reset: { port: 'r', cycles: 2 } }),
    ],
    ["secondClock's ratio must be from 1/15 to 15", secondClock({ ratio: 16 })],
  ],
  'a register': [
    ['registers must be a list', axi({}, { registers: { address: 0 } })],
    ['did you mean "count"?', register({ cont: 2 })],
    ["a register's address must be a uint(8)", register({ address: 256 })],
    ["a register's mask must be a uint(32)", register({ mask: 2 ** 32 })],
    ["a register's mask must be more than 0", register({ mask: 0 })],
    ["a register's count must be a whole number", register({ count: 0 })],
    ["a register's step must be a whole number", register({ step: 0 })],
    ["the last register's address must be a uint(8); got 256", register({ count: 65 })],
  ],
};

const refusal = (cause) =>
  expect.objectContaining({ code: 'INVALID_CONFIG', message: expect.stringContaining(cause) });

describe.each(Object.entries(REFUSALS))('a bad description of %s', (_, cases) => {
  it.each(cases)('is refused with: %s', (cause, description) => {
    expect(() => defineCore(description)).toThrow(refusal(cause));
  });
});

it('takes the descriptions that the bad ones are made from', () => {
  const sound = [STREAM, source({}), register({ count: 64 }), wishbone({}), secondClock({})];
  expect(sound.map((each) => defineCore(each).name)).toEqual(sound.map(() => 'adder'));
});

it.each([
  ['has "adend", which is not described; did you mean "addend"?', { adend: 1n }],
  ['must have addend as a uint(8); got 256n', { addend: 256n }],
  ['cannot run: it does not meet the assume', { addend: 0n }],
])('refuses a corner that %s', (cause, corner) => {
  const description = stream({ corners: [corner], assume: ({ addend }) => addend > 0n });
  expect(() => defineCore(description)).toThrow(`a corner of adder ${cause}`);
});

it.each([
  [
    'there is no port "strat" for a control signal; did you mean "start"?',
    startDone({ start: 'strat' }),
  ],
  ['did you mean "addend"?', stream({ inputs: { adend: uint(8) } })],
  [
    'has no parameter WITDH that can be set; did you mean "WIDTH"?',
    stream({ parameters: { WITDH: 8 } }),
  ],
  ['adder.sv:2: nothing drives the input rst', stream({ reset: undefined })],
  [
    'adder.sv:3: nothing drives bit 7 of the input addend',
    stream({ inputs: { 'addend[6:0]': uint(7) } }),
  ],
  ['adder.sv:3: addend has 8 bits, and', stream({ inputs: { addend: uint(9) } })],
  ['addend has 8 bits, so no bit 8', stream({ inputs: { 'addend[8:1]': uint(8) } })],
  ['done is an output, and is described as an input', stream({ tie: { done: 0 } })],
  ['rst is driven twice', stream({ tie: { rst: 0 } })],
  ['rst has 1 bit, and cannot be tied to 2', stream({ reset: undefined, tie: { rst: 2 } })],
])('a description that does not fit its module is refused with: %s', async (cause, description) => {
  await expect(coreHardware(defineCore(description).plan, () => {})).rejects.toEqual(
    refusal(cause),
  );
});

describe('a sweep', () => {
  const namesOf = (choices) =>
    sweep(choices, (parameters) => defineCore(stream({ parameters }))).map(({ name }) => name);

  it('names each combination apart', () => {
    expect(namesOf({ WIDTH: [8, 16], Fast: [true] })).toEqual([
      'adder_width8_fasttrue',
      'adder_width16_fasttrue',
    ]);
    expect(new Set(namesOf({ [`W${'I'.repeat(40)}`]: [1, -1] })).size).toBe(2);
  });

  it.each([
    ['given values for at least one key', {}],
    ['WIDTH in a sweep must be a list', { WIDTH: 8 }],
    ['at most 256 combinations', { WIDTH: [...Array(257).keys()] }],
  ])('is refused with: %s', (cause, choices) => {
    expect(() => namesOf(choices)).toThrow(refusal(cause));
  });
});
