import { defineBoard } from 'longhand-fpga/harness';
import { picoMultiplier } from './cores.js';

export default defineBoard({
  name: 'picorv32-multiplier',
  extends: 'icebreaker',
  preset: {},
  units: [picoMultiplier],
});
