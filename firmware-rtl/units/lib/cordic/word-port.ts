// What every unit behind lh_word_port has alike.
import { plainModules, type RtlFile } from '../../../verilog.js';
import { cordicPackage } from './package.js';

/** The port, after the package that all of a CORDIC unit's files need. */
export function wordPortFiles(): RtlFile[] {
  return [cordicPackage(), ...plainModules(import.meta.url, 'lh_word_port')];
}

/** The connections that every client of lh_word_port makes alike. */
export const WORD_PORT_STREAMS = `.clk_i, .rst_i,
    .job_valid_i, .job_ready_o, .job_x_length_i, .job_y_length_i,
    .x_valid_i, .x_ready_o, .x_digit_i,
    .z_valid_o, .z_ready_i, .z_digit_o, .z_last_o, .z_refused_o, .stalled_o`;

export const NO_Y = `// A job with a y is refused, so that stream is never ready.
  logic unused_y;
  assign unused_y  = ^{y_valid_i, y_digit_i};
  assign y_ready_o = 1'b0;`;
