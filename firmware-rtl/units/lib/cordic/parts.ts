import { plainModule, type RtlFile } from '../../../verilog.js';
import type { AngleUnit } from './angle-unit.js';
import { conventionalAngleUnit } from './conventional-angles.js';
import type { CordicDesign } from './design.js';
import { cordicPackage } from './package.js';
import { redundantAngleUnit } from './redundant-angles.js';
import { rotatorModule } from './rotator.js';
import { unrolledRotatorModule } from './unrolled-rotator.js';

export const plainModules = (...names: string[]): RtlFile[] =>
  names.map((name) => plainModule(name, import.meta.url));

export const angleUnitOf = (design: CordicDesign): AngleUnit =>
  design.angles === 'constant' || design.angles === 'variable'
    ? redundantAngleUnit(design)
    : conventionalAngleUnit(design);

/** The package, which must come first; then the word port, the angle unit and the rotator. */
export function commonFiles(design: CordicDesign, angleUnit: AngleUnit): RtlFile[] {
  return [
    cordicPackage(),
    ...plainModules('lh_word_port'),
    ...angleUnit.files,
    ...(design.rotator === 'on-line'
      ? [unrolledRotatorModule(design), ...plainModules('lh_online_stage')]
      : [rotatorModule(design)]),
  ];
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
