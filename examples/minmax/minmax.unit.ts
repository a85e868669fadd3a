import { defineUnit } from 'longhand-fpga/harness';

const pair = [{ bits: 2048 }, { bits: 2048 }];

export default defineUnit({
  name: 'minmax',
  definedIn: import.meta.url,
  sources: [new URL('minmax.sv', import.meta.url)],
  operandBits: 8,
  resultBits: 8,
  operations: {
    max: { code: 1, args: pair, reference: (a, b) => (a > b ? a : b), onlineDelay: 0 },
    min: { code: 2, args: pair, reference: (a, b) => (a < b ? a : b), onlineDelay: 0 },
  },
});
