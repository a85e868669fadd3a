import { defineBoard } from 'longhand-fpga/harness';
import { servRam } from './cores.js';

export default defineBoard({
  name: 'serv-ram',
  extends: 'icebreaker',
  preset: {},
  units: [servRam],
});
