import { generatedModule, type RtlFile } from '../../../verilog.js';
import { CARRY_SAVE_FUNCTIONS } from './carry-save.js';
import { guardParameter, wordParameter, type CordicDesign } from './design.js';

export const rotatorPorts = (design: CordicDesign): string => `#(
  ${wordParameter(design)}
) (
  input  logic             clk_i,
  input  logic             rst_i,
  input  logic             load_i,        // High to take x_i and y_i, before the first step.
  input  logic [Word-1:0]  x_i,           // The pair to rotate, whose length is below 2.
  input  logic [Word-1:0]  y_i,
  input  logic             step_valid_i,  // High while step_i is a step. There is no backpressure.
  input  lh_cordic::step_t step_i,
  output logic             done_o,        // High for a cycle when x_o and y_o are new.
  output logic [Word-1:0]  x_o,           // The rotated pair, rounded. It holds until the next.
  output logic [Word-1:0]  y_o
);`;

export const STEP_RECURRENCE = `microrotation:  x <- x + sigma * 2^-shift * y    y <- y - sigma * 2^-shift * x
     scaling:        x <- x + sigma * 2^-shift * x    y <- y + sigma * 2^-shift * y`;

const PLAIN = {
  adders: 'carry-propagate adders',
  wide: `// The scale factor takes a length below 2 to one below 4, which needs one more integer bit.
  localparam int Wide = Word + Guard + 1;`,
  words: '',
  functions: `function automatic logic [Wide-1:0] shifted(input logic signed [Wide-1:0] value,
                                              input logic [Shift-1:0] by);
    shifted = value >>> by;
  endfunction

  // value + sigma * term.
  function automatic logic [Wide-1:0] added(input logic [Wide-1:0] value, term,
                                            input logic zero, negative);
    added = value + ((zero ? '0 : term) ^ {Wide{negative}}) + Wide'(negative);
  endfunction`,
  loaded: (name: string) => `Wide'($signed({${name}, Guard'(0)}))`,
  valueOf: (name: string) => name,
};

const CARRY_SAVE = {
  adders: 'carry-save adders',
  wide: `// The scale factor takes a length below 2 to one below 4, which needs one more integer bit.
  // Shifting a carry-save number needs another.
  localparam int Wide = Word + Guard + 2;`,
  words: '2*',
  functions: CARRY_SAVE_FUNCTIONS,
  loaded: (name: string) => `{${PLAIN.loaded(name)}, Wide'(0)}`,
  valueOf: (name: string) => `${name}[Wide+:Wide] + ${name}[0+:Wide]`,
};

export function rotatorModule(design: CordicDesign): RtlFile {
  const { adders, wide, words, functions, loaded, valueOf } =
    design.rotator === 'plain' ? PLAIN : CARRY_SAVE;
  return generatedModule(
    `${design.name}_rotator`,
    `A radix-2 CORDIC rotator with ${adders}. It applies an angle unit's steps to a pair,
     with sigma in {-1, 0, 1}:

     ${STEP_RECURRENCE}

     The scalings cancel the scale factor of the microrotations. A step can start every cycle, and
     done_o rises two cycles after the last.`,
    `${rotatorPorts(design)}
  ${guardParameter(design)}
  ${wide}
  // The bits of a step's shift that this width needs.
  localparam int Shift = ${design.shiftBits};
  // Half a unit in a word's last place.
  localparam logic [Wide-1:0] HalfUlp = Wide'(1) << (Guard - 1);

  ${functions}

  // Rounds to a word. Once the scale factor is cancelled, the extra integer bits copy the sign.
  function automatic logic [Word-1:0] rounded(input logic [Wide-1:0] value);
    logic [Wide-Word-Guard-1:0] unused_signs;
    logic [Guard-1:0]           unused_guard;
    {unused_signs, rounded, unused_guard} = value + HalfUlp;
  endfunction

  logic [${words}Wide-1:0] x_q, y_q;
  logic [Shift-1:0] shift;
  logic ended_q, unused_shift_msbs;

  assign shift             = step_i.shift[Shift-1:0];
  assign unused_shift_msbs = ^(step_i.shift >> Shift);

  always_ff @(posedge clk_i) begin
    ended_q <= !rst_i && step_valid_i && step_i.last;
    done_o  <= !rst_i && ended_q;
    if (load_i) begin
      x_q <= ${loaded('x_i')};
      y_q <= ${loaded('y_i')};
    end else if (step_valid_i) begin
      x_q <= added(x_q, shifted(step_i.scales ? x_q : y_q, shift), step_i.zero, step_i.negative);
      // A microrotation negates y's term, and a scaling does not.
      y_q <= added(y_q, shifted(step_i.scales ? y_q : x_q, shift), step_i.zero,
                   step_i.negative == step_i.scales);
    end
    if (ended_q) begin
      x_o <= rounded(${valueOf('x_q')});
      y_o <= rounded(${valueOf('y_q')});
    end
  end`,
  );
}
