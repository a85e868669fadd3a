export { defineBoard, type BoardDescription } from './boards.js';
export { defineUnit } from './description.js';
export type {
  ArgumentRange,
  BadJob,
  JobLayout,
  Operation,
  UnitDescription,
} from './description.js';
export { digitsOf } from './layout.js';
