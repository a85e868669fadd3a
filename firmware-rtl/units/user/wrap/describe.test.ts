import { expect, it } from 'vitest';
import { describeCore } from './describe.js';

/** Runs the description of ports written as `name:bits`, and returns what it gives `defineCore`. */
function guessed(inputs, outputs) {
  const portsOf = (list, direction) =>
    list.split(' ').map((port) => {
      const [name, bits = 1] = port.split(':');
      return { name, direction, bits: Number(bits), signed: false };
    });
  const ports = [...portsOf(inputs, 'input'), ...portsOf(outputs, 'output')];
  const text = describeCore('m', { sources: ["it's.sv"] }, { ports, parameters: [] });
  const call = text.slice(text.indexOf('defineCore(')).replace('import.meta.url', "''");
  const run = new Function('defineCore', 'uint', 'bytes', `return ${call}`);
  return run(
    (description) => description,
    Number,
    () => 'bytes',
  );
}

it('describes a core with no clock, with a reference that cannot pass', () => {
  const core = guessed('in:8 en', 'y:9');
  expect(core).toMatchObject({ sources: ["it's.sv"], handshake: { kind: 'combinational' } });
  expect([core.inputs, core.outputs]).toEqual([{ in: 8, en: 1 }, { y: 9 }]);
  expect(() => core.reference({})).toThrow('write the reference of m: it returns { y }');
});

it.each([
  ['clk', 'rst', undefined],
  ['clock', 'reset_n', true],
  ['clk_i', 'rst_ni', true],
  ['aclk', 'aresetn', true],
  ['CLK', 'nRST', true],
  ['Clk_CI', 'Rst_RBI', true],
  ['i_clk', 'i_reset', undefined],
])('knows %s and %s', (clock, port, activeLow) => {
  const core = guessed(`clk_en a:8 ${port} ${clock}`, 'y:8');
  expect([core.clock, core.reset, core.handshake.enable]).toEqual([
    clock,
    { port, activeLow },
    'clk_en',
  ]);
});

const channels = (...list) => ({ kind: 'valid-ready', channels: list });

it.each([
  [
    'ce i_valid a:8',
    'o_valid y:8',
    { kind: 'pipeline', validIn: 'i_valid', validOut: 'o_valid', enable: 'ce' },
  ],
  ['go a:8', 'done busy y:8', { kind: 'start-done', start: 'go', done: 'done', ready: '!busy' }],
  ['start a:8', 'busy y:8', { kind: 'start-done', start: 'start', done: '!busy' }],
  [
    'input_a:8 input_a_stb input_b:8 input_b_stb output_z_ack',
    'input_b_ack input_a_ack output_z:8 output_z_stb',
    channels(
      { valid: 'input_a_stb', ready: 'input_a_ack', ports: ['input_a'] },
      { valid: 'input_b_stb', ready: 'input_b_ack', ports: ['input_b'] },
      { valid: 'output_z_stb', ready: 'output_z_ack', ports: ['output_z'] },
    ),
  ],
  [
    'v_i a_i:8 yumi_i',
    'ready_and_o v_o y_o:8',
    channels(
      { valid: 'v_i', ready: 'ready_and_o', ports: ['a_i'] },
      { valid: 'v_o', ready: 'yumi_i', readyAfterValid: true, ports: ['y_o'] },
    ),
  ],
  [
    'write_i read_i d_i:8',
    'full_o empty_o d_o:8',
    channels(
      { valid: 'write_i', ready: '!full_o', validAfterReady: true, ports: ['d_i'] },
      { valid: '!empty_o', ready: 'read_i', readyAfterValid: true, ports: ['d_o'] },
    ),
  ],
  [
    'wb_cyc_i wb_stb_i wb_we_i wb_adr_i:4 wb_dat_i:8',
    'wb_dat_o:8 wb_ack_o',
    {
      ...{ kind: 'wishbone', addressBits: 4, dataBits: 8 },
      ports: {
        cyc: 'wb_cyc_i',
        stb: 'wb_stb_i',
        we: 'wb_we_i',
        adr: 'wb_adr_i',
        datIn: 'wb_dat_i',
        datOut: 'wb_dat_o',
        ack: 'wb_ack_o',
      },
    },
  ],
])('guesses the handshake of %s', (inputs, outputs, handshake) => {
  expect(guessed(`clk rst ${inputs}`, outputs).handshake).toEqual(handshake);
});

it('gives packets their lanes and clocks, and ties their sidebands', () => {
  const core = guessed(
    'm_clk m_rst s_clk s_rst s_axis_tdata:32 s_axis_tkeep:4 s_axis_tvalid s_axis_tlast s_axis_tuser m_axis_tready',
    's_axis_tready m_axis_tdata:8 m_axis_tvalid m_axis_tlast m_axis_tuser',
  );
  expect(core).toMatchObject({
    clock: 's_clk',
    reset: { port: 's_rst' },
    secondClock: { port: 'm_clk', reset: { port: 'm_rst' } },
    tie: { s_axis_tuser: 0 },
    handshake: channels(
      { ports: ['s_axis_tdata'], last: 's_axis_tlast', keep: 's_axis_tkeep', bytesPerBeat: 4 },
      { ports: ['m_axis_tdata'], last: 'm_axis_tlast', clock: 'm_clk' },
    ),
  });
  expect(core.outputs).toEqual({ m_axis_tdata: 'bytes' });
});

it('holds the enable of a valid-ready core on, and takes "invalid" for a flag', () => {
  const core = guessed('clk rst en_i v_i a_i:8 yumi_i', 'ready_o v_o z_o:8 invalid_o');
  expect(core.tie).toEqual({ en_i: 1 });
  expect(core.handshake.channels.map(({ ports }) => ports)).toEqual([
    ['a_i'],
    ['z_o', 'invalid_o'],
  ]);
});

it('knows a Wishbone port that has no stb', () => {
  const { handshake } = guessed('clk i_cyc i_we i_adr:4 i_dat:32', 'o_rdt:32 o_ack');
  expect(handshake).toMatchObject({ kind: 'wishbone', ports: { cyc: 'i_cyc', datOut: 'o_rdt' } });
});

it('names only the ports of an AXI4-Lite bus that break its pattern', () => {
  const core = guessed(
    'aclk s_awvalid s_awaddr:6 s_awprot:3 s_wvalid s_wdata:32 s_bready s_arvalid s_araddr:6 s_rready',
    's_awready s_wready s_bvalid s_bresp:2 s_arready s_rvalid S_RDATA:32 s_rresp:2',
  );
  const ports = { wstrb: null, rdata: 'S_RDATA' };
  expect(core.handshake).toEqual({ kind: 'axi4-lite', prefix: 's_', ports, addressBits: 6 });
  expect([core.tie, core.reference]).toEqual([{ s_awprot: 0 }, undefined]);
});
