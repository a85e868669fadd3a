export type { ArgumentRange } from '../../protocol/ranges.js';
export { defineBoard, type BoardDescription } from './boards.js';
export { defineUnit } from './define-unit.js';
export type { BadJob, JobLayout, Operation, UnitDescription } from './description.js';
export { digitsOf } from './layout.js';
