import { defineBoard } from 'longhand-fpga/harness';
import minmax from './minmax.unit.js';

export default defineBoard({
  name: 'minmax-ulx3s',
  extends: 'ulx3s-85f',
  clockHz: 50_000_000,
  preset: { vlp: { digitBits: 16, lanes: 4, rows: 256 } },
  units: [minmax],
});
