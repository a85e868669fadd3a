// Descriptions of public cores, each with its sources as they were published and no wrapper.
import { bytes, defineCore, float32, float64, sint, uint } from 'longhand-fpga/harness';
import { basejump, cva6, ibex, lm32, opentitan, picorv32, serv } from './packages.js';

const u32 = (value) => BigInt.asUintN(32, value);
const s32 = (value) => BigInt.asIntN(32, value);
const commonCells = (...names) =>
  cva6(...names.map((name) => `common/submodules/common_cells/src/${name}.sv`));
const bsg = (folder, names) =>
  basejump(...names.split(' ').map((name) => `${folder}/bsg_${name}.v`));

/** RISC-V's M extension. Bits 14 to 12 of the instruction choose the operation. */
const pcpi = (module, least, operations) =>
  defineCore({
    module,
    sources: picorv32('picorv32.v'),
    clock: 'clk',
    reset: '!resetn',
    tie: { 'pcpi_insn[31:15]': 1 << 10, 'pcpi_insn[11:0]': 0b0110011 },
    handshake: { kind: 'start-done', start: 'pcpi_valid', done: 'pcpi_ready', holdStart: true },
    inputs: {
      'pcpi_insn[14:12]': uint(3, { least, most: least + 3n }),
      pcpi_rs1: uint(32),
      pcpi_rs2: uint(32),
    },
    outputs: { pcpi_rd: uint(32), pcpi_wr: uint(1) },
    reference: ({ 'pcpi_insn[14:12]': funct3, pcpi_rs1, pcpi_rs2 }) => ({
      pcpi_rd: u32(operations[funct3 - least](pcpi_rs1, pcpi_rs2)),
      pcpi_wr: true,
    }),
  });

export const picoMultiplier = pcpi('picorv32_pcpi_mul', 0n, [
  (a, b) => a * b,
  (a, b) => (s32(a) * s32(b)) >> 32n,
  (a, b) => (s32(a) * b) >> 32n,
  (a, b) => (a * b) >> 32n,
]);

export const picoDivider = pcpi('picorv32_pcpi_div', 4n, [
  (a, b) => (b ? s32(a) / s32(b) : -1n),
  (a, b) => (b ? a / b : -1n),
  (a, b) => (b ? s32(a) % s32(b) : a),
  (a, b) => (b ? a % b : a),
]);

export const picoMemory = defineCore({
  module: 'axi4_memory',
  sources: picorv32('testbench.v'),
  clock: 'clk',
  tie: { mem_axi_awprot: 0, mem_axi_arprot: 0 },
  handshake: {
    kind: 'axi4-lite',
    prefix: 'mem_axi_',
    addressBits: 32,
    ports: { bresp: null, rresp: null },
  },
  registers: [{ address: 0, count: 64 }],
});

export const servRam = defineCore({
  module: 'servant_ram',
  sources: serv('servant/servant_ram.v'),
  clock: 'i_wb_clk',
  reset: 'i_wb_rst',
  handshake: {
    kind: 'wishbone',
    addressBits: 6,
    ports: {
      ...{ cyc: 'i_wb_cyc', we: 'i_wb_we', adr: 'i_wb_adr', sel: 'i_wb_sel' },
      ...{ datIn: 'i_wb_dat', datOut: 'o_wb_rdt', ack: 'o_wb_ack' },
    },
  },
  registers: [{ address: 0, count: 64, step: 1 }],
});

export const lm32Multiplier = defineCore({
  module: 'lm32_multiplier',
  sources: lm32('rtl/lm32_multiplier.v'),
  includeDirs: lm32('test'),
  clock: 'clk_i',
  reset: 'rst_i',
  tie: { stall_x: 0, stall_m: 0 },
  handshake: { kind: 'pipeline', latency: 3 },
  inputs: { operand_0: uint(32), operand_1: uint(32) },
  outputs: { result: uint(32) },
  reference: ({ operand_0, operand_1 }) => ({ result: u32(operand_0 * operand_1) }),
});

/** By their codes in `alu_op_e`. */
const IBEX_RESULTS = {
  0: (a, b) => a + b,
  1: (a, b) => a - b,
  2: (a, b) => a ^ b,
  3: (a, b) => a | b,
  4: (a, b) => a & b,
  8: (a, b) => s32(a) >> (b % 32n),
  9: (a, b) => a >> (b % 32n),
  10: (a, b) => a << (b % 32n),
};
const IBEX_COMPARISONS = {
  25: (a, b) => s32(a) < s32(b),
  26: (a, b) => a < b,
  27: (a, b) => s32(a) >= s32(b),
  28: (a, b) => a >= b,
  29: (a, b) => a === b,
  30: (a, b) => a !== b,
};

