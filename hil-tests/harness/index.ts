export type { ArgumentRange } from '../../protocol/ranges.js';
export { defineBoard, type BoardDescription } from './boards.js';
export { defineUnit } from '../../firmware-rtl/units/user/define-unit.js';
export type { UnitDescription } from '../../firmware-rtl/units/user/description.js';
export type { BadJob, JobLayout, Operation } from '../../firmware-rtl/units/lib/operation.js';
export { digitsOf } from '../../firmware-rtl/units/lib/codec.js';
export { defineCore } from '../../firmware-rtl/units/user/core/define-core.js';
export type { CoreDescription } from '../../firmware-rtl/units/user/core/description.js';
export type { Core } from '../../firmware-rtl/units/user/core/plan.js';
export { sweep } from '../../firmware-rtl/units/user/core/sweep.js';
export {
  bytes,
  float16,
  float32,
  float64,
  sint,
  uint,
} from '../../firmware-rtl/units/user/core/value-types.js';
