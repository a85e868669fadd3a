export type { ArgumentRange } from '../../protocol/ranges.js';
export { defineBoard, type BoardDescription } from './boards.js';
export { defineUnit } from '../../firmware-rtl/units/user/define-unit.js';
export type { UnitDescription } from '../../firmware-rtl/units/user/description.js';
export type { BadJob, JobLayout, Operation } from '../../firmware-rtl/units/lib/operation.js';
export { digitsOf } from '../../firmware-rtl/units/lib/codec.js';