export const ibexAlu = defineCore({
  module: 'ibex_alu',
  sources: ibex('rtl/ibex_alu.sv', 'rtl/ibex_pkg.sv'),
  tie: {
    ...{ instr_first_cycle_i: 1, imd_val_q_i: 0 },
    ...{ multdiv_sel_i: 0, multdiv_operand_a_i: 0, multdiv_operand_b_i: 0 },
  },
  handshake: { kind: 'combinational' },
  inputs: { operator_i: uint(7, { most: 30n }), operand_a_i: uint(32), operand_b_i: uint(32) },
  outputs: { result_o: uint(32), comparison_result_o: uint(1) },
  assume: ({ operator_i: op }) => op in IBEX_RESULTS || op in IBEX_COMPARISONS,
  reference: ({ operator_i: op, operand_a_i: a, operand_b_i: b }) => ({
    result_o: op in IBEX_RESULTS ? u32(IBEX_RESULTS[op](a, b)) : null,
    comparison_result_o: IBEX_COMPARISONS[op]?.(a, b) ?? null,
  }),
});

export const cva6Divider = defineCore({
  module: 'serdiv',
  sources: [
    ...cva6('core/serdiv.sv', 'corev_apu/riscv-dbg/src/dm_pkg.sv'),
    ...cva6(
      ...['ariane', 'riscv', 'cv64a6_imafdc_sv39_config'].map(
        (name) => `core/include/${name}_pkg.sv`,
      ),
    ),
    ...commonCells('lzc', 'cf_math_pkg'),
  ],
  defines: { WT_DCACHE: true },
  clock: 'clk_i',
  reset: '!rst_ni',
  tie: { flush_i: 0, out_rdy_i: 1 },
  // Its ready falls in the very cycle of its valid, which a valid-ready channel would not allow.
  handshake: { kind: 'start-done', start: 'in_vld_i', ready: 'in_rdy_o', done: 'out_vld_o' },
  inputs: { id_i: uint(3), opcode_i: uint(2), op_a_i: uint(64), op_b_i: uint(64, { least: 1n }) },
  outputs: { id_o: uint(3), res_o: uint(64) },
  reference: ({ id_i, opcode_i, op_a_i, op_b_i }) => {
    const [a, b] = [op_a_i, op_b_i].map((each) => (opcode_i & 1n ? BigInt.asIntN(64, each) : each));
    return { id_o: id_i, res_o: BigInt.asUintN(64, opcode_i & 2n ? a % b : a / b) };
  },
});

/** FPnew's fused multiply-add, as an adder or a multiplier. `ports` are the two operands that it then uses. */
const fpnew = (name, { format, type, operation, ports, idle, reference }) =>
  defineCore({
    module: 'fpnew_fma',
    name,
    sources: [
      ...cva6(
        ...['pkg', 'fma', 'classifier', 'rounding'].map((part) => `core/fpu/src/fpnew_${part}.sv`),
      ),
      ...commonCells('lzc', 'cf_math_pkg'),
    ],
    includeDirs: cva6('common/submodules/common_cells/include'),
    parameters: {
      FpFormat: `fpnew_pkg::${format}`,
      NumPipeRegs: 3,
      PipeConfig: 'fpnew_pkg::DISTRIBUTED',
    },
    clock: 'clk_i',
    reset: '!rst_ni',
    tie: {
      ...{ op_i: operation, op_mod_i: 0, rnd_mode_i: 0, is_boxed_i: 7, [idle]: 0 },
      ...{ tag_i: 0, aux_i: 0, flush_i: 0 },
    },
    handshake: {
      kind: 'valid-ready',
      channels: [
        { valid: 'in_valid_i', ready: 'in_ready_o', ports },
        { valid: 'out_valid_o', ready: 'out_ready_i', ports: ['result_o'] },
      ],
    },
    inputs: Object.fromEntries(ports.map((port) => [port, type])),
    outputs: { result_o: type },
    reference: (inputs) => ({ result_o: reference(...ports.map((port) => inputs[port])) }),
  });

export const fpnewMultiplier = fpnew('fpnew_multiplier', {
  ...{ format: 'FP32', type: float32(), operation: 3, reference: (a, b) => a * b },
  ...{ ports: ['operands_i[31:0]', 'operands_i[63:32]'], idle: 'operands_i[95:64]' },
});

export const fpnewAdder = fpnew('fpnew_adder', {
  ...{ format: 'FP64', type: float64(), operation: 2, reference: (a, b) => a + b },
  ...{ ports: ['operands_i[127:64]', 'operands_i[191:128]'], idle: 'operands_i[63:0]' },
});

