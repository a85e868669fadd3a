import { checkConfig } from '../../../config-rules.js';
import { range } from '../../../verilog.js';
import type { Sizes } from '../frame/format.js';

/** The area of a parallel multiplier grows with the square of its precision, and its digits are radix 4. */
export const MULTIPLIER_SIZES = {
  precisions: [2, 32],
  check: ({ precision }: Sizes): void => {
    checkConfig(precision % 2 === 0, 'precision', 'even', precision);
  },
} as const;

/** Gathers a frame's beats in `term_q`. `whole_q` and `final_q` go with it. */
export function gatheredTerm(bits: number): string {
  return `logic ${range(bits)} term_q;
  logic whole_q, final_q;

  always_ff @(posedge clk_i) begin
    if (beat_valid) term_q <= ${bits}'({term_q, beat});
    whole_q <= beat_valid && ends_frame && !clear;
    final_q <= beat_valid && ends_job && !clear;
  end`;
}
