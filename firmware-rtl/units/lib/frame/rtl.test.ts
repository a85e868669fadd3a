import { expect, it } from 'vitest';
import { RADIX_2J } from '../../../../protocol/signed-digits.js';
import { OPERATOR_KINDS, operatorHardware } from '../../registry.js';
import { GraphBuilder } from '../network/graph.js';
import { networkHardware } from '../network/rtl.js';
import { alike, MAX_PRECISION as precision, sizesOf } from './format.js';

const LARGEST = {
  rcns_fir: { taps: 64 },
  ...alike(['rcns_reconfigurable', 'rcns_three_mac', 'rcns_selector_mac', 'rcns_shift_add_mac'], {
    precision: 32,
  }),
  online_multiply_add: { radix: 32 },
  online_recurrence: { radix: 2, unknowns: 24, terms: 23 },
  online_polynomial: { degree: 32 },
};

/** 400 nodes, with long constants and every name as long as is allowed. */
function largestNetwork() {
  const builder = new GraphBuilder(RADIX_2J);
  const long = (name) => name.padEnd(32, 'x');
  const inputs = Array.from({ length: 16 }, (_, index) => builder.input(long(`verilator${index}`)));
  const constant = builder.constant(3n ** 200n, -300);
  let z = inputs[0].add(constant).mul(constant).sqrt();
  for (let node = 4; node < 400; node++) z = z[['add', 'mul', 'div'][node % 3]](inputs[node % 16]);
  const outputs = Object.fromEntries(inputs.map((_, index) => [long(`synopsys${index}`), z]));
  const sizes = sizesOf({ name: long('verilator'), family: 'rcns', parameters: { precision } });
  return networkHardware(sizes, builder.finish({ evaluate: outputs }));
}

const linesOf = ({ files }) => files.flatMap(({ text }) => text.split('\n'));

it('writes no line of over 110 characters, at the largest sizes', () => {
  const units = OPERATOR_KINDS.map((name) =>
    operatorHardware({ name, precision, ...LARGEST[name] }),
  );
  const lines = [...units, largestNetwork()].flatMap(linesOf);
  expect(lines.filter(({ length }) => length > 110)).toEqual([]);
});

it("starts no comment with a user's name, which a tool could read as a pragma", () => {
  expect(
    linesOf(largestNetwork()).filter((line) => /\/\/\s*(verilator|synopsys)/.test(line)),
  ).toEqual([]);
});
