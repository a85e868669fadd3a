import { generatedModule, type RtlFile } from '../../../verilog.js';
import { CARRY_SAVE_FUNCTIONS } from './carry-save.js';
import type { CordicDesign } from './design.js';

export const ROTATOR_PORTS = `(
  input  logic             clk_i,
  input  logic             rst_i,
  input  logic             load_i,
  input  logic [Word-1:0]  x_i,
  input  logic [Word-1:0]  y_i,
  input  logic             step_valid_i,
  input  lh_cordic::step_t step_i,
  // The pair is rounded, and holds from done_o until the next is done.
  output logic             done_o,
  output logic [Word-1:0]  x_o,
  output logic [Word-1:0]  y_o
);`;

const PLAIN = {
  adders: 'ordinary adders',
  // The gain takes a length below 2 to one below 4.
  wide: 'Word + Guard + 1',
  words: '',
  functions: `function automatic logic [Wide-1:0] shifted(input logic signed [Wide-1:0] value, input logic [Shift-1:0] by);
    shifted = value >>> by;
  endfunction

  function automatic logic [Wide-1:0] added(input logic [Wide-1:0] value, input logic [Wide-1:0] term,
                                            input logic zero, input logic negative);
    added = value + ((zero ? '0 : term) ^ {Wide{negative}}) + Wide'(negative);
  endfunction`,
  loaded: (name: string) => `Wide'($signed({${name}, Guard'(0)}))`,
  valueOf: (name: string) => name,
};

const CARRY_SAVE = {
  adders: 'carry-save adders',
  wide: 'Word + Guard + 2',
  words: '2*',
  functions: CARRY_SAVE_FUNCTIONS,
  loaded: (name: string) => `{${PLAIN.loaded(name)}, Wide'(0)}`,
  valueOf: (name: string) => `${name}[2*Wide-1:Wide] + ${name}[Wide-1:0]`,
};

export function rotatorModule(design: CordicDesign): RtlFile {
  const { name, wordBits, guardBits, shiftBits, rotator } = design;
  const { adders, wide, words, functions, loaded, valueOf } =
    rotator === 'plain' ? PLAIN : CARRY_SAVE;
  return generatedModule(
    `${name}_rotator`,
    `Takes a pair through the steps of an angle unit, one a cycle, with ${adders}.`,
    `#(
  localparam int Word = ${wordBits}
) ${ROTATOR_PORTS}
  localparam int Guard = ${guardBits};
  localparam int Shift = ${shiftBits};
  localparam int Wide = ${wide};
  localparam logic [Wide-1:0] HalfUnit = Wide'(1) << (Guard - 1);

  ${functions}

  logic [${words}Wide-1:0] x_q, y_q;
  logic ended_q;

  always_ff @(posedge clk_i) begin
    ended_q <= !rst_i && step_valid_i && step_i.last;
    done_o  <= !rst_i && ended_q;
    if (load_i) begin
      x_q <= ${loaded('x_i')};
      y_q <= ${loaded('y_i')};
    end else if (step_valid_i) begin
      x_q <= added(x_q, shifted(step_i.scales ? x_q : y_q, Shift'(step_i.shift)),
                   step_i.zero, step_i.negative);
      y_q <= added(y_q, shifted(step_i.scales ? y_q : x_q, Shift'(step_i.shift)),
                   step_i.zero, step_i.negative == step_i.scales);
    end
    if (ended_q) begin
      x_o <= Word'((${valueOf('x_q')} + HalfUnit) >> Guard);
      y_o <= Word'((${valueOf('y_q')} + HalfUnit) >> Guard);
    end
  end`,
  );
}
