import { checkConfig } from '../../../config-rules.js';
import { plainModules } from '../../../verilog.js';
import type { FrameFormat, Sizes } from '../frame/format.js';
import type { FrameDesign } from '../frame/rtl.js';
import { withHeader, type Header } from '../unit-header.js';

/** The area of a parallel multiplier grows with the square of its precision, and its digits are radix 4. */
export const MULTIPLIER_SIZES = {
  precisions: [2, 32],
  check: ({ precision }: Sizes): void => {
    checkConfig(precision % 2 === 0, 'precision', 'even', precision);
  },
} as const;

/** Each multiplier has this many pipeline stages after the register that holds its term. */
const STAGES = 3;

interface Multiplier {
  readonly header: Header;
  /** A plain module, which lies beside the file whose URL is `beside`. */
  readonly module: string;
  readonly beside: string;
  readonly parameters: string;
  /** The bits of one frame's operands. */
  readonly termBits: number;
  /** Its connections besides those that all the multipliers have. */
  readonly ports?: string;
}

/** Gathers each frame's beats into a term for a multiplier, whose result is the trailer. */
export function multiplierDesign(format: FrameFormat, multiplier: Multiplier): FrameDesign {
  const { frameBeats, beatBits, trailerBits } = format;
  const { header, module, beside, parameters, termBits, ports } = multiplier;
  return withHeader(format, header, {
    body: `localparam int TermBits = ${termBits}, ${frameBeats > 1 ? `BeatBits = ${beatBits}, ` : ''}ResultBits = ${trailerBits};

  logic [TermBits-1:0]   term_q;  // A frame's operands.
  logic [ResultBits-1:0] result;
  logic                  term_valid_q, term_last_q, done;

  always_ff @(posedge clk_i) begin
    if (beat_valid) term_q <= ${frameBeats > 1 ? '{term_q[TermBits-BeatBits-1:0], beat}' : 'beat'};
    term_valid_q <= beat_valid && ends_frame && !clear;
    term_last_q  <= beat_valid && ends_job && !clear;
  end

  ${module} #(${parameters}) u_multiplier (
    .clk_i, .clear_i(clear),${ports ? ` ${ports},` : ''}
    .valid_i(term_valid_q), .last_i(term_last_q), .term_i(term_q),
    .done_o(done), .result_o(result)
  );`,
    files: plainModules(beside, module),
    trailer: { valid: 'done', value: 'result' },
    cycles: frameBeats + STAGES,
  });
}