export const pulpCrossing = defineCore({
  module: 'cdc_fifo_gray',
  sources: commonCells(
    ...['cdc_fifo_gray', 'sync', 'gray_to_binary', 'binary_to_gray'],
    ...['spill_register', 'spill_register_flushable'],
  ),
  includeDirs: cva6('common/submodules/common_cells/include'),
  parameters: { WIDTH: 33 },
  clock: 'src_clk_i',
  reset: '!src_rst_ni',
  secondClock: { port: 'dst_clk_i', reset: '!dst_rst_ni' },
  handshake: {
    kind: 'valid-ready',
    channels: [
      {
        valid: 'src_valid_i',
        ready: 'src_ready_o',
        last: 'src_data_i[32]',
        bytesPerBeat: 4,
        ports: ['src_data_i[31:0]'],
      },
      {
        valid: 'dst_valid_o',
        ready: 'dst_ready_i',
        last: 'dst_data_o[32]',
        bytesPerBeat: 4,
        ports: ['dst_data_o[31:0]'],
        clock: 'dst_clk_i',
      },
    ],
  },
  inputs: { 'src_data_i[31:0]': bytes() },
  outputs: { 'dst_data_o[31:0]': bytes() },
  reference: (inputs) => ({ 'dst_data_o[31:0]': inputs['src_data_i[31:0]'] }),
});

export const basejumpDivider = defineCore({
  module: 'bsg_idiv_iterative',
  sources: bsg(
    'bsg_misc',
    'defines idiv_iterative idiv_iterative_controller buf buf_ctrl dff_en mux mux_one_hot xnor nor2 adder_cin',
  ),
  clock: 'clk_i',
  reset: 'reset_i',
  tie: { signed_div_i: 1 },
  handshake: {
    kind: 'valid-ready',
    channels: [
      { valid: 'v_i', ready: 'ready_o', ports: ['dividend_i', 'divisor_i'] },
      {
        valid: 'v_o',
        ready: 'yumi_i',
        readyAfterValid: true,
        ports: ['quotient_o', 'remainder_o'],
      },
    ],
  },
  inputs: { dividend_i: sint(32), divisor_i: sint(32) },
  outputs: { quotient_o: sint(32), remainder_o: sint(32) },
  assume: ({ divisor_i }) => divisor_i !== 0n,
  reference: ({ dividend_i: a, divisor_i: b }) => ({ quotient_o: s32(a / b), remainder_o: a % b }),
});

export const pulpFifo = defineCore({
  module: 'fifo_v3',
  sources: commonCells('fifo_v3'),
  parameters: { DEPTH: 5, FALL_THROUGH: true },
  clock: 'clk_i',
  reset: '!rst_ni',
  tie: { flush_i: 0, testmode_i: 0 },
  handshake: {
    kind: 'valid-ready',
    channels: [
      { valid: 'push_i', ready: '!full_o', validAfterReady: true, ports: ['data_i'] },
      { valid: '!empty_o', ready: 'pop_i', readyAfterValid: true, ports: ['data_o'] },
    ],
  },
  inputs: { data_i: uint(32) },
  outputs: { data_o: uint(32) },
  reference: ({ data_i }) => ({ data_o: data_i }),
});

/** The product of two bytes in AES's field. */
function fieldProduct(a, b) {
  return b === 0 ? 0 : (b & 1 ? a : 0) ^ fieldProduct((a << 1) ^ (a & 0x80 ? 0x11b : 0), b >> 1);
}
/** The first row of MixColumns' matrix, and of its inverse. */
const MIXING_ROWS = [
  [2, 3, 1, 1],
  [14, 11, 13, 9],
];

export const aesMixColumns = defineCore({
  module: 'aes_mix_columns',
  sources: opentitan(
    ...['pkg', 'reg_pkg', 'mix_columns', 'mix_single_column'].map(
      (part) => `aes/rtl/aes_${part}.sv`,
    ),
  ),
  handshake: { kind: 'combinational' },
  inputs: { op_i: uint(1), data_i: uint(128) },
  outputs: { data_o: uint(128) },
  reference: ({ op_i, data_i }) => {
    const place = (row, column) => BigInt(32 * (row % 4) + 8 * column);
    let data_o = 0n;
    for (let at = 0; at < 16; at++) {
      const [row, column] = [at >> 2, at & 3];
      const terms = MIXING_ROWS[op_i].map((factor, step) =>
        fieldProduct(Number((data_i >> place(row + step, column)) & 0xffn), factor),
      );
      data_o |= BigInt(terms.reduce((sum, term) => sum ^ term)) << place(row, column);
    }
    return { data_o };
  },
});
